"""The workbook that a user fills in: a guide, and a sheet for each table of a made-up company."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from scrflow.core.resources import read_resource, resource_path
from scrflow.core.xlsx import fit_to_page, new_workbook, wrapped_height, write_wrapped_row
from scrflow.studies.dfa.company_tables import SHARES

MADE_UP = "MADE UP. Replace the figures below with your own, then delete this row."
GUIDE_WIDTHS = (16, 24, 90)
SHARE_COLUMNS = {"rate", "coupon", *SHARES}
# Years, terms and codes, which take no thousands separator.
PLAIN_COLUMNS = {"origin", "period", "maturity", "duration", "zone", "postal_code", "rating"}


def example_sheets() -> dict[str, Any]:
    """What each sheet `holds`, its other `names`, and the meanings of its `columns`."""
    return dict(read_resource("start/workbook.yaml")["sheets"])


def write_example_workbook(path: Path, readers: Mapping[str, Sequence[str]]) -> None:
    """`readers` has the kinds of study that read each sheet."""
    with new_workbook(path) as workbook:
        _write_guide(workbook, readers)
        for name, about in example_sheets().items():
            _write_sheet(workbook, name, about["columns"])


def _write_guide(workbook: Workbook, readers: Mapping[str, Sequence[str]]) -> None:
    sheet = workbook.add_worksheet("guide")
    plain = workbook.add_format({"text_wrap": True, "valign": "top"})
    heading = workbook.add_format(
        {"text_wrap": True, "valign": "top", "bold": True, "top": 1, "bg_color": "#EEEEEE"}
    )
    for index, width in enumerate(GUIDE_WIDTHS):
        sheet.set_column(index, index, width)
    sheet.write(0, 0, "How to fill in this workbook", workbook.add_format({"bold": True}))
    steps = read_resource("start/workbook.yaml")["steps"]
    for row, step in enumerate(steps, start=1):
        sheet.merge_range(row, 0, row, 2, "", plain)
        sheet.write(row, 0, f"{row}. {step}", plain)
        sheet.set_row(row, wrapped_height(step, sum(GUIDE_WIDTHS)))
    row = len(steps) + 2
    sheet.write_row(row, 0, ["Sheet", "Column", "Meaning"], heading)
    for name, about in example_sheets().items():
        row += 1
        holds = f"{about['holds']} Read by: {', '.join(readers[name])}."
        write_wrapped_row(sheet, row, [name, "", holds], GUIDE_WIDTHS, heading)
        for columns, meaning in about["columns"].items():
            row += 1
            cells = ["", ", ".join(columns.split()), meaning]
            write_wrapped_row(sheet, row, cells, GUIDE_WIDTHS, plain)
    fit_to_page(sheet)


def _write_sheet(workbook: Workbook, name: str, columns: Mapping[str, str]) -> None:
    with resource_path(f"start/sheets/{name}.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    meanings = {column: meaning for names, meaning in columns.items() for column in names.split()}
    sheet = workbook.add_worksheet(name)
    sheet.write(0, 0, MADE_UP, workbook.add_format({"italic": True, "font_color": "#B00020"}))
    for index, column in enumerate(header):
        longest = max(len(column), *(len(row[index]) for row in rows))
        style = workbook.add_format({"num_format": _number_format(column)})
        sheet.set_column(index, index, max(longest + 4, 10), style)
        has_numbers = any(isinstance(_number_or_text(row[index]), float) for row in rows)
        heading = {"bold": True, "bottom": 1, "align": "right" if has_numbers else "left"}
        sheet.write(1, index, column, workbook.add_format(heading))
        sheet.write_comment(1, index, meanings[column], {"x_scale": 3, "y_scale": 2})
    for number, row in enumerate(rows, start=2):
        for index, text in enumerate(row):
            if text:
                sheet.write(number, index, _number_or_text(text))
    sheet.freeze_panes(2, 0)
    sheet.repeat_rows(1)
    fit_to_page(sheet)


def _number_format(column: str) -> str:
    if column in SHARE_COLUMNS:
        return "0.0%"
    return "General" if column in PLAIN_COLUMNS else "#,##0"


def _number_or_text(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
