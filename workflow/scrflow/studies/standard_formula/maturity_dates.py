"""Maturities that are given as dates, as years from the valuation date."""

import datetime
import re
from dataclasses import replace

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import note
from scrflow.data.formats.grid import cell_text
from scrflow.data.parsing.dates import parse_dates, years_between
from scrflow.data.parsing.numbers import read_number
from scrflow.data.parsing.records import is_loose
from scrflow.data.parsing.table import Table

# A day, a month and a year in any order.
DATE = re.compile(r"\w+[ ./-]+(de )?\w+[ .,/-]+(de )?\d+([ T].*)?")
COMPACT_DATE = re.compile(r"(19|20)\d{6}")


def _is_date(text: str) -> bool:
    """Numbers such as 2.5E-01 and 1.234,5 have three parts too."""
    if DATE.fullmatch(text):
        number = read_number(text)
        return not (number and number.values)
    return bool(COMPACT_DATE.fullmatch(text))


def convert_maturity_dates(table: Table, valuation_date: datetime.date | None) -> None:
    if (column := table.columns.get("maturity")) is None:
        return
    cells = table.cells(column)
    dated = [position for position, cell in enumerate(cells) if _is_date(cell_text(cell))]
    if not dated:
        return
    if valuation_date is None:
        # Beside durations, a column such as 'Maturity date' can be done without.
        if "duration" in table.columns and is_loose(table, "maturity"):
            del table.columns["maturity"]
            return
        raise ScrflowError(
            f"{table.place(column, dated[0])}: '{cell_text(cells[dated[0]])}' is a date. Set the "
            "study's `valuation_date`, from which the years to maturity are counted."
        )
    days = parse_dates(
        [cells[position] for position in dated],
        lambda index: table.place(column, dated[index]),
        table.options.date_order,
        table.options.key,
    )
    rows = [list(row) for row in table.sheet.rows]
    for position, day in zip(dated, map(datetime.date.fromordinal, days), strict=True):
        if day < valuation_date:
            raise ScrflowError(
                f"{table.place(column, position)}: {day} is before the valuation date, "
                f"{valuation_date}. Correct the date, or give 0 years if the amount is overdue."
            )
        rows[table.rows[position]][column] = years_between(valuation_date, day)
    table.sheet = replace(table.sheet, rows=rows)
    table.notices.append(
        note(
            "maturity_dates",
            "{place}: dates are read as years from {date}.",
            place=table.header_place(column),
            date=valuation_date,
        )
    )
