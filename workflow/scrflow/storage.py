"""Stored models and result tables. The same content always gives the same bytes."""

import json
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from pydantic import TypeAdapter

from scrflow.errors import ScrflowError

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1
# Read back as text, so that a line called "NA" or "007" keeps its name.
TEXT_COLUMNS = (
    "entity",
    "line",
    "other_line",
    "given",
    "period",
    "origin",
    "scenario",
    "strategy",
    "calibration",
    "class",
    "policy",
    "variable",
    "table",
    "item",
)

Stored = TypeVar("Stored")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path that becomes `path` only once it is written in full."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Short, to lengthen no path, and unique, in case a job of a killed run is still writing.
    scratch = path.with_name(f".partial-{os.urandom(4).hex()}{path.suffix}")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode())


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def save(path: Path, content: Any, kind: Any = None) -> None:
    """Store a dataclass as JSON. For a list, `kind` gives its type."""
    plain = _adapter(kind or type(content)).dump_python(content, mode="json")
    document = {"format_version": FORMAT_VERSION, "content": plain}
    write_text(path, json.dumps(document, ensure_ascii=False, allow_nan=False) + "\n")


def load(path: Path, kind: type[Stored]) -> Stored:
    document = json.loads(path.read_bytes())
    if document["format_version"] > FORMAT_VERSION:
        raise ScrflowError(
            f"{path} has format version {document['format_version']}, and this scrflow reads up "
            f"to version {FORMAT_VERSION}. Upgrade scrflow, or delete the study's results."
        )
    return _adapter(kind).validate_python(document["content"])


def write_csv(path: Path, table: "pd.DataFrame") -> None:
    write_text(path, table.to_csv(index=False, lineterminator="\n"))


def read_csv(path: Path) -> "pd.DataFrame":
    import pandas as pd

    return pd.read_csv(
        path,
        dtype=dict.fromkeys(TEXT_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
    )


def read_tables(paths: Iterable[Path]) -> dict[str, "pd.DataFrame"]:
    return {path.stem: read_csv(path) for path in paths}
