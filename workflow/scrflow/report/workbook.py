"""results.xlsx: a summary, a legend, the result tables, whole, and the document's own sheets.

A table without rows gets no sheet. One with more rows than a sheet goes on in `trace 2`, `trace 3`
and so on. A text that is too long for a cell goes on in the sheet `long texts`. Tables are
streamed, since a trace can have millions of cells.
"""

import csv
import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.format import Format

from scrflow.core.storage import TEXT_COLUMNS
from scrflow.core.xlsx import (
    EXCEL_ROWS,
    SAFE_LENGTH,
    StrictSheet,
    fit_to_page,
    fits_cell,
    new_workbook,
)
from scrflow.report.columns import TableNotes, form_notes, tables_of
from scrflow.report.document import SYNTHETIC_WARNING, Document, Sheet, Summary
from scrflow.report.front_sheets import LegendEntry, write_legend, write_summary
from scrflow.report.language import speaking, translated

PERCENT_COLUMNS = set(
    "ratio loss_ratio probability so_far mean_return level standard_sigma own_sigma".split()
)
# Of a text that does not fit, its cell keeps enough to recognise it.
SHOWN_LENGTH = 200
# Holds a trillion with its separators and two decimals.
FORM_FIGURE_WIDTH = 20
# So many characters are still legible across a printed page.
PAGE_WIDTH = 220
# Enough to spread the cost of a block, and little to hold in memory.
BLOCK_ROWS = 500
NUMBER_CHARACTERS = re.compile(r"[0-9.eE+-]*")


@dataclass
class ColumnSurvey:
    """What a column holds, which decides its width and format."""

    name: str
    is_text: bool
    longest: int = 0
    largest: float = 0.0
    whole: bool = True

    def add(self, texts: Sequence[str]) -> None:
        distinct = set(texts) - {""}
        self.longest = max([self.longest, *map(len, distinct)])
        numbers = None if self.is_text else _numbers(distinct)
        if numbers is None:
            self.is_text = True
            return
        self.largest = max([self.largest, *map(abs, numbers)])
        self.whole = self.whole and all(map(float.is_integer, numbers))


def _numbers(texts: Collection[str]) -> list[float] | None:
    """None unless all are finite, and written in a way that a workbook can take over as it is."""
    if not NUMBER_CHARACTERS.fullmatch("".join(texts)):
        return None
    try:
        numbers = list(map(float, texts))
    except ValueError:
        return None
    return numbers if all(map(math.isfinite, numbers)) else None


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


@dataclass(frozen=True)
class SurveyedTable:
    path: Path
    columns: list[ColumnSurvey]
    row_count: int


def write_workbook(
    path: Path, document: Document, summary: Summary, tables: Sequence[Path], kind: str = ""
) -> None:
    """`kind` is the kind of study, whose tables the legend explains."""
    long_texts = LongTexts()
    # The csv module refuses long fields, and its limit is shared with the readers of users' files.
    usual_limit = csv.field_size_limit(2**31 - 1)
    try:
        surveyed = [_survey(table) for table in tables]
        filled = [table for table in surveyed if table.row_count]
        forms = [form for form in document.sheets if _has_figures(form)]
        left_out = [table.path.stem for table in surveyed if not table.row_count]
        left_out += [form.name for form in document.sheets if not _has_figures(form)]
        with speaking(document.language), new_workbook(path, row_by_row=True) as workbook:
            write_summary(workbook, document, summary, long_texts.fitted)
            write_legend(workbook, _legend(kind, filled, forms), left_out, long_texts.fitted)
            for table in filled:
                _write_table(workbook, table, long_texts)
            for form in forms:
                _write_form(workbook, form, long_texts)
            if long_texts.numbers:
                long_texts.write(workbook)
            if summary.synthetic:
                for sheet in workbook.worksheets():
                    sheet.set_header(f"&C{translated(SYNTHETIC_WARNING)}")
    finally:
        csv.field_size_limit(usual_limit)


def _has_figures(form: Sheet) -> bool:
    return any(isinstance(cell, int | float) for row in form.rows for cell in row)


def _legend(
    kind: str, tables: Sequence[SurveyedTable], forms: Sequence[Sheet]
) -> list[LegendEntry]:
    known, entries = tables_of(kind), []
    for table in tables:
        notes = known.get(table.path.stem, TableNotes("", {}))
        header = [column.name for column in table.columns]
        entries.append(LegendEntry(table.path.stem, notes.holds, notes.explain(header)))
    for form in forms:
        notes, pairs = form_notes(), zip(form.header, form.titles, strict=True)
        titles = {name: title for name, title in pairs if title}
        keys = [name for name in form.header if name not in titles]
        entries.append(LegendEntry(form.name, notes.holds, notes.explain(keys) | titles))
    return entries


