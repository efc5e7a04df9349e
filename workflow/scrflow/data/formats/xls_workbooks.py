"""What the parser leaves out of the old binary workbook: its faulty cells and its date system."""

import io
from collections.abc import Iterator

import xlrd

from scrflow.core.errors import ScrflowError
from scrflow.data.formats.grid import UNCALCULATED, UNNAMED_ERROR

# By sheet: the row, the column and what the cell shows.
Faults = dict[str, list[tuple[int, int, str]]]
# The record of the last author as only xlwt writes it. That library cannot calculate, and stores
# an empty text for each result.
WRITTEN_BY_XLWT = b"\x5c\x00\x70\x00None "


def inspect_xls(content: bytes, file: str) -> tuple[Faults, bool]:
    """The faulty cells, and whether days count from 1904."""
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
    except Exception as error:  # xlrd meets damage with errors of any class
        raise ScrflowError(
            f"{file} is damaged or not a workbook ({error}). Save it again, as xlsx."
        ) from error
    calculated = WRITTEN_BY_XLWT not in content
    faults = {sheet.name: list(_faults(sheet, calculated)) for sheet in book.sheets()}
    return faults, book.datemode == 1


def _faults(sheet: xlrd.sheet.Sheet, calculated: bool) -> Iterator[tuple[int, int, str]]:
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                yield row, column, xlrd.error_text_from_code.get(cell.value, UNNAMED_ERROR)
            elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and not calculated:
                yield row, column, UNCALCULATED
