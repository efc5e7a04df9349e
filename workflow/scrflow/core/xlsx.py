"""New workbooks in which text stays text, nothing is cut, and no byte depends on the clock."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import NoReturn

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from scrflow.core.errors import ScrflowError
from scrflow.core.storage import replacing

EXCEL_ROWS = 1_048_576
EXCEL_COLUMNS = 16_384
# In UTF-16 units, of which an emoji takes two.
EXCEL_CELL_LENGTH = 32_767
# So many characters fit a cell, whichever they are.
SAFE_LENGTH = EXCEL_CELL_LENGTH // 2


def fits_cell(text: str) -> bool:
    return len(text) <= SAFE_LENGTH or len(text.encode("utf-16-le")) <= 2 * EXCEL_CELL_LENGTH


class StrictSheet(Worksheet):
    """xlsxwriter drops or cuts what does not fit, and says so only by a return code."""

    def __init__(self) -> None:
        super().__init__()
        # Otherwise "=1+2" and "{=1+2}" would become formulas, and addresses links.
        for kind in (str, int, float):
            self.add_write_handler(kind, StrictSheet._write_whole)

    def _write_whole(self, row: int, column: int, value: str | float, *style: Format) -> int:
        write = self.write_string if isinstance(value, str) else self.write_number
        if write(row, column, value, *style):
            self._refuse(row, column)
        return 0

    def append_rows(
        self, rows: Iterable[Sequence[str | float]], styles: Sequence[Format | None]
    ) -> None:
        """Add rows under the header of a `row_by_row` sheet, with a style for each column.

        Writing cell by cell takes half a minute for a long trace, so this writes the same XML
        itself. It rests on xlsxwriter's internals, and a test compares the two.
        """

        @lru_cache(maxsize=1024)
        def escaped(text: str) -> str:
            space = ' xml:space="preserve"' if text != text.strip() else ""
            content = self._escape_data(self._escape_control_characters(text))
            return f' t="inlineStr"><is><t{space}>{content}</t></is>'

        letters = [xl_col_to_name(column) for column in range(len(styles))]
        marks = [f' s="{style._get_xf_index()}"' if style else "" for style in styles]
        self._write_single_row(1)
        for row, values in enumerate(rows, start=1):
            if self._check_dimensions(row, len(values) - 1):
                self._refuse(row, len(values) - 1)
            cells = []
            for column, value in enumerate(values):
                if value == "":
                    continue
                if isinstance(value, str) and not fits_cell(value):
                    self._refuse(row, column)
                content = escaped(value) if isinstance(value, str) else f"><v>{value:.16G}</v>"
                cells.append(f'<c r="{letters[column]}{row + 1}"{marks[column]}{content}</c>')
            self.fh.write(f'<row r="{row + 1}">{"".join(cells)}</row>')

    def _refuse(self, row: int, column: int) -> NoReturn:
        raise ScrflowError(
            f"The sheet '{self.name}' cannot hold row {row + 1:,}, column {column + 1:,}: Excel "
            f"has {EXCEL_ROWS:,} rows, {EXCEL_COLUMNS:,} columns and {EXCEL_CELL_LENGTH:,} "
            "characters in a cell."
        )


@contextmanager
def new_workbook(path: Path, row_by_row: bool = False) -> Iterator[Workbook]:
    """With `row_by_row` a sheet must be written from the top down, and takes no memory."""
    options = {"constant_memory": True, "use_zip64": True} if row_by_row else {"in_memory": True}
    with replacing(path) as scratch, Workbook(scratch, options) as workbook:
        workbook.worksheet_class = StrictSheet
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        yield workbook
