"""What a study's computation returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from scrflow.errors import Notice
from scrflow.storage import save, write_csv


@dataclass(frozen=True)
class StudyResults:
    tables: Mapping[str, pd.DataFrame]
    notices: list[Notice]

    def write(self, table_files: Mapping[str, Path], notice_file: Path) -> None:
        for name, path in table_files.items():
            write_csv(path, self.tables[name])
        save(notice_file, list(dict.fromkeys(self.notices)), list[Notice])
