"""What a study's computation returns."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from scrflow.errors import Notice, each_entity_apart
from scrflow.storage import save, write_csv

Tables = Mapping[str, pd.DataFrame]
# Rows, each with the name of its table.
Tagged = Iterable[tuple[str, dict[str, Any]]]
Rows = list[tuple[str, dict[str, Any]]]
Given = TypeVar("Given")
Fitted = TypeVar("Fitted")


@dataclass(frozen=True)
class StudyResults:
    tables: Tables
    notices: list[Notice]

    @classmethod
    def of(cls, rows: Tagged, columns: Mapping[str, str], notices: list[Notice]) -> "StudyResults":
        """`columns` names each table's columns, which an empty table has too."""
        collected: dict[str, list[dict[str, Any]]] = {name: [] for name in columns}
        for name, row in rows:
            collected[name].append(row)
        # As objects, so that whole numbers stay whole beside empty cells.
        tables = {
            n: pd.DataFrame(own, columns=columns[n].split(), dtype=object)
            for n, own in collected.items()
        }
        return cls(tables, list(dict.fromkeys(notices)))

    def write(self, table_files: Mapping[str, Path], notice_file: Path) -> None:
        for name, path in table_files.items():
            write_csv(path, self.tables[name])
        save(notice_file, list(dict.fromkeys(self.notices)), list[Notice])


def fit_each(
    entities: Mapping[str, Given],
    fit: Callable[[Given, Rows, list[Notice]], Fitted],
    rows: Rows,
    notices: list[Notice],
) -> list[Fitted]:
    """`fit` adds to rows and notices. An entity that it refuses leaves only the warning of that."""

    def attempt(entity: str) -> Fitted:
        own_rows: Rows = []
        said: list[Notice] = []
        fitted = fit(entities[entity], own_rows, said)
        rows.extend(own_rows)
        notices.extend(said)
        return fitted

    return list(each_entity_apart(entities, attempt, notices).values())


def rows_of_each(
    entities: Mapping[str, Given],
    rows_of: Callable[[Given, list[Notice]], Tagged],
    notices: list[Notice],
) -> Rows:
    rows: Rows = []
    fit_each(entities, lambda given, own, said: own.extend(rows_of(given, said)), rows, notices)
    return rows
