"""Headers whose columns are periods, in one row or in two."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from scrflow.data.formats.grid import ERROR_VALUE, Cell, Sheet, cell_text, date_text
from scrflow.data.parsing.headers import is_total
from scrflow.data.parsing.numbers import is_number, read_number
from scrflow.data.parsing.periods import EXCEL_DAYS, EXCEL_EPOCH, read_period
from scrflow.data.parsing.titles import is_unit
from scrflow.data.parsing.typed_table import joined_period

# Plain numbers are periods only if they follow one another. This many years allow for a gap, which
# the panel's checks then name.
LONGEST_STEP = 3


@dataclass(frozen=True)
class PeriodHeader:
    """It takes the rows from `top` to `bottom`. `row` has the periods or their parts."""

    top: int
    row: int
    bottom: int
    periods: dict[int, Cell]
    # What a second row says of each column, such as its figure.
    labels: dict[int, str] = field(default_factory=dict)


def is_words(cell: Cell) -> bool:
    """Text that is no figure, period, error, or mark for a missing figure."""
    reading = read_number(cell)
    if not isinstance(cell, str) or reading is None or reading.values:
        return False
    return read_period(cell) is None and not ERROR_VALUE.fullmatch(cell_text(cell))


def period_header(sheet: Sheet, row: int) -> PeriodHeader | None:
    """The header that starts with this row's periods, if it has two or more and no other figure."""
    cells = {c: cell for c, cell in enumerate(sheet.rows[row]) if cell_text(cell)}
    periods = {c: cell for c, cell in cells.items() if read_period(cell)}
    if not periods:
        return None
    first = min(periods)
    # 'EUR 000' in the corner is no figure.
    if any(
        is_number(cell) and not is_unit(cell_text(cell))
        for c, cell in cells.items()
        if c not in periods
    ):
        return None
    # A formula without a result stays a column, so that it is refused and not passed over.
    faulty = {c: cell for c, cell in cells.items() if ERROR_VALUE.fullmatch(cell_text(cell))}
    if not _follow_one_another([cell for cell in periods.values() if is_number(cell)]):
        return None
    below = _second_row(sheet, row + 1, first)
    spread = _spread(cells, first, max([*below, *cells]))
    if parts := _with_parts(spread, below):
        return PeriodHeader(row, row + 1, row + 1, parts | faulty)
    if len(periods | faulty) < 2:
        return None
    if len(below) > 1 and all(map(is_words, below.values())):
        columns = {c: spread[c] for c in sorted({*below, *periods}) if read_period(spread[c])}
        labels = {c: cell_text(below.get(c, "")) for c in columns}
        return PeriodHeader(row, row, row + 1, columns | faulty, labels)
    above = _second_row(sheet, row - 1, first)
    if len(above) > 1 and all(map(is_words, above.values())):
        spread = _spread(above, first, max(periods))
        return PeriodHeader(
            row - 1, row, row, periods | faulty, {c: cell_text(spread[c]) for c in periods}
        )
    return PeriodHeader(row, row, row, periods | faulty)


def _second_row(sheet: Sheet, row: int, first: int) -> dict[int, Cell]:
    cells = sheet.rows[row] if 0 <= row < len(sheet.rows) else []
    return {c: cell for c, cell in enumerate(cells) if c >= first and cell_text(cell)}


def _spread(cells: dict[int, Cell], first: int, last: int) -> dict[int, Cell]:
    """A cell that is merged or centred over several columns belongs to each."""
    spread: dict[int, Cell] = {}
    for column in range(first, last + 1):
        spread[column] = cells.get(column, spread.get(column - 1, ""))
    return spread


def _with_parts(years: dict[int, Cell], below: dict[int, Cell]) -> dict[int, Cell]:
    """Years over Q1 to Q4, or over months. Bare numbers count only under a year that spans them."""
    spans = len({cell_text(years[column]) for column in below}) < len(below)
    parts = {}
    for column, part in below.items():
        joined = joined_period(years[column], part, "quarter")
        if is_number(part) and not (
            spans and cell_text(part).isdecimal() and len(cell_text(part)) < 3
        ):
            return {}
        if read_period(joined) and not is_total(cell_text(part)):
            parts[column] = joined
    return parts if len(parts) > 1 and 2 * len(parts) > len(below) else {}


def _follow_one_another(numbers: Sequence[Cell]) -> bool:
    """Amounts can look like years or day numbers, but not like a run of them."""
    texts = list(dict.fromkeys(date_text(cell) for cell in numbers))
    if all(text.isdecimal() and int(text) in EXCEL_DAYS for text in texts):
        days = [EXCEL_EPOCH + datetime.timedelta(int(text)) for text in texts]
        # The first or the last day of a month.
        return all(1 in (day.day, (day + datetime.timedelta(1)).day) for day in days)
    # 2019, 201903 or 2019.1
    if not all(text[:4].isdecimal() for text in texts):
        return False
    steps = [int(later[:4]) - int(earlier[:4]) for earlier, later in pairwise(texts)]
    one_way = all(step >= 0 for step in steps) or all(step <= 0 for step in steps)
    return one_way and all(abs(step) <= LONGEST_STEP for step in steps)
