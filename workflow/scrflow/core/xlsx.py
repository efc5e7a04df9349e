"""New workbooks in which text stays text, nothing is cut, and no byte depends on the clock."""

import datetime
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import repeat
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
# In points: a line of the default font, and the highest row that Excel allows.
LINE_HEIGHT, HIGHEST_ROW = 15, 409
A4_PAPER = 9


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

    def append_blocks(
        self, blocks: Iterable[Sequence[Sequence[str]]], styles: Sequence[Format | None]
    ) -> None:
        """Add rows under the header of a `row_by_row` sheet. Each block is a list of columns.

        A column with a style holds numbers, already written as text; one without holds texts.
        Writing cell by cell takes half a minute for a long trace, so this writes the same XML
        itself. It rests on xlsxwriter's internals, and a test compares the two.
        """
        self._write_single_row(1)
        first = 1
        for columns in blocks:
            end = first + len(columns[0])
            if self._check_dimensions(end - 1, len(columns) - 1):
                self._refuse(end - 1, len(columns) - 1)
            numbers = [str(row + 1) for row in range(first, end)]
            cells = [
                self._cells(index, texts, numbers, style)
                for index, (texts, style) in enumerate(zip(columns, styles, strict=True))
            ]
            starts, ends = [f'<row r="{number}">' for number in numbers], repeat("</row>")
            self.fh.write("".join(map("".join, zip(starts, *cells, ends, strict=False))))
            first = end

    def _cells(
        self, column: int, texts: Sequence[str], numbers: Sequence[str], style: Format | None
    ) -> list[str]:
        """The XML of a column's cells in the rows with these `numbers`. An empty cell has none."""
        start, cells = f'<c r="{xl_col_to_name(column)}', zip(numbers, texts, strict=True)
        if style:
            middle = f'" s="{style._get_xf_index()}"><v>'
            return [text and f"{start}{number}{middle}{text}</v></c>" for number, text in cells]
        rest = {}
        for text in set(texts):
            if not fits_cell(text):
                self._refuse(int(numbers[texts.index(text)]) - 1, column)
            space = ' xml:space="preserve"' if text != text.strip() else ""
            content = self._escape_data(self._escape_control_characters(text))
            rest[text] = f'" t="inlineStr"><is><t{space}>{content}</t></is></c>'
        return [text and f"{start}{number}{rest[text]}" for number, text in cells]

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


def fit_to_page(sheet: Worksheet, pages_wide: int = 1) -> None:
    """Print across A4, with the sheet's name and the page's number at the foot."""
    sheet.set_paper(A4_PAPER)
    sheet.set_landscape()
    sheet.fit_to_pages(pages_wide, 0)
    sheet.set_footer("&L&A&R&P / &N")


def wrapped_height(text: str, width: int) -> int:
    """Not every spreadsheet adjusts a row to its text. `width` is in characters."""
    return min(LINE_HEIGHT * max(len(textwrap.wrap(text, width)), 1), HIGHEST_ROW)


def write_wrapped_row(
    sheet: Worksheet, row: int, texts: Sequence[str], widths: Sequence[int], style: Format
) -> None:
    sheet.set_row(row, max(map(wrapped_height, texts, widths)))
    sheet.write_row(row, 0, texts, style)
