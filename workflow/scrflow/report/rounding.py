"""Amounts for a board: in a short scale, and with no more digits than their range supports."""

import math
from dataclasses import dataclass, replace

from scrflow.core.units import split_unit
from scrflow.report.formats import fixed, span
from scrflow.report.money import Money

FEWEST_DIGITS, MOST_DIGITS, EXACT_DIGITS = 2, 3, 4
# 1,200 EUR reads better than 1.2 thousand EUR.
LARGEST_UNSCALED = 10_000


def _decimals(value: float, digits: int) -> int:
    """Negative where whole units are rounded away."""
    return digits - 1 - math.floor(math.log10(abs(value))) if value else 0


@dataclass(frozen=True)
class Rounding:
    """Takes amounts in the data's unit."""

    money: Money
    decimals: int
    most_digits: int = MOST_DIGITS

    @classmethod
    def supported(cls, value: float, width: float | None, unit: str | None) -> "Rounding":
        """To the first digit of half the range's `width`. None is for a figure that is exact."""
        is_small = split_unit(unit)[0] == 1 and abs(value) < LARGEST_UNSCALED
        money = Money.fitting(abs(value), unit, LARGEST_UNSCALED if is_small else 1000)
        scaled = value / money.divisor
        if width is None:
            return cls(money, _decimals(scaled, EXACT_DIGITS), EXACT_DIGITS)
        decimals = _decimals(scaled, MOST_DIGITS)
        if width:
            decimals = min(decimals, _decimals(width / 2 / money.divisor, 1))
        return cls(money, max(decimals, _decimals(scaled, FEWEST_DIGITS)))

    def in_scale(self, money: Money) -> "Rounding":
        """The same digits in another scale."""
        shift = round(math.log10(money.divisor / self.money.divisor))
        return replace(self, money=money, decimals=self.decimals + shift)

    def number(self, value: float) -> str:
        """One that is far smaller than the headline still gets two digits, unless it is noise."""
        scaled = value / self.money.divisor
        decimals = min(max(self.decimals, _decimals(scaled, FEWEST_DIGITS)), self.decimals + 3)
        return fixed(min(decimals, _decimals(scaled, self.most_digits)))(scaled)

    def amount(self, value: float) -> str:
        return self.money.after(self.number(value))

    def range(self, low: float, high: float) -> str | None:
        """None if rounding leaves nothing of it."""
        first, last = self.number(low), self.number(high)
        return None if first == last else span(first, last)

    def error(self, mc_error: float) -> str:
        scaled = mc_error / self.money.divisor
        return fixed(_decimals(scaled, 1))(scaled)
