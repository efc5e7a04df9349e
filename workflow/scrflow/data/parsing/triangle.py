"""A company's claims in one line, by year of origin and age."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from scrflow.core.phrases import phrase

# A figure, a year of origin, and the years since its end (0 for a premium).
CellKey = tuple[str, int, int]

# As in "paid amounts".
FIGURE_NAMES = {
    "paid": phrase("paid"),
    "incurred": phrase("incurred"),
    "premium": phrase("premium"),
}


@dataclass(frozen=True)
class Triangle:
    """Cumulative amounts: `paid[i, j]` is of the year `first_origin + i`, j years after its end.

    `incurred` has the same shape, and `premium` one amount a year. What is not given is NaN.
    """

    entity: str
    line: str
    first_origin: int
    paid: np.ndarray
    incurred: np.ndarray | None = None
    premium: np.ndarray | None = None
    places: Mapping[CellKey, str] = field(default_factory=dict, repr=False)

    @property
    def origins(self) -> range:
        return range(self.first_origin, self.first_origin + len(self.paid))

    @property
    def calendar_years(self) -> np.ndarray:
        """The year at whose end each cell is valued."""
        return np.add.outer(np.array(self.origins), np.arange(self.paid.shape[1]))

    @property
    def valuation_year(self) -> int:
        """That of the latest payments."""
        return int(self.calendar_years[~np.isnan(self.paid)].max(initial=self.first_origin))

    @property
    def label(self) -> str:
        if self.entity:
            return phrase("the triangle '{line}' of {entity}", line=self.line, entity=self.entity)
        return phrase("the triangle '{line}'", line=self.line)

    def place(self, row: int, step: int, figure: str = "paid") -> str:
        """Of a cell in its file; for one that is not given, of the triangle's first."""
        first = next(iter(self.places.values()), self.label)
        return self.places.get((figure, self.first_origin + row, step), first)

    def as_at(self, year: int) -> "Triangle":
        """As it stood at the end of `year`, which is not before its first origin."""
        size = year - self.first_origin + 1

        def known(amounts: np.ndarray) -> np.ndarray:
            return np.where(self.calendar_years <= year, amounts, np.nan)[:size, :size]

        return replace(
            self,
            paid=known(self.paid),
            incurred=None if self.incurred is None else known(self.incurred),
            premium=None if self.premium is None else self.premium[:size],
        )
