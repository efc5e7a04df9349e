"""A method that cannot take an entity is left out for it; the entity is, if that is the first.

Snakemake needs every output of a job, so the job writes the reason in place of each. The entity's
later jobs pass it on, and the jobs that gather all entities report it.
"""

import json
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import Phrase, Wording
from scrflow.core.storage import FORMAT_VERSION, as_document, from_document, write_text

OPENING = b'{"left_out": '


def write_left_out(paths: Iterable[Path], reason: str) -> None:
    content: dict[str, object] = {"left_out": reason, "format_version": FORMAT_VERSION}
    if isinstance(reason, Phrase):
        content["wording"] = as_document(reason.wording)
    for path in paths:
        write_text(path, json.dumps(content) + "\n")


def left_out_reason(path: Path) -> str | None:
    with path.open("rb") as file:
        if file.read(len(OPENING)) != OPENING:
            return None
    content = json.loads(path.read_bytes())
    if "wording" in content:
        return Phrase.of(from_document(content["wording"], Wording))
    return str(content["left_out"])


def modelled(paths: Iterable[Path]) -> list[Path]:
    return [path for path in paths if not left_out_reason(path)]


def require_modelled(paths: Iterable[Path]) -> None:
    """Raises the error that any of these files stands for."""
    for reason in filter(None, map(left_out_reason, paths)):
        raise ScrflowError(reason)


def by_entity(**files: Iterable[Path]) -> dict[str, dict[str, list[Path]]]:
    """Named lists of files, split by the key of the entity whose folder they are in."""
    split: dict[str, dict[str, list[Path]]] = defaultdict(lambda: {name: [] for name in files})
    for name, paths in files.items():
        for path in paths:
            # results/<study>/models/<entity>/…, or results/<study>/work/<step>/<entity>/…
            split[path.parts[3 if path.parts[2] == "models" else 4]][name].append(path)
    return dict(split)
