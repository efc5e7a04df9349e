"""Rates, terms and currencies in the rows of a table."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from scrflow.core.notices import Notice, warning
from scrflow.data.parsing.records import TableRow

# Past these a figure is more likely a percentage without its sign than a fraction.
LARGEST_FRACTIONS = {"rate": 1.0, "coupon": 1.0, "solvency_ratio": 20.0}
# Real in a few currencies; elsewhere a percentage that lacks its sign.
HIGH_RATE = 0.15
# Assumed: a longer term is a date, or is in months or days.
LONGEST_YEARS = 150


def fraction_of(row: TableRow, name: str, minimum: float = 0.0) -> float | None:
    value = row.optional(name, minimum)
    if value is not None and value >= LARGEST_FRACTIONS[name] and name not in row.percents:
        row.refuse(name, f"{value:g} would be {value:.0%}. Write a fraction, or add the % sign.")
    return value


def years_of(row: TableRow, name: str) -> float | None:
    years = row.optional(name)
    if years is not None and years > LONGEST_YEARS:
        row.refuse(
            name,
            f"{years:,.10g} is too long. Give the years from the valuation date. A bond or a cash "
            "flow may also have a date, written as 2029-12-31.",
        )
    return years


def currency_of(row: TableRow, reporting: str | None) -> str:
    currency = row.text("currency", "").upper()
    if currency and reporting is None:
        row.refuse(
            "currency", "the study does not say which currency it reports in. Set `currency`."
        )
    if currency and not re.fullmatch("[A-Z]{3}", currency):
        row.refuse("currency", f"'{currency}' is not a code such as EUR or TRY.")
    return "" if currency == reporting else currency


def high_rates(rows: Sequence[TableRow], name: str) -> Iterator[Notice]:
    high = [row for row in rows if (row.numbers.get(name) or 0.0) > HIGH_RATE]
    if not high:
        return
    row = high[0]
    first: dict[str, Any] = {"place": row.place, "column": name, "limit": HIGH_RATE}
    if len(high) == 1:
        yield warning(
            "high_rate",
            "{place}: the {column} of {rate:.1%} is above {limit:.0%}. If less is meant, correct "
            "it: a figure without a % sign is a fraction.",
            rate=row.numbers[name],
            **first,
        )
    else:
        yield warning(
            "high_rate",
            "{place}: the {column} of {rate:.1%} is above {limit:.0%}. So are {others} other rows. "
            "If less is meant, correct it: a figure without a % sign is a fraction.",
            rate=row.numbers[name],
            others=len(high) - 1,
            **first,
        )
