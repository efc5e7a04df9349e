"""A sheet of cells, whatever file it came from, and the limits on what is read."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import tidy
from scrflow.core.notices import Notice
from scrflow.core.phrases import phrase
from scrflow.data.formats.places import Place

# Real files stay far below these: EIOPA's has 4 MB, 50,000 rows and 400,000 cells.
MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 1000 * 2**20
MAX_ROWS = 2_000_000
MAX_CELLS = 40_000_000

# A formula's error as Excel and LibreOffice show it, in English, Turkish or Spanish.
ERROR_VALUE = re.compile(
    r"#[¡¿]?[^\W\d][\w/]*[!?]|#N/[AD]|#YOK|#GETTING_DATA|Err:\d{3}", re.IGNORECASE
)
UNNAMED_ERROR = "#ERROR!"
# Stands for a formula without a result, and is refused wherever an error is.
UNCALCULATED = "#UNCALCULATED!"
# 1 January 1904 in the usual count of days.
DAYS_TO_1904 = 1462

Cell = str | float | int | datetime.date | datetime.time | datetime.timedelta


class NumberOf1904(float):
    """A number in a workbook that counts its days from 1904, which matters if it is a date."""


@dataclass(frozen=True)
class Sheet:
    """`name` is empty for a text file. Rows and columns count from 0 and may be ragged.

    Messages call a row by its number from 1, unless there are `row_labels`.
    """

    file: str
    name: str
    rows: list[list[Cell]]
    hidden: bool = False
    row_labels: Sequence[str] = ()
    notices: Sequence[Notice] = ()

    @property
    def place(self) -> str:
        return Place.within(self.file, self.name)

    def row_label(self, row: int) -> str:
        return self.row_labels[row] if self.row_labels else str(row + 1)

    def at(self, row: int, column: int | None = None) -> Place:
        letter = "" if column is None else column_letter(column)
        return Place.within(self.file, self.name, self.row_label(row), letter)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def text(self, row: int, column: int) -> str:
        return cell_text(self.cell(row, column))

    def texts(self, row: int) -> list[str]:
        return [cell_text(cell) for cell in self.rows[row]]


def column_letter(column: int) -> str:
    letters = chr(ord("A") + column % 26)
    return letters if column < 26 else column_letter(column // 26 - 1) + letters


def cell_text(cell: Cell) -> str:
    """What a spreadsheet shows: 1001.0 is 1001, and a date has no midnight."""
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return cell.isoformat()[:10] if isinstance(cell, datetime.date) else str(cell)


def date_text(cell: Cell) -> str:
    """The text of a cell that holds a date or a period, with a day number counted from 1900."""
    # Day numbers of our time have five digits. So has 20194, a quarter, which is below them.
    if isinstance(cell, NumberOf1904) and 21_000 <= cell < 100_000:
        return cell_text(cell + DAYS_TO_1904)
    return cell_text(cell)


def refuse_error_value(text: str, place: str) -> None:
    if text == UNCALCULATED:
        raise ScrflowError(
            phrase(
                "{place}: the cell holds a formula that was never calculated. Open the workbook in "
                "Excel and save it (in LibreOffice, press Ctrl+Shift+F9 first), or type the value.",
                place=place,
            )
        )
    if ERROR_VALUE.fullmatch(text):
        raise ScrflowError(
            phrase(
                "{place}: the cell holds the error {text}. Mend its formula, or type the value.",
                place=place,
                text=text,
            )
        )


def refuse_beyond(limit: int, amount: int, what: str, place: str) -> None:
    if amount > limit:
        raise ScrflowError(
            f"{place} has {amount:,} {what}, and the limit is {limit:,}. "
            "Save only the rows and columns that the study needs."
        )
