"""Forecasts from past origins, each beside what then happened."""

from dataclasses import dataclass

import numpy as np

from scrflow.core.periods import Period
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.series import MIN_PERIODS

LEVELS = (0.5, 0.75, 0.9, 0.95, 0.99, 0.995)
# Bounds the time of a long history's back-test.
MOST_ORIGINS = 40


@dataclass(frozen=True)
class PastForecast:
    """`pit` is the forecast's probability of a ratio at or below the observed one."""

    line: str
    origin: Period
    period: Period
    observed: float
    pit: float
    quantiles: list[float]


def rolling_origins(periods: int) -> range:
    """The numbers of periods that forecasts are made from: the later half of a history."""
    return range(max(MIN_PERIODS, periods // 2, periods - MOST_ORIGINS), periods)


def judged(margin: Margin, observed: np.ndarray) -> list[PastForecast]:
    """The margin's forecasts beside the ratios that followed its origin."""
    quantiles = np.array([margin.quantiles(level) for level in LEVELS]).T
    pits = margin.levels_of(observed)
    forecasts = []
    for step, (ratio, pit) in enumerate(zip(observed.tolist(), pits.tolist(), strict=True)):
        period, bounds = margin.origin + (step + 1), quantiles[step].tolist()
        forecasts.append(PastForecast(margin.line, margin.origin, period, ratio, pit, bounds))
    return forecasts
