"""A receipt says what one job was given and what it wrote. It is written once the job succeeded.

A job has to run unless its receipt matches the present state. File dates play no part.
"""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scrflow.core.errors import listing
from scrflow.core.storage import write_text
from scrflow.pipeline.checksums import checksums, digest, file_checksum

RESULTS = Path("results")


@dataclass(frozen=True)
class Step:
    """A job as the rules now define it. `parameters` is a digest of its settings and code."""

    rule_name: str
    study: str | None
    parameters: str
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    logs: tuple[str, ...]

    @property
    def receipt_file(self) -> Path:
        return receipt_folder(self.study) / f"{digest(self.outputs)}.json"


def receipt_folder(study: str | None) -> Path:
    return RESULTS / study / "work" / "receipts" if study else RESULTS / ".receipts"


def write_receipt(step: Step) -> None:
    receipt = {
        "rule": step.rule_name,
        "parameters": step.parameters,
        "inputs": checksums(step.inputs),
        "outputs": checksums(step.outputs, afresh=True),
        "logs": step.logs,
    }
    write_text(step.receipt_file, json.dumps(receipt) + "\n")


def read_object(path: Path, *keys: str) -> dict[str, Any] | None:
    """A JSON object with these keys, or None if the file is absent or damaged."""
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None
    return content if isinstance(content, dict) and set(keys) <= set(content) else None


def read_receipt(path: Path) -> dict[str, Any] | None:
    return read_object(path, "rule", "parameters", "inputs", "outputs", "logs")


def changed_files(recorded: dict[str, str]) -> list[str]:
    return [file for file, checksum in recorded.items() if file_checksum(file) != checksum]


def why_outdated(step: Step) -> str | None:
    """Why the step has to run, if it has to."""
    if missing := [file for file in step.outputs if not Path(file).exists()]:
        return f"Missing output files: {listing(missing)}"
    receipt = read_receipt(step.receipt_file)
    if receipt is None:
        return "No receipt shows how its output files were made"
    if changed := changed_files(receipt["outputs"]) or _strays(step, receipt["outputs"]):
        return f"Output files were changed: {listing(changed)}"
    before, now = receipt["inputs"], checksums(step.inputs)
    if changed := [file for file in before | now if before.get(file) != now.get(file)]:
        return f"Input files have changed: {listing(changed)}"
    if (receipt["rule"], receipt["parameters"]) != (step.rule_name, step.parameters):
        return "Its data, settings, code or libraries have changed"
    return None


def _strays(step: Step, written: dict[str, str]) -> list[str]:
    """Files in a folder of the job's that could pass for its own, as a copied-in figure can.

    Others, such as a user's notes or Thumbs.db, are no reason to replace the folder.
    """
    added = [Path(file) for file in checksums(step.outputs) if file not in written]
    if not added:
        return []
    stems, suffixes = {Path(file).stem for file in written}, {Path(file).suffix for file in written}
    return [file.as_posix() for file in added if file.stem in stems or file.suffix in suffixes]
