"""Forecasts from past origins, each beside what then happened."""

from dataclasses import dataclass

import numpy as np

from scrflow.core.periods import Period
from scrflow.models.margins.projection import Projection
from scrflow.models.margins.series import MIN_PERIODS

LEVELS = (0.5, 0.75, 0.9, 0.95, 0.99, 0.995)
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


def judged(margin: Projection, observed: np.ndarray) -> list[PastForecast]:
    quantiles = np.array([margin.quantiles(level) for level in LEVELS]).T
    pits = margin.levels_of(observed)
    return [
        PastForecast(
            margin.line,
            margin.origin,
            margin.origin + (step + 1),
            float(ratio),
            float(pits[step]),
            quantiles[step].tolist(),
        )
        for step, ratio in enumerate(observed)
    ]
