"""results.xlsx: a summary sheet, then the result tables."""

import csv
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from scrflow.core.storage import TEXT_COLUMNS
from scrflow.core.xlsx import new_workbook
from scrflow.report.document import SYNTHETIC_WARNING, Document, Summary

EXCEL_ROWS = 1_048_576
PERCENT_COLUMNS = set(
    "ratio loss_ratio probability so_far mean_return level standard_sigma own_sigma".split()
)


def write_workbook(
    path: Path, document: Document, summary: Summary, tables: Sequence[Path]
) -> None:
    with new_workbook(path) as workbook:
        _write_summary(workbook, document, summary)
        for table in tables:
            with table.open(encoding="utf-8", newline="") as file:
                header, *rows = csv.reader(file)
            for part, first in enumerate(range(0, len(rows) or 1, EXCEL_ROWS - 1), start=1):
                sheet = workbook.add_worksheet(table.stem + (f" {part}" if part > 1 else ""))
                _write_table(workbook, sheet, header, rows[first : first + EXCEL_ROWS - 1])
                if summary.synthetic:
                    sheet.set_header(f"&C{SYNTHETIC_WARNING}")


def _write_summary(workbook: Any, document: Document, summary: Summary) -> None:
    sheet = workbook.add_worksheet("summary")
    sheet.set_column(0, 0, 120, workbook.add_format({"text_wrap": True, "valign": "top"}))
    sheet.write(0, 0, summary.title, workbook.add_format({"bold": True, "font_size": 14}))
    warnings = [f"Warning: {text}" for text in summary.warnings]
    sheet.write_column(1, 0, [document.subtitle, "", *summary.headline, "", *warnings])


def _number(text: str) -> float | None:
    try:
        return float(text) if math.isfinite(float(text)) else None
    except ValueError:
        return None


def _write_table(workbook: Any, sheet: Any, header: list[str], rows: list[list[str]]) -> None:
    sheet.write_row(0, 0, header, workbook.add_format({"bold": True, "bottom": 1}))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(header) - 1)
    for column, name in enumerate(header):
        texts = {row: cells[column] for row, cells in enumerate(rows, start=1) if cells[column]}
        numbers = {row: n for row, text in texts.items() if (n := _number(text)) is not None}
        if name in TEXT_COLUMNS or len(numbers) < len(texts):
            width = max(map(len, [name, *texts.values()]))
            sheet.set_column(column, column, min(width + 3, 60))
            for row, text in texts.items():
                sheet.write_string(row, column, text)
            continue
        largest = max(map(abs, numbers.values()), default=0.0)
        pattern = _number_format(name, largest, all(n.is_integer() for n in numbers.values()))
        width = max(len(name), len(f"{largest:,.0f}") + 5) + 3
        sheet.set_column(column, column, width, workbook.add_format({"num_format": pattern}))
        for row, number in numbers.items():
            sheet.write_number(row, column, number)


def _number_format(name: str, largest: float, whole: bool) -> str:
    if name in PERCENT_COLUMNS:
        return "0.00%"
    if whole:
        return "0" if largest < 10_000 else "#,##0"
    return "#,##0.00" if largest >= 100 else "0.0000"
