"""The scale that a report shows money in, chosen so that its figures stay short."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.core.units import SCALES, split_unit
from scrflow.report.formats import fixed
from scrflow.report.language import Labels, say

LONGEST = 1e6  # amounts are scaled down until they have at most six digits
# Where the currency is not known.
SCALE_NAMES = Labels(
    {
        "thousand": phrase("thousand"),
        "million": phrase("million"),
        "billion": phrase("billion"),
        "trillion": phrase("trillion"),
    }
)


@dataclass(frozen=True)
class Money:
    """Amounts are divided by `divisor` to be in `scale`. `typical` sets their decimals."""

    divisor: float
    scale: str
    currency: str
    typical: float

    @classmethod
    def fitting(cls, largest: float, unit: str | None, longest: float = LONGEST) -> "Money":
        """`unit` is that of the data, such as 'thousand USD'."""
        given, currency = split_unit(unit)
        scale = next(name for name, size in SCALES.items() if size == given)
        # A unit in other words may hold a scale of its own, which ours must not be added to.
        if " " in currency or len(currency) > 3:
            return cls(1.0, scale, currency, largest)
        for shown, size in SCALES.items():
            if size >= given and largest * given / size < longest:
                return cls(size / given, shown, currency, largest)
        return cls(SCALES["trillion"] / given, "trillion", currency, largest)

    @property
    def unit(self) -> str:
        if self.scale and self.currency:
            return say("{scale} {currency}", scale=SCALE_NAMES[self.scale], currency=self.currency)
        return SCALE_NAMES.get(self.scale, self.currency)

    @property
    def in_unit(self) -> str:
        if self.currency:
            return say("in {unit}", unit=self.unit)
        if self.scale:
            return say("in {scale}s", scale=self.unit)
        return say("in the data's unit of money")

    def amount(self, value: float) -> str:
        """A scaled amount, with the decimals that give a typical one four digits."""
        digits = math.floor(math.log10(self.typical / self.divisor)) + 1 if self.typical > 0 else 1
        return fixed(max(4 - digits, 0))(value)

    def after(self, text: str) -> str:
        return f"{text} {self.unit}".strip()

    def label(self, text: str) -> str:
        return f"{text} ({self.unit})" if self.unit else text

    def scaled(self, frame: pd.DataFrame, *columns: str) -> pd.DataFrame:
        return frame.assign(**{column: frame[column] / self.divisor for column in columns})

    def scaled_tables(
        self, tables: Tables, columns: Mapping[str, Sequence[str]]
    ) -> dict[str, pd.DataFrame]:
        return {name: self.scaled(table, *columns.get(name, ())) for name, table in tables.items()}
