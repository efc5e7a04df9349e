"""The scale that a report shows money in, chosen so that its figures stay short."""

from dataclasses import dataclass

import pandas as pd

SCALES = {"": 1.0, "thousand": 1e3, "million": 1e6, "billion": 1e9, "trillion": 1e12}
LONGEST = 1e6


@dataclass(frozen=True)
class Money:
    divisor: float
    scale: str
    currency: str

    @classmethod
    def fitting(cls, largest: float, unit: str | None) -> "Money":
        """`unit` is that of the data, such as 'thousand USD'."""
        first, _, rest = (unit or "").partition(" ")
        scale, currency = (first, rest) if first in SCALES else ("", unit or "")
        # A unit in other words may hold a scale of its own, which ours must not be added to.
        if " " in currency or len(currency) > 3:
            return cls(1.0, scale, currency)
        fits = (name for name, size in SCALES.items() if largest * SCALES[scale] / size < LONGEST)
        shown = max(scale, next(fits, "trillion"), key=SCALES.__getitem__)
        return cls(SCALES[shown] / SCALES[scale], shown, currency)

    @property
    def unit(self) -> str:
        return f"{self.scale} {self.currency}".strip()

    @property
    def in_unit(self) -> str:
        if self.currency:
            return f"in {self.unit}"
        return f"in {self.scale}s" if self.scale else "in the data's unit of money"

    def after(self, text: str) -> str:
        return f"{text} {self.unit}".strip()

    def label(self, text: str) -> str:
        return f"{text} ({self.unit})" if self.unit else text

    def scaled(self, frame: pd.DataFrame, *columns: str) -> pd.DataFrame:
        return frame.assign(**{column: frame[column] / self.divisor for column in columns})
