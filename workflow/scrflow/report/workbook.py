"""results.xlsx: a summary sheet, the result tables, whole, and the document's own sheets.

A table with more rows than a sheet goes on in `trace 2`, `trace 3` and so on. A text that is too
long for a cell goes on in the sheet `long texts`. Tables are streamed, since a trace can have
millions of cells.
"""

import csv
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.format import Format

from scrflow.core.storage import TEXT_COLUMNS
from scrflow.core.xlsx import EXCEL_ROWS, SAFE_LENGTH, StrictSheet, fits_cell, new_workbook
from scrflow.report.document import SYNTHETIC_WARNING, Document, Sheet, Summary

PERCENT_COLUMNS = set(
    "ratio loss_ratio probability so_far mean_return level standard_sigma own_sigma".split()
)
# Of a text that does not fit, its cell keeps enough to recognise it.
SHOWN_LENGTH = 200
# Holds a trillion with its separators and two decimals.
FORM_FIGURE_WIDTH = 20


@dataclass
class ColumnSurvey:
    """What a column holds, which decides its width and format."""

    name: str
    is_text: bool
    longest: int = 0
    largest: float = 0.0
    whole: bool = True

    def add(self, text: str) -> None:
        self.longest = max(self.longest, len(text))
        if self.is_text or not text:
            return
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        self.is_text = not math.isfinite(number)
        self.largest = max(self.largest, abs(number))
        self.whole = self.whole and number.is_integer()


@dataclass
class LongTexts:
    """The texts that do not fit a cell, each with its number."""

    numbers: dict[str, int] = field(default_factory=dict)

    def fitted(self, text: str) -> str:
        if fits_cell(text):
            return text
        number = self.numbers.setdefault(text, len(self.numbers) + 1)
        return f"{text[:SHOWN_LENGTH]}… (in full: text {number} on the sheet 'long texts')"

    def write(self, workbook: Workbook) -> None:
        sheet = workbook.add_worksheet("long texts")
        sheet.write_row(0, 0, ["text", "its parts, from left to right"])
        for text, number in self.numbers.items():
            parts = [
                text[start : start + SAFE_LENGTH] for start in range(0, len(text), SAFE_LENGTH)
            ]
            sheet.write_row(number, 0, [number, *parts])


def write_workbook(
    path: Path, document: Document, summary: Summary, tables: Sequence[Path]
) -> None:
    long_texts = LongTexts()
    # The csv module refuses long fields, and its limit is shared with the readers of users' files.
    usual_limit = csv.field_size_limit(2**31 - 1)
    try:
        with new_workbook(path, row_by_row=True) as workbook:
            _write_summary(workbook, document, summary, long_texts)
            for table in tables:
                _write_table(workbook, table, long_texts)
            for form in document.sheets:
                _write_form(workbook, form, long_texts)
            if long_texts.numbers:
                long_texts.write(workbook)
            if summary.synthetic:
                for sheet in workbook.worksheets()[1:]:
                    sheet.set_header(f"&C{SYNTHETIC_WARNING}")
    finally:
        csv.field_size_limit(usual_limit)


def _write_summary(
    workbook: Workbook, document: Document, summary: Summary, long_texts: LongTexts
) -> None:
    sheet = workbook.add_worksheet("summary")
    sheet.set_column(0, 0, 120, workbook.add_format({"text_wrap": True, "valign": "top"}))
    title_style = workbook.add_format({"bold": True, "font_size": 14})
    sheet.write(0, 0, long_texts.fitted(summary.title), title_style)
    warnings = [f"Warning: {text}" for text in summary.warnings]
    lines = [document.subtitle, "", *summary.headline, "", *warnings]
    sheet.write_column(1, 0, [long_texts.fitted(line) for line in lines])


def _write_form(workbook: Workbook, form: Sheet, long_texts: LongTexts) -> None:
    """A column can hold both amounts and ratios, so each cell has its own format."""
    sheet = workbook.add_worksheet(form.name)
    amount, ratio = (workbook.add_format({"num_format": each}) for each in ("#,##0.00", "0.0000"))
    for index, title in enumerate(form.titles):
        texts = [cell for row in form.rows if isinstance(cell := row[index], str)]
        longest = max(map(len, [form.header[index], *texts]))
        sheet.set_column(index, index, FORM_FIGURE_WIDTH if title else min(longest + 3, 60))
    sheet.write_row(0, 0, form.header, workbook.add_format({"bold": True}))
    sheet.write_row(1, 0, form.titles, workbook.add_format({"bottom": 1, "text_wrap": True}))
    sheet.freeze_panes(2, 0)
    for number, row in enumerate(form.rows, start=2):
        for index, cell in enumerate(row):
            if isinstance(cell, str):
                sheet.write(number, index, long_texts.fitted(cell))
            elif cell is not None:
                sheet.write(number, index, cell, ratio if 0 < abs(cell) <= 1 else amount)


def _rows(table: Path) -> Iterator[list[str]]:
    with table.open(encoding="utf-8", newline="") as file:
        yield from csv.reader(file)


def _survey(table: Path) -> tuple[list[ColumnSurvey], int]:
    """The table's columns, and its number of rows."""
    rows, count = _rows(table), 0
    columns = [ColumnSurvey(name, name in TEXT_COLUMNS) for name in next(rows)]
    for cells in rows:
        count += 1
        for column, text in zip(columns, cells, strict=True):
            column.add(text)
    return columns, count


def _write_table(workbook: Workbook, table: Path, long_texts: LongTexts) -> None:
    columns, count = _survey(table)

    def values(cells: list[str]) -> list[str | float]:
        return [
            long_texts.fitted(text) if column.is_text or not text else float(text)
            for column, text in zip(columns, cells, strict=True)
        ]

    rows, per_sheet = _rows(table), EXCEL_ROWS - 1
    header = [long_texts.fitted(name) for name in next(rows)]
    for part, first in enumerate(range(0, count or 1, per_sheet), start=1):
        sheet = workbook.add_worksheet(table.stem if part == 1 else f"{table.stem} {part}")
        last_row = min(count - first, per_sheet)
        styles = _format_columns(workbook, sheet, columns)
        sheet.write_row(0, 0, header, workbook.add_format({"bold": True, "bottom": 1}))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, last_row, len(columns) - 1)
        sheet.append_rows(map(values, islice(rows, last_row)), styles)


def _format_columns(
    workbook: Workbook, sheet: StrictSheet, columns: list[ColumnSurvey]
) -> list[Format | None]:
    styles = []
    for index, column in enumerate(columns):
        if column.is_text:
            width, style = min(max(len(column.name), column.longest) + 3, 60), None
        else:
            pattern = _number_format(column.name, column.largest, column.whole)
            width = max(len(column.name), len(f"{column.largest:,.0f}") + 5) + 3
            style = workbook.add_format({"num_format": pattern})
        sheet.set_column(index, index, width, style)
        styles.append(style)
    return styles


def _number_format(name: str, largest: float, whole: bool) -> str:
    if name in PERCENT_COLUMNS:
        return "0.00%"
    if whole:
        return "0" if largest < 10_000 else "#,##0"
    return "#,##0.00" if largest >= 100 else "0.0000"
