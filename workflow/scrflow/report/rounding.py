"""Amounts for a board: in a short scale, and with no more digits than their range supports."""

import math
from dataclasses import dataclass, replace

from scrflow.report.formats import decimals_for, fixed, span
from scrflow.report.language import current_language
from scrflow.report.money import Money

FEWEST_DIGITS, MOST_DIGITS, EXACT_DIGITS = 2, 3, 4


def _spoken_scale(size: float, unit: str | None) -> Money:
    """As people say it: 565,000 EUR, 51 million EUR, and in Spanish 7.000 millones."""
    money = Money.fitting(size, unit, longest=1000)
    # Without a currency, amounts below the data's own scale would have no unit at all.
    if money.scale == "thousand" and (money.currency or money.divisor > 1):
        return replace(money, scale="", divisor=money.divisor / 1000)
    if money.scale == "billion" and current_language() == "es":
        return replace(money, scale="million", divisor=money.divisor / 1000)
    return money


@dataclass(frozen=True)
class Rounding:
    """Takes amounts in the data's unit."""

    money: Money
    decimals: int
    most_digits: int = MOST_DIGITS

    @classmethod
    def supported(cls, value: float, width: float | None, unit: str | None) -> "Rounding":
        """To the first digit of half the range's `width`. None is for a figure that is exact."""
        money = _spoken_scale(abs(value), unit)
        scaled = value / money.divisor
        if width is None:
            decimals = decimals_for(scaled, EXACT_DIGITS)
            # 1.000 million would be read as a thousand million.
            return cls(money, 2 if decimals == 3 else decimals, EXACT_DIGITS)
        decimals = decimals_for(scaled, MOST_DIGITS)
        if width:
            decimals = min(decimals, decimals_for(width / 2 / money.divisor, 1))
        return cls(money, max(decimals, decimals_for(scaled, FEWEST_DIGITS)))

    def in_scale(self, money: Money) -> "Rounding":
        """The same digits in another scale."""
        shift = round(math.log10(money.divisor / self.money.divisor))
        return replace(self, money=money, decimals=self.decimals + shift)

    def number(self, value: float) -> str:
        """One that is far smaller than the headline still gets two digits, unless it is noise."""
        scaled = value / self.money.divisor
        decimals = min(max(self.decimals, decimals_for(scaled, FEWEST_DIGITS)), self.decimals + 3)
        return fixed(min(decimals, decimals_for(scaled, self.most_digits)))(scaled)

    def part(self, value: float) -> str:
        """The parts of the headline all get the same decimals."""
        decimals = self.decimals + (self.most_digits < EXACT_DIGITS)
        return fixed(decimals)(value / self.money.divisor)

    def amount(self, value: float) -> str:
        return self.money.after(self.number(value))

    def range(self, low: float, high: float) -> str | None:
        """None if rounding leaves nothing of it."""
        first, last = self.number(low), self.number(high)
        return None if first == last else span(first, last)

    def error(self, mc_error: float) -> str:
        scaled = mc_error / self.money.divisor
        return fixed(decimals_for(scaled, 1))(scaled)
