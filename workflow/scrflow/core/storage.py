"""Stored models and result tables. The same content always gives the same bytes."""

import io
import json
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar

from pydantic import JsonValue, TypeAdapter
from pydantic_core import from_json

from scrflow.core.errors import ScrflowError

if TYPE_CHECKING:
    import pandas as pd

# 2 added fields to notices and models. Version 1 opens as it is, by their defaults.
FORMAT_VERSION = 2
# Read back as text, so that a line called "NA" or "007" keeps its name.
TEXT_COLUMNS = (
    "entity",
    "line",
    "other_line",
    "given",
    "period",
    "origin",
    "case",
    "scenario",
    "strategy",
    "calibration",
    "class",
    "policy",
    "variable",
    "table",
    "item",
    "formula",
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


def as_document(content: Any, kind: Any = None) -> JsonValue:
    """A dataclass as the JSON that stores it. For a list, `kind` gives its type."""
    plain = _adapter(kind or type(content)).dump_python(content, mode="json", by_alias=True)
    return {"format_version": FORMAT_VERSION, "content": plain}


def from_document(document: Any, kind: type[Stored], place: object = "The model") -> Stored:
    if document["format_version"] > FORMAT_VERSION:
        raise ScrflowError(
            f"{place} has format version {document['format_version']}, and this scrflow reads up "
            f"to version {FORMAT_VERSION}. Upgrade scrflow, or delete the study's results."
        )
    return _adapter(kind).validate_python(document["content"])


class StoredAsFields:
    """Gives a dataclass `save` and `load`."""

    def save(self) -> JsonValue:
        return as_document(self)

    @classmethod
    def load(cls, saved: JsonValue) -> Self:
        return from_document(saved, cls)


def write_json(path: Path, document: JsonValue) -> None:
    write_text(path, json.dumps(document, ensure_ascii=False, allow_nan=False) + "\n")


def save(path: Path, content: Any, kind: Any = None) -> None:
    write_json(path, as_document(content, kind))


def load(path: Path, kind: type[Stored]) -> Stored:
    return from_document(from_json(path.read_bytes()), kind, path)


def csv_text(table: "pd.DataFrame") -> str:
    return table.to_csv(index=False, lineterminator="\n")


def as_stored(table: "pd.DataFrame") -> "pd.DataFrame":
    """As the next rule would read it, which can differ in types and in a number's last bit."""
    return read_csv(io.StringIO(csv_text(table)))


def write_csv(path: Path, table: "pd.DataFrame") -> None:
    """Straight to the file, since a long table as one string would double the memory used."""
    with replacing(path) as scratch:
        table.to_csv(scratch, index=False, lineterminator="\n", encoding="utf-8")


def read_csv(path: Path | io.StringIO) -> "pd.DataFrame":
    import pandas as pd

    return pd.read_csv(
        path,
        dtype=dict.fromkeys(TEXT_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
    )


def read_tables(paths: Iterable[Path]) -> dict[str, "pd.DataFrame"]:
    return {path.stem: read_csv(path) for path in paths}
