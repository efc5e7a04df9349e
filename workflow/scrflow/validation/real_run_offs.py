"""The reserves of Schedule P at each year's end, and how they ran off in the year after."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scrflow.core.segments import recognise_segment
from scrflow.data.parsing.triangle import Triangle
from scrflow.data.sources.schedule_p_triangles import FIRST_YEARS, YEARS, all_triangles
from scrflow.models.reserving.calibrated import signals
from scrflow.models.reserving.claims import Claims
from scrflow.models.reserving.development import MIN_AGES
from scrflow.models.reserving.methods import ReserveRisk, segment_deviation
from scrflow.validation.real_books import half_of

# Thousand USD. Smaller reserves are a few claims.
SMALLEST_RESERVE = 1000
# The trials take triangles of this many years or more. The prior also learns from shorter ones,
# which alone show the reserve deficiencies that came out after 2001.
TRIAL_YEARS = 7


@dataclass(frozen=True, eq=False)
class RunOffCase:
    """`triangle` also has the years after `year`; `risk` has only what was known then."""

    triangle: Triangle
    year: int
    risk: ReserveRisk
    ratio: float

    @property
    def half(self) -> str:
        return half_of(self.triangle.entity)

    @property
    def decade(self) -> str:
        return "1990s" if self.year < FIRST_YEARS[1] else "2000s"

    @property
    def quantity(self) -> str:
        return "paid" if self.risk.claims.incurred is None else "booked"

    @property
    def is_tried(self) -> bool:
        return self.risk.claims.diagonal + 1 >= TRIAL_YEARS

    @cached_property
    def signals(self) -> dict[str, float]:
        return signals(self.risk.claims, segment_deviation(self.risk.segment))


def _cases_of(triangle: Triangle) -> Iterator[RunOffCase]:
    """With the booked reserve and with the chain ladder's, while all cells are positive."""
    if triangle.first_origin not in FIRST_YEARS or len(triangle.paid) < YEARS:
        return
    last, segment = (
        triangle.valuation_year - triangle.first_origin,
        recognise_segment(triangle.line),
    )
    is_positive = (triangle.paid > 0) & (np.asarray(triangle.incurred) > 0)
    for incurred in (triangle.incurred, None):
        whole = Claims(triangle.paid, incurred, last)
        for diagonal in range(MIN_AGES - 1, min(last, YEARS)):
            year = triangle.first_origin + diagonal
            if not is_positive[triangle.calendar_years <= year].all():
                break
            outcome = whole.run_off_to(diagonal + 1)
            if outcome and outcome.opening >= SMALLEST_RESERVE:
                risk = ReserveRisk(whole.as_at(diagonal), segment)
                yield RunOffCase(triangle, year, risk, outcome.ratio)


def run_off_cases(halves: Iterable[str] = ("design", "trial")) -> list[RunOffCase]:
    triangles = (each for each in all_triangles() if half_of(each.entity) in halves)
    return [case for triangle in triangles for case in _cases_of(triangle)]
