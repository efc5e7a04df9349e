"""One line's history of loss ratios, as the models receive it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase

if TYPE_CHECKING:
    import pandas as pd

PANDAS_FREQUENCIES = {1: "Y", 4: "Q", 12: "M"}
# Assumed: the least that leaves a mean and a variance a few degrees of freedom.
MIN_PERIODS, MIN_TRAINING_PERIODS = 8, 6
# Network training amplifies the last bit of a ratio, and that bit depends on the unit of money.
DECIMALS = 10


@dataclass(frozen=True)
class Series:
    entity: str
    line: str
    start: Period
    ratios: list[float]

    @property
    def name(self) -> str:
        return series_name(self.entity, self.line)

    @property
    def per_year(self) -> int:
        return self.start.per_year

    @property
    def end(self) -> Period:
        return self.start + (len(self.ratios) - 1)

    def training_periods(self, holdout: float) -> int:
        total, held = len(self.ratios), held_out_periods(len(self.ratios), holdout)
        if total - held < MIN_TRAINING_PERIODS:
            raise ScrflowError(
                phrase(
                    "{name}: holding out {held} of {total} periods leaves fewer than {minimum} to "
                    "fit. Lower `holdout`, or add history.",
                    name=self.name,
                    held=held,
                    total=total,
                    minimum=MIN_TRAINING_PERIODS,
                )
            )
        return total - held

    def first(self, periods: int) -> "Series":
        return replace(self, ratios=self.ratios[:periods])

    def to_pandas(self, values: list[float]) -> "pd.Series":
        """The first of these values, one for each period, under the line's name."""
        import pandas as pd

        frequency = PANDAS_FREQUENCIES[self.per_year]
        index = pd.period_range(self.start.first_day, periods=len(self.ratios), freq=frequency)
        return pd.Series(values[: len(index)], index, name=self.line)


def held_out_periods(total: int, holdout: float) -> int:
    """`holdout` is a share of the periods, or from 1 upwards their number."""
    return int(holdout) if holdout >= 1 else max(int(holdout * total + 0.5), 1)


def first_period(values: "pd.Series") -> Period:
    (per_year,) = (n for n, code in PANDAS_FREQUENCIES.items() if code == values.index.freqstr[0])
    # pandas counts periods from 1970.
    return Period(1970, 1, per_year) + int(values.index[0].ordinal)


def series_of(ratios: "pd.Series") -> Series:
    """From loss ratios on a PeriodIndex without gaps, named as their line."""
    return checked_series("", str(ratios.name), first_period(ratios), ratios)


def checked_series(entity: str, line: str, start: Period, ratios: Iterable[float]) -> Series:
    """A series that can be modelled, or an error that says why it cannot."""
    series = Series(entity, line, start, [round(float(ratio), DECIMALS) for ratio in ratios])
    for step, ratio in enumerate(series.ratios):
        if not math.isfinite(ratio):
            raise ScrflowError(
                phrase(
                    "{name} has no loss ratio for {period}. Fill the gap, or start the history "
                    "after it.",
                    name=series.name,
                    period=start + step,
                )
            )
    if len(series.ratios) < MIN_PERIODS:
        raise ScrflowError(
            phrase(
                "{name} is too short: it has {count} periods and a model needs at least {minimum}. "
                "Use the method calibrated, or add history.",
                name=series.name,
                count=len(series.ratios),
                minimum=MIN_PERIODS,
            )
        )
    if is_constant(series.ratios):
        raise ScrflowError(
            phrase(
                "{name} has the constant loss ratio {ratio:.4g}, so its risk cannot be estimated. "
                "Check that its losses are real figures, or leave the line out.",
                name=series.name,
                ratio=series.ratios[0],
            )
        )
    return series


def is_constant(values: Iterable[float]) -> bool:
    """Constant but for the rounding of the ratios."""
    listed = list(values)
    return max(listed) - min(listed) < 10.0 ** (2 - DECIMALS)
