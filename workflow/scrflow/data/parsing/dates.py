"""Days as people write them. As with periods, the column settles the order of day and month."""

import calendar
import datetime
import re
from collections.abc import Callable, Sequence

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.data.formats.grid import Cell, cell_text, date_text
from scrflow.data.parsing.periods import (
    EXCEL_DAYS,
    EXCEL_EPOCH,
    MONTHS,
    DayMonth,
    full_year,
    valid_date,
)

ORDERS = ("day_first", "month_first")


def _read_date(cell: Cell) -> DayMonth:
    text = re.sub(r"[ T]\d{1,2}:\d\d.*$|(?<=^\d{5})\.\d+$", "", date_text(cell))
    tokens = [token for token in re.findall(r"[0-9]{1,8}|[a-z]+", fold(text)) if token != "de"]
    digits = [token for token in tokens if token.isdigit()]
    months = [MONTHS[token] for token in tokens if token in MONTHS]
    if len(tokens) == 1 and len(digits) == 1 and len(digits[0]) == 8:
        tokens = digits = [digits[0][:4], digits[0][4:6], digits[0][6:]]
    date = None
    if len(tokens) == len(digits) == 1 and int(digits[0]) in EXCEL_DAYS:
        date = EXCEL_EPOCH + datetime.timedelta(int(digits[0]))
    elif len(tokens) == 3 and len(digits) == 2 and months:
        day, year = sorted(digits, key=len)
        date = valid_date(full_year(year), months[0], int(day))
    elif len(tokens) == len(digits) == 3:
        first, second, third = map(int, digits)
        if len(digits[0]) != 4:
            year_number = full_year(digits[2])
            return DayMonth(
                valid_date(year_number, second, first), valid_date(year_number, first, second)
            )
        date = valid_date(first, second, third)
    return DayMonth(date, date)


def parse_dates(
    cells: Sequence[Cell], place: Callable[[int], str], order: str | None, key: str = "data"
) -> list[int]:
    """The ordinal of each day."""
    readings = {cell: _read_date(cell) for cell in dict.fromkeys(cells)}
    unread = {o: [cell for cell, r in readings.items() if getattr(r, o) is None] for o in ORDERS}
    if order is None and not any(unread.values()):
        for cell, reading in readings.items():
            if reading.day_first != reading.month_first:
                raise ScrflowError(
                    f"{place(cells.index(cell))}: '{cell_text(cell)}' can be {reading.day_first} "
                    f"or {reading.month_first}. Set `{key}.date_order` to `day_first` or "
                    "`month_first`."
                )
    order = order or min(ORDERS, key=lambda each: len(unread[each]))
    if unread[order]:
        cell = unread[order][0]
        raise ScrflowError(
            f"{place(cells.index(cell))}: '{cell_text(cell)[:60]}' is not a date. Write it as "
            "2019-12-31."
        )
    days = {cell: getattr(reading, order).toordinal() for cell, reading in readings.items()}
    return [days[cell] for cell in cells]


def years_between(start: datetime.date, end: datetime.date) -> float:
    """Whole years to the last anniversary of `start`, and the share of the year that follows."""

    def anniversary(years: int) -> datetime.date:
        year = start.year + years
        return start.replace(year, day=min(start.day, calendar.monthrange(year, start.month)[1]))

    whole = end.year - start.year
    if anniversary(whole) > end:
        whole -= 1
    return whole + (end - anniversary(whole)) / (anniversary(whole + 1) - anniversary(whole))
