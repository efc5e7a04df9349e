"""Remove what earlier runs wrote for a study and is no longer current. Other files stay."""

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Protocol

from scrflow.pipeline.chain import Chain
from scrflow.pipeline.checksums import file_checksum
from scrflow.pipeline.receipts import RESULTS, Step, read_receipt, receipt_folder
from scrflow.pipeline.records import record_file, recorded_files

# Snakemake's own file in a folder that a job writes.
TIMESTAMP = ".snakemake_timestamp"


class Rules(Protocol):
    """What the workflow knows of a file that this run did not ask for."""

    def can_write(self, file: str) -> bool: ...

    def step_for(self, file: str) -> Step | None: ...


def remove_stale_files(study: str, in_use: set[Step], chain: Chain, rules: Rules) -> None:
    """What was made on request, such as a full back-test, stays for as long as it is current."""
    spare = set(_files_in(RESULTS / study)) - set(_files_of(in_use, chain))
    spare.discard(record_file(study).as_posix())
    if not spare:
        return
    products = set(filter(rules.can_write, spare))
    requested = set(_made_on_request(study, products, rules.step_for))
    chain.add(requested)
    spare -= set(_files_of(filter(chain.is_current, requested), chain))
    for file in sorted(spare & (products | _left_by_other_rules(study, spare))):
        _remove(Path(file))


def _files_in(folder: Path) -> Iterator[str]:
    for parent, _, names in os.walk(folder):
        prefix = Path(parent).as_posix()
        yield from (f"{prefix}/{name}" for name in names if name != TIMESTAMP)


def _files_of(steps: Iterable[Step], chain: Chain) -> Iterator[str]:
    for step in steps:
        yield from (*chain.written[step], *step.logs, step.receipt_file.as_posix())


def _made_on_request(
    study: str, files: Iterable[str], step_for: Callable[[str], Step | None]
) -> Iterator[Step]:
    """A model that the study does not use is that of a line or method which it no longer has."""
    models = f"{(RESULTS / study).as_posix()}/models/"
    for step in filter(None, map(step_for, files)):
        if not step.outputs[0].startswith(models):
            yield step


def _left_by_other_rules(study: str, spare: set[str]) -> set[str]:
    """As after a change of `model`. A result counts only if nobody has edited it since."""
    found, written = set(), recorded_files(study)
    for path in map(Path, spare):
        if path.parent == receipt_folder(study):
            found.add(path.as_posix())
            if receipt := read_receipt(path):
                found.update(receipt["logs"])
                written |= receipt["outputs"]
    return found | {file for file in spare & set(written) if file_checksum(file) == written[file]}


def _remove(file: Path) -> None:
    """With the folders that it leaves empty."""
    file.unlink()
    for folder in file.parents:
        if any(entry.name != TIMESTAMP for entry in folder.iterdir()):
            return
        (folder / TIMESTAMP).unlink(missing_ok=True)
        folder.rmdir()
