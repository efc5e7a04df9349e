"""Open a file as sheets of cells. Its content, not its name, says what kind it is."""

import io
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import cast
from xml.parsers.expat import ExpatError

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import tidy
from scrflow.data.formats.grid import MAX_FILE_BYTES, Cell, NumberOf1904, Sheet, refuse_beyond
from scrflow.data.formats.paths import file_place
from scrflow.data.formats.text_files import read_text_sheet
from scrflow.data.formats.workbook_limits import check_zipped_workbook
from scrflow.data.formats.xls_workbooks import Faults, inspect_xls
from scrflow.data.formats.zipped_workbooks import counts_from_1904, with_faults_as_text

ZIP_SIGNATURE, XLS_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_sheets(
    path: Path,
    *,
    encoding: str | None = None,
    wanted: Callable[[str], bool] = lambda name: True,
    key: str = "data",
) -> list[Sheet]:
    """All sheets of a file; those that are not `wanted` come without their rows.

    `key` is where the study names the file, for messages.
    """
    file = file_place(path)
    try:
        refuse_beyond(MAX_FILE_BYTES, path.stat().st_size, "bytes", file)
        content = path.read_bytes()
    except OSError as error:
        raise ScrflowError(f"{file} cannot be read: {error.strerror}. Check its path.") from error
    if not content.strip():
        raise ScrflowError(f"{file} is empty. Save or download it again.")
    if not content.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)):
        if content.lstrip(b"\xef\xbb\xbf \r\n")[:14].lower().startswith((b"<!doctype", b"<html")):
            raise ScrflowError(f"{file} is a web page. Open it and save it as xlsx or CSV.")
        return [read_text_sheet(content, file, encoding, key)]
    try:
        if content.startswith(ZIP_SIGNATURE):
            check_zipped_workbook(content, file)
        return _read_workbook(content, file, wanted)
    except PasswordError as error:
        raise ScrflowError(f"{file} has a password. Save a copy without it.") from error
    except (CalamineError, zipfile.BadZipFile, zlib.error, ExpatError, OSError) as error:
        raise ScrflowError(
            f"{file} is damaged or not a workbook ({error}). Save or download it again."
        ) from error


def _read_workbook(content: bytes, file: str, wanted: Callable[[str], bool]) -> list[Sheet]:
    faults: Faults = {}
    if content.startswith(ZIP_SIGNATURE):
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(with_faults_as_text(content)))
        from_1904 = counts_from_1904(content)
    else:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        faults, from_1904 = inspect_xls(content, file)
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        name = tidy(about.name)
        rows = _rows(workbook, about.name, faults, file) if wanted(name) else []
        if from_1904:
            rows = [list(map(_of_1904, row)) for row in rows]
        sheets.append(Sheet(file, name, rows, hidden=about.visible != SheetVisibleEnum.Visible))
    return sheets


def _rows(workbook: CalamineWorkbook, name: str, faults: Faults, file: str) -> list[list[Cell]]:
    try:
        sheet = workbook.get_sheet_by_name(name)
        rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic of the parser's Rust code is no `Exception`
        raise ScrflowError(
            f"{file}, sheet '{name}' is damaged, or has a cell that cannot be read ({error}). "
            "Look for a date or a time that shows as ####, and save the workbook again as xlsx."
        ) from error
    for number, column, shown in faults.get(name, []):
        rows += [[] for _ in range(number + 1 - len(rows))]
        rows[number] += [""] * (column + 1 - len(rows[number]))
        rows[number][column] = shown
    # A label merged down a column belongs to each row. An amount must not count more than once.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
        if top < len(rows) and left < len(rows[top]) and _is_label(rows[top][left]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return rows


def _of_1904(cell: Cell) -> Cell:
    is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
    return NumberOf1904(cast(float, cell)) if is_number else cell


def _is_label(cell: Cell) -> bool:
    """Text, a date, or a whole number that can be a year."""
    return not isinstance(cell, int | float) or (cell % 1 == 0 and 1900 <= cell <= 2100)
