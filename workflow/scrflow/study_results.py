"""What a study's computation returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from scrflow.errors import Notice
from scrflow.storage import save, write_csv

# Rows, each with the name of its table.
Tagged = Iterable[tuple[str, dict[str, Any]]]


@dataclass(frozen=True)
class StudyResults:
    tables: Mapping[str, pd.DataFrame]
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
