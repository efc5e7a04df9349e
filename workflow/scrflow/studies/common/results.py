"""What a study's steps return."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from pydantic import JsonValue

from scrflow.core.notices import Notice, each_entity_apart
from scrflow.core.storage import save, write_csv
from scrflow.core.tables import Row, Tables, tabulate

Given = TypeVar("Given")
Fitted = TypeVar("Fitted")


@dataclass(frozen=True)
class StudyResults:
    """`models` holds each fitted model as stored, under its path in the study's results."""

    tables: Tables
    notices: list[Notice]
    models: Mapping[str, JsonValue] = field(default_factory=dict)

    @classmethod
    def of(
        cls, rows: Iterable[Row], row_types: Sequence[type[Row]], notices: list[Notice]
    ) -> "StudyResults":
        return cls(tabulate(rows, row_types), list(dict.fromkeys(notices)))

    def __add__(self, later: "StudyResults") -> "StudyResults":
        return StudyResults(
            {**self.tables, **later.tables},
            self.notices + later.notices,
            {**self.models, **later.models},
        )

    def write(self, table_files: Iterable[Path], notice_file: Path) -> None:
        for path in table_files:
            write_csv(path, self.tables[path.stem])
        save(notice_file, list(dict.fromkeys(self.notices)), list[Notice])


def fit_each(
    entities: Mapping[str, Given],
    fit: Callable[[Given, list[Row], list[Notice]], Fitted],
    rows: list[Row],
    notices: list[Notice],
) -> list[Fitted]:
    """`fit` adds to rows and notices. An entity that it refuses leaves only the warning of that."""

    def attempt(entity: str) -> Fitted:
        entity_rows: list[Row] = []
        entity_notices: list[Notice] = []
        fitted = fit(entities[entity], entity_rows, entity_notices)
        rows.extend(entity_rows)
        notices.extend(entity_notices)
        return fitted

    return list(each_entity_apart(entities, attempt, notices).values())


def rows_of_each(
    entities: Mapping[str, Given],
    rows_of: Callable[[Given, list[Notice]], Iterable[Row]],
    notices: list[Notice],
) -> list[Row]:
    """The rows of all entities that `rows_of` does not refuse."""

    def add_rows(given: Given, entity_rows: list[Row], entity_notices: list[Notice]) -> None:
        entity_rows.extend(rows_of(given, entity_notices))

    rows: list[Row] = []
    fit_each(entities, add_rows, rows, notices)
    return rows