def _write_form(workbook: Workbook, form: Sheet, long_texts: LongTexts) -> None:
    """A column can hold both amounts and ratios, so each cell has its own format."""
    sheet = workbook.add_worksheet(form.name)
    amount, ratio = (workbook.add_format({"num_format": each}) for each in ("#,##0.00", "0.0000"))
    widths = []
    for index, title in enumerate(form.titles):
        texts = [cell for row in form.rows if isinstance(cell := row[index], str)]
        longest = max(map(len, [form.header[index], *texts]))
        widths.append(FORM_FIGURE_WIDTH if title else min(longest + 3, 60))
        sheet.set_column(index, index, widths[-1])
    _prepare_print(sheet, sum(widths), header_rows=2)
    sheet.write_row(0, 0, form.header, workbook.add_format({"bold": True}))
    sheet.write_row(1, 0, form.titles, workbook.add_format({"bottom": 1, "text_wrap": True}))
    sheet.freeze_panes(2, 0)
    for number, row in enumerate(form.rows, start=2):
        for index, cell in enumerate(row):
            if isinstance(cell, str):
                sheet.write(number, index, long_texts.fitted(cell))
            elif cell is not None:
                sheet.write(number, index, cell, ratio if 0 < abs(cell) <= 1 else amount)


def _prepare_print(sheet: StrictSheet, width: int, header_rows: int) -> None:
    sheet.repeat_rows(0, header_rows - 1)
    fit_to_page(sheet, math.ceil(width / PAGE_WIDTH))


def _rows(table: Path) -> Iterator[list[str]]:
    with table.open(encoding="utf-8", newline="") as file:
        yield from csv.reader(file)


def _blocks(rows: Iterator[list[str]]) -> Iterator[list[Sequence[str]]]:
    """The columns of some rows at a time, which is much faster than going cell by cell."""
    while block := list(islice(rows, BLOCK_ROWS)):
        yield list(zip(*block, strict=True))


def _survey(table: Path) -> SurveyedTable:
    rows, count = _rows(table), 0
    columns = [ColumnSurvey(name, name in TEXT_COLUMNS) for name in next(rows)]
    for block in _blocks(rows):
        count += len(block[0])
        for column, texts in zip(columns, block, strict=True):
            column.add(texts)
    return SurveyedTable(table, columns, count)


def _write_table(workbook: Workbook, table: SurveyedTable, long_texts: LongTexts) -> None:
    name, columns, count = table.path.stem, table.columns, table.row_count

    def fitted(block: list[Sequence[str]]) -> list[Sequence[str]]:
        return [
            list(map(long_texts.fitted, texts)) if column.longest > SAFE_LENGTH else texts
            for column, texts in zip(columns, block, strict=True)
        ]

    rows, per_sheet = _rows(table.path), EXCEL_ROWS - 1
    header = [long_texts.fitted(text) for text in next(rows)]
    for part, first in enumerate(range(0, count, per_sheet), start=1):
        sheet = workbook.add_worksheet(name if part == 1 else f"{name} {part}")
        last_row = min(count - first, per_sheet)
        styles = _format_columns(workbook, sheet, columns)
        for index, (text, column) in enumerate(zip(header, columns, strict=True)):
            # The indent leaves room for the filter's button.
            side = {} if column.is_text else {"align": "right", "indent": 2}
            sheet.write(0, index, text, workbook.add_format({"bold": True, "bottom": 1, **side}))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, last_row, len(columns) - 1)
        sheet.append_blocks(map(fitted, _blocks(islice(rows, last_row))), styles)


def _format_columns(
    workbook: Workbook, sheet: StrictSheet, columns: list[ColumnSurvey]
) -> list[Format | None]:
    styles, total_width = [], 0
    for index, column in enumerate(columns):
        if column.is_text:
            width, style = min(max(len(column.name), column.longest) + 3, 60), None
        else:
            pattern = _number_format(column.name, column.largest, column.whole)
            width = max(len(column.name), len(f"{column.largest:,.0f}") + 5) + 4
            style = workbook.add_format({"num_format": pattern})
        sheet.set_column(index, index, width, style)
        styles.append(style)
        total_width += width
    _prepare_print(sheet, total_width, header_rows=1)
    return styles


def _number_format(name: str, largest: float, whole: bool) -> str:
    if name in PERCENT_COLUMNS:
        return "0.00%"
    if whole:
        return "0" if largest < 10_000 else "#,##0"
    return "#,##0.00" if largest >= 100 else "0.0000"
