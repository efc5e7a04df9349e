"""Periods as people write them. What one cell leaves open is settled by its whole column."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.core.periods import FREQUENCY_NAMES, Period
from scrflow.core.phrases import phrase
from scrflow.data.formats.grid import Cell, cell_text, date_text, refuse_error_value

MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
MONTHS = {
    spelling: number
    for language in MONTH_NAMES
    for number, name in enumerate(language.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}
ORDINALS = (
    "i first birinci primer primero",
    "ii second ikinci segundo",
    "iii third ucuncu tercer tercero",
    "iv fourth dorduncu cuarto",
)
NUMERALS = {word: number for number, words in enumerate(ORDINALS, 1) for word in words.split()}
QUARTER_WORDS = {"q", "qtr", "quarter", "t", "tr", "trim", "trimestre", "c", "ceyrek", "ceyregi"}
HALF_WORDS = {"h", "hy", "half", "s", "sem", "semester", "semestre", "yariyil", "yari", "yarisi"}
MONTH_WORDS = {"m", "month", "ay", "mes"}
FILLER = {"y", "fy", "cy", "year", "yil", "yili", "ano", "ejercicio", "of", "de", "del", "donem"}
FILLER |= {"st", "nd", "rd", "th", "er", "o"}
# Excel counts days from here; 25569 is 1970 and 73050 is 2099.
EXCEL_EPOCH, EXCEL_DAYS = datetime.date(1899, 12, 30), range(25569, 73051)
YEARS = range(1900, 2100)


@dataclass(frozen=True)
class YearPart:
    """2019/4: a quarter, unless the column shows that its parts are months."""

    year: int
    part: int
    padded: bool


@dataclass(frozen=True)
class DayMonth:
    """03/04/2019: a date, under each order of day and month that makes it one."""

    day_first: datetime.date | None
    month_first: datetime.date | None


def read_period(cell: Cell) -> Period | YearPart | DayMonth | None:
    """A date stands for its month; `common_frequency` sees whether months are quarters or years."""
    return _read_text(date_text(cell))


@lru_cache(maxsize=65536)
def _read_text(text: str) -> Period | YearPart | DayMonth | None:
    text = re.sub(r"[ T]\d{1,2}:\d\d.*$|(?<=\d{4})\.0+$", "", text)
    if short_year := re.fullmatch(r"[fc]y ?([0-9]{2})", fold(text)):
        return Period(full_year(short_year[1]))
    tokens = [t for t in re.findall(r"[0-9]+|[^\W0-9]+", fold(text)) if t not in FILLER]
    numbers = [token for token in tokens if token.isascii() and token.isdigit()]
    words = [token for token in tokens if token not in numbers]
    if not numbers or any(len(number) > 8 for number in numbers):
        return None
    if words:
        return _read_worded(numbers, words)
    if len(numbers) == 1:
        return _read_digits(numbers[0])
    if len(numbers) == 2:
        year, part = sorted(numbers, key=len, reverse=True)
        valid = int(year) in YEARS and 1 <= int(part) <= 12
        return YearPart(int(year), int(part), part.startswith("0")) if valid else None
    return _read_date(numbers) if len(numbers) == 3 else None


def _read_digits(digits: str) -> Period | YearPart | None:
    year, rest = int(digits[:4]), digits[4:]
    if len(digits) == 5 and int(digits) in EXCEL_DAYS:
        return _month(EXCEL_EPOCH + datetime.timedelta(int(digits)))
    if year not in YEARS:
        return None
    if len(rest) == 4:
        return _month(valid_date(year, int(rest[:2]), int(rest[2:])))
    if not rest:
        return Period(year)
    valid = len(rest) <= 2 and 1 <= int(rest) <= 12
    return YearPart(year, int(rest), len(rest) == 2) if valid else None


def _read_date(numbers: list[str]) -> Period | DayMonth | None:
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        return _month(valid_date(first, second, third))
    year = full_year(numbers[2])
    dates = DayMonth(valid_date(year, second, first), valid_date(year, first, second))
    return dates if dates.day_first or dates.month_first else None


def _read_worded(numbers: list[str], words: list[str]) -> Period | None:
    # The year is the long number; of two short ones, the last.
    *others, year_digits = sorted(numbers, key=len)
    year = full_year(year_digits)
    if year not in YEARS:
        return None
    if len(words) == 1 and words[0] in MONTHS and len(others) <= 1:
        return _month(valid_date(year, MONTHS[words[0]], int(others[0]) if others else 1))
    parts = [int(number) for number in others] + [NUMERALS[w] for w in words if w in NUMERALS]
    units = {word for word in words if word not in NUMERALS}
    named = ((4, QUARTER_WORDS), (12, MONTH_WORDS), (2, HALF_WORDS))
    per_year = next((count for count, known in named if units <= known), 0)
    valid = len(parts) == 1 and 1 <= parts[0] <= per_year
    return Period(year, parts[0], per_year) if valid else None


def full_year(digits: str) -> int:
    if len(digits) == 2:
        return int(digits) + (1900 if int(digits) >= 69 else 2000)
    return int(digits)


def valid_date(year: int, month: int, day: int) -> datetime.date | None:
    try:
        return datetime.date(year, month, day) if year in YEARS else None
    except ValueError:
        return None


def _month(date: datetime.date | None) -> Period | None:
    return Period(date.year, date.month, 12) if date else None


def parse_periods(
    cells: Sequence[Cell],
    place: Callable[[int], str],
    date_order: str | None = None,
    key: str = "data",
) -> list[Period]:
    readings = [read_period(cell) for cell in cells]
    parts = [reading for reading in readings if isinstance(reading, YearPart)]
    monthly = any(part.part > 4 for part in parts) or (
        any(part.padded for part in parts) and not _repeats_four_parts(parts)
    )
    dates = {r: position for position, r in enumerate(readings) if isinstance(r, DayMonth)}
    order = date_order or _settle_date_order(dates, cells, place, key)
    periods = []
    for position, reading in enumerate(readings):
        if isinstance(reading, YearPart):
            reading = Period(reading.year, reading.part, 12 if monthly else 4)
        elif isinstance(reading, DayMonth):
            reading = _month(getattr(reading, order))
        if reading is None:
            text = cell_text(cells[position])[:60]
            refuse_error_value(text, place(position))
            problem = phrase("the period is missing")
            if text:
                problem = phrase("'{text}' is not a period", text=text)
            raise ScrflowError(
                phrase(
                    "{place}: {problem}. Write it as 2019, 2019H2, 2019Q4, 2019-12 or a date, with "
                    "day and month in one order throughout.",
                    place=place(position),
                    problem=problem,
                )
            )
        periods.append(reading)
    return periods


def _repeats_four_parts(parts: list[YearPart]) -> bool:
    """01 to 04 in several years are quarters: as months they would leave eight out each year."""
    return len({part.year for part in parts}) > 1 and len({part.part for part in parts}) == 4


def _settle_date_order(
    dates: dict[DayMonth, int], cells: Sequence[Cell], place: Callable[[int], str], key: str
) -> str:
    def misfits(order: str) -> tuple[int, int]:
        # Dates that do not exist, then different dates that would be the same period.
        months = [_month(getattr(date, order)) for date in dates]
        return months.count(None), len(months) - len(set(months))

    day_first, month_first = misfits("day_first"), misfits("month_first")
    if day_first == month_first and day_first[0] == 0:
        for date, position in dates.items():
            if _month(date.day_first) != _month(date.month_first):
                raise ScrflowError(
                    f"{place(position)}: '{cell_text(cells[position])}' can be {date.day_first} or "
                    f"{date.month_first}, and no other date settles it. Set `{key}.date_order` "
                    "to `day_first` or `month_first`."
                )
    return "day_first" if day_first <= month_first else "month_first"


def common_frequency(periods: dict[Period, str]) -> int:
    """Periods a year, from all periods of a study, each with the place of one of its rows."""
    months = {period.part for period in periods if period.per_year == 12}
    stated = {period.per_year: period for period in periods if period.per_year != 12}
    if months:
        example = next(period for period in periods if period.per_year == 12)
        several = len(periods) > 1
        # Dates in one month of each year are years; six or three months apart, halves or quarters.
        if len(months) == 1 and several and not {2, 4} & set(stated):
            stated.setdefault(1, example)
        elif len({month % 6 for month in months}) == 1 and several and 4 not in stated:
            stated.setdefault(2, example)
        elif len({month % 3 for month in months}) == 1 and several:
            stated.setdefault(4, example)
        else:
            stated[12] = next((p for p in periods if p.per_year == 12 and p.part % 3), example)
    if len(stated) > 1:
        (one, first), (other, second), *_ = sorted(stated.items())
        raise ScrflowError(
            f"{periods[first]} is {FREQUENCY_NAMES[one]} ({first}) but {periods[second]} is "
            f"{FREQUENCY_NAMES[other]} ({second}). Keep rows of one frequency, and remove totals "
            "of years or label them 'Total'."
        )
    (per_year,) = stated
    return per_year


def find_period(text: str) -> Period | None:
    """The one period that a title or a file's name mentions."""
    dates = re.findall(r"(?<!\d)\d{1,2}[./-]\d{1,2}[./-]\d{4}(?!\d)", text)
    if dates and isinstance(date := read_period(dates[-1]), DayMonth):
        return _month(date.day_first or date.month_first)
    tokens = [t for t in re.findall(r"[0-9]+|[^\W0-9]+", fold(text)) if t not in FILLER]
    years = [i for i, t in enumerate(tokens) if re.fullmatch(r"(19|20)[0-9]{2}", t)]
    if len({tokens[i] for i in years}) != 1:
        return None
    at = years[0]
    for start, stop in ((at - 2, at + 1), (at, at + 3), (at - 1, at + 1), (at, at + 2)):
        near = tokens[start:stop] if start >= 0 else []
        # "2025 4(3)" is a quarter and a copy's number, not a date.
        period = None if len(near) > 2 and "".join(near).isdigit() else _read_text(" ".join(near))
        if isinstance(period, YearPart) and start == at:
            return Period(period.year, period.part, 4 if period.part <= 4 else 12)
        if isinstance(period, Period) and period.per_year > 1:
            return period
    return Period(int(tokens[at]))
