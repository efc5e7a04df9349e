"""The first two sheets of results.xlsx: the summary and the legend."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xlsxwriter import Workbook

from scrflow.core.xlsx import StrictSheet, fit_to_page, wrapped_height, write_wrapped_row
from scrflow.report.document import Document, Summary, SummaryFigure
from scrflow.report.language import say

# Makes a text fit a cell.
Fitted = Callable[[str], str]
SUMMARY_WIDTHS = (28, 46, 18, 16, 18, 18, 18)
LEGEND_WIDTHS = (22, 36, 90)
WRAPPED = {"text_wrap": True, "valign": "top"}
HEADING = WRAPPED | {"bold": True, "bg_color": "#EEEEEE"}


@dataclass(frozen=True)
class LegendEntry:
    """A sheet, what it holds, and the meanings of its columns. Some columns share one."""

    sheet: str
    holds: str
    meanings: dict[str, str]


def write_summary(workbook: Workbook, document: Document, summary: Summary, fitted: Fitted) -> None:
    sheet = workbook.add_worksheet("summary")
    for index, width in enumerate(SUMMARY_WIDTHS):
        sheet.set_column(index, index, width)
    plain = workbook.add_format(WRAPPED)

    def paragraphs(first_row: int, texts: Sequence[str]) -> int:
        """Each across all columns. Returns the row to go on in, after an empty one."""
        shown = [fitted(text) for text in texts if text]
        for row, text in enumerate(shown, start=first_row):
            sheet.set_row(row, wrapped_height(text, sum(SUMMARY_WIDTHS)))
            sheet.merge_range(row, 0, row, len(SUMMARY_WIDTHS) - 1, "", plain)
            sheet.write(row, 0, text, plain)
        return first_row + len(shown) + 1 if shown else first_row

    sheet.write(0, 0, fitted(summary.title), workbook.add_format({"bold": True, "font_size": 14}))
    row = paragraphs(1, [document.subtitle])
    if document.figures:
        row = _write_figures(workbook, sheet, row, document.figures, fitted)
    else:
        row = paragraphs(row, summary.headline)
    row = paragraphs(row, [document.scope])
    paragraphs(row, [say("Warning: {text}", text=text) for text in summary.warnings])
    fit_to_page(sheet)


def _write_figures(
    workbook: Workbook,
    sheet: StrictSheet,
    first_row: int,
    figures: Sequence[SummaryFigure],
    fitted: Fitted,
) -> int:
    """Returns the row to go on in. A column that would stay empty is left out."""
    further = {
        say("Range: low"): [each.low for each in figures],
        say("Range: high"): [each.high for each in figures],
        say("Monte Carlo error"): [each.mc_error for each in figures],
    }
    columns: dict[str, Sequence[str | float | None]] = {
        say("Entity"): [fitted(each.entity) for each in figures],
        say("Result"): [fitted(each.label) for each in figures],
        say("Value"): [each.value for each in figures],
        say("Unit"): [fitted(each.unit) for each in figures],
    }
    columns |= {name: cells for name, cells in further.items() if set(cells) != {None}}
    for index, (name, cells) in enumerate(columns.items()):
        side = "left" if isinstance(cells[0], str) else "right"
        sheet.write(first_row, index, name, workbook.add_format(HEADING | _aligned(side)))
    text_style = workbook.add_format(WRAPPED | _aligned("left"))
    for position, figure in enumerate(figures):
        row = first_row + 1 + position
        for index, cells in enumerate(columns.values()):
            cell = cells[position]
            if isinstance(cell, str):
                sheet.write(row, index, cell, text_style)
            elif cell is not None and math.isfinite(cell):
                style = {"num_format": _number_format(cell, figure.is_ratio), "valign": "top"}
                sheet.write(row, index, float(cell), workbook.add_format(style))
    return first_row + len(figures) + 2


def _aligned(side: str) -> dict[str, object]:
    """The indent keeps a text apart from the number on its left."""
    return {"align": side, "indent": 1 if side == "left" else 0}


def _number_format(number: float, is_ratio: bool) -> str:
    """Shows about three digits or more. The cell keeps them all."""
    if is_ratio:
        return "0.0%" if abs(number) >= 0.1 else "0.00%"
    if abs(number) >= 100:
        return "#,##0"
    return "0.00" if abs(number) >= 1 else "0.0000"


def write_legend(
    workbook: Workbook, entries: Sequence[LegendEntry], left_out: Sequence[str], fitted: Fitted
) -> None:
    """In English, as the columns are."""
    sheet = workbook.add_worksheet("legend")
    for index, width in enumerate(LEGEND_WIDTHS):
        sheet.set_column(index, index, width)
    plain, heading = workbook.add_format(WRAPPED), workbook.add_format(HEADING)
    header = workbook.add_format({"bold": True, "bottom": 1})
    sheet.write_row(0, 0, ["sheet", "column", "meaning"], header)
    rows = [
        (["all", "", "Amounts are in the unit of the data. Ratios are stored as fractions."], plain)
    ]
    if left_out:
        rows.append((["left out", "", f"Empty in this study: {', '.join(left_out)}."], plain))
    for entry in entries:
        rows.append(([entry.sheet, "", entry.holds], heading))
        rows += [([entry.sheet, *pair], plain) for pair in entry.meanings.items()]
    for row, ((name, column, meaning), style) in enumerate(rows, start=1):
        # The meanings are written for the manual, where backticks mark a name.
        cells = [name, fitted(column), meaning.replace("`", "'")]
        write_wrapped_row(sheet, row, cells, LEGEND_WIDTHS, style)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), 2)
    sheet.repeat_rows(0)
    fit_to_page(sheet)
