"""The two axes of a triangle: years of origin, and development as ages or as valuation dates."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NoReturn

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import BRACKETS, fold
from scrflow.core.periods import Period
from scrflow.data.parsing.header_units import stated
from scrflow.data.parsing.numbers import read_number
from scrflow.data.parsing.periods import YEARS, parse_periods, read_period
from scrflow.data.parsing.typed_table import TableOptions

# Assumed: no book has a longer history, or a longer tail.
MOST_YEARS = 200
# 'AY 2019', '2019*' and the underwriting year '2019/20'; a year may have a thousands separator.
YEAR_LABEL = re.compile(r"(?:(?:ay|uy|uwy|x) ?)?([12]) ?(\d{3})(?: (\d{2}|\d{4}))?")
# '2019H1', 'S2 2019' and other parts of a year that `read_period` may not know.
HALF_YEAR = re.compile(r"\d{4} ?[hs] ?[12]|[hs][12] \d{4}")
SPAN = re.compile(r"[0-9] ?[-–] ?[0-9]")
WHOLE_YEARS = (
    "Ages must be whole years at year ends: 1, 2, 3 in years, or 12, 24, 36 in months. Give the "
    "triangle as it stood at the end of each year."
)


@dataclass(frozen=True)
class Origin:
    """`month` is that of a date which stands for the year."""

    year: int
    month: int | None = None


@lru_cache(maxsize=4096)
def _plain_year(text: str) -> int | None:
    """A year without a month. Origins may also be numbered from 0 or 1."""
    if re.fullmatch(r"\d[.,]\d*[eE]\+?0*\d", text):
        text = f"{float(text.replace(',', '.')):.10g}"
    if serial := re.fullmatch(r"(\d{1,3})(?:[.,]0+)?", text):
        return int(serial[1])
    plain = re.sub(r"(?<=\d{4})[.,]0+$", "", BRACKETS.sub("", text))
    label = YEAR_LABEL.fullmatch(fold(plain))
    if not label or (year := int(label[1] + label[2])) not in YEARS:
        return None
    return year if label[3] in (None, str(year + 1), str(year + 1)[2:]) else None


@lru_cache(maxsize=4096)
def is_origin(text: str) -> bool:
    if _plain_year(text) is not None or HALF_YEAR.fullmatch(fold(text)):
        return True
    return bool(re.search(r"\d{4}|\d+[./-]\d+[./-]\d+", text)) and read_period(text) is not None


def _periods(places: Mapping[str, str], options: TableOptions) -> dict[str, Period]:
    texts = list(places)
    periods = parse_periods(
        texts, lambda position: places[texts[position]], options.date_order, options.key
    )
    return dict(zip(texts, periods, strict=True))


def read_origins(places: Mapping[str, str], options: TableOptions) -> dict[str, Origin]:
    """Of each label, which comes with its place."""

    def refuse(text: str) -> NoReturn:
        raise ScrflowError(
            f"{places[text]}: the origin '{text}' is part of a year, and origins must be whole "
            "years. Add up the amounts of each origin year, as they stood at each year end."
        )

    years = {text: _plain_year(text) for text in places}
    origins = {text: Origin(year) for text, year in years.items() if year is not None}
    dates = {text: place for text, place in places.items() if text not in origins}
    for text in dates:
        if HALF_YEAR.fullmatch(fold(text)):
            refuse(text)
    months: dict[int, int] = {}
    for text, period in _periods(dates, options).items():
        if period.per_year == 1:
            origins[text] = Origin(period.year)
        elif period.per_year == 12 and months.setdefault(period.year, period.part) == period.part:
            origins[text] = Origin(period.year, period.part)
        else:
            refuse(text)
    return origins


@lru_cache(maxsize=4096)
def read_age(text: str) -> float | None:
    """The number in 'Year 2' or '2.0', and the end of a span such as '12-24'."""
    plain = read_number(text)
    if plain and plain.values:
        # '2,019' is a year, and '2.000' an age.
        values = sorted(map(abs, plain.values.values()))
        return values[-1] if values[0] % 1 and values[-1] in YEARS else values[0]
    numbers = re.findall(r"[0-9]+(?:[.,][0-9]+)?", BRACKETS.sub(" ", text))
    if len(numbers) == 1 or (len(numbers) == 2 and SPAN.search(text)):
        return float(numbers[-1].replace(",", "."))
    return None


@lru_cache(maxsize=4096)
def is_valuation(text: str) -> bool:
    """Whether development is written as a calendar year or a date."""
    year = _plain_year(text)
    return is_origin(text) if year is None else year in YEARS


def is_development(text: str) -> bool:
    return is_valuation(text) or read_age(text) is not None


def development_steps(
    cells: Mapping[tuple[Origin, str], str], unit: str, options: TableOptions
) -> dict[tuple[Origin, str], int]:
    """The years from each origin to a label of development: 0 at the end of the origin year.

    `cells` gives the place of each pair, and `unit` is the text that may name the ages' unit.
    """
    places = {label: place for (_, label), place in reversed(list(cells.items()))}
    dated = {label: place for label, place in places.items() if is_valuation(label)}
    if len(dated) == len(places):
        years = {label: year for label in places if (year := _plain_year(label))}
        dates = _periods({t: p for t, p in places.items() if t not in years}, options)
        dates |= {label: Period(year) for label, year in years.items()}
        return {
            (origin, label): _years_between(origin, dates[label], f"{place}: '{label}'")
            for (origin, label), place in cells.items()
        }
    ages = {}
    for label, place in places.items():
        if (age := read_age(label)) is None:
            raise ScrflowError(f"{place}: '{label[:60]}' is no age or date. {WHOLE_YEARS}")
        ages[label] = age
    # 'CY 2019' is a calendar year too.
    if min(ages.values()) >= YEARS[0]:
        return {(origin, label): int(ages[label]) - origin.year for origin, label in cells}
    if late := [label for label, age in ages.items() if label in dated or age >= YEARS[0]]:
        raise ScrflowError(
            f"{places[late[0]]}: '{late[0]}' is a year or date among ages. Write all development "
            "one way. If the column is no part of the triangle, take the year out of its header."
        )
    youngest = min(ages, key=ages.__getitem__)
    stated_unit = stated(f"{unit} {re.sub('[0-9]', ' ', youngest)}", "time")
    steps = _steps_of_ages(sorted(set(ages.values())), stated_unit, places[youngest])
    return {(origin, label): steps[ages[label]] for origin, label in cells}


def _years_between(origin: Origin, valued: Period, quoted: str) -> int:
    month = valued.part * 12 // valued.per_year
    if valued.per_year == 1 or month == 12:
        return valued.year - origin.year
    # A financial year may end in any month. Its origin is then dated by its first or last day.
    if origin.month:
        years, months = divmod(12 * (valued.year - origin.year) + month - origin.month, 12)
        if months in (0, 11):
            return years
    raise ScrflowError(f"{quoted} is a valuation within the year. {WHOLE_YEARS}")


def _steps_of_ages(ages: Sequence[float], unit: str | None, place: str) -> dict[float, int]:
    gap = min((later - earlier for earlier, later in pairwise(ages)), default=ages[0])
    if unit == "quarters":
        per_year = 4
    elif unit == "months" or gap >= 3:
        per_year = 12
    else:
        per_year = 1
    years = [age / per_year for age in ages]
    if any(year % 1 for year in years):
        spacings = {1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "mid-year ones"}
        spacing = spacings.get(round(12 * gap / per_year), "not whole years")
        shown = listing((f"{age:g}" for age in ages), most=4)
        raise ScrflowError(f"{place}: the ages {shown} are {spacing}. {WHOLE_YEARS}")
    if years[-1] > MOST_YEARS:
        raise ScrflowError(f"{place}: the ages run to {years[-1]:g} years. {WHOLE_YEARS}")
    first = 0 if years[0] == 0 else 1
    return {age: int(year) - first for age, year in zip(ages, years, strict=True)}


def refuse_short_steps(latest_steps: Mapping[int, int], place: str) -> None:
    """Ages 1, 2, 3 can be quarters or months: each origin year then has 4 or 12 more of them."""
    drops = [
        latest - latest_steps[year + 1]
        for year, latest in latest_steps.items()
        if latest > latest_steps.get(year + 1, latest)
    ]
    spacings = {2: "half-yearly", 4: "quarterly", 12: "monthly"}
    regular = len(drops) > 1 and len(set(drops)) == 1
    if regular and drops[0] in spacings and latest_steps[max(latest_steps)] < drops[0]:
        raise ScrflowError(
            f"{place}: the ages are {spacings[drops[0]]}, since each origin year has {drops[0]} "
            f"more than the next. {WHOLE_YEARS}"
        )
