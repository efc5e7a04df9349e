"""Distributions of the run-off as a share of the opening reserve, a loss positive.

Each turns standard normal scores into ratios, so that a copula can join it to others.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import ndtr, ndtri

from scrflow.models.copulas.elliptical import with_margins

# Equally likely scores, which give a mean or a probability to about 1e-4.
EVEN_SCORES = ndtri((np.arange(8192) + 0.5) / 8192)
# The coefficient of variation at which a lognormal's 99.5% quantile is three deviations up.
THREE_SIGMA_SHAPE = 0.145047


class RunOffDistribution(Protocol):
    def ratios(self, scores: np.ndarray) -> np.ndarray: ...


@dataclass(frozen=True)
class Lognormal:
    """What the reserve will cost is lognormal, and on average the reserve itself."""

    deviation: float

    def ratios(self, scores: np.ndarray) -> np.ndarray:
        variance = math.log1p(self.deviation**2)
        return np.expm1(math.sqrt(variance) * scores - variance / 2)


@dataclass(frozen=True)
class ThreeSigma:
    """The standard formula names no distribution. This shifted lognormal has its mean of 0, its
    deviation, and its charge of three deviations as the 99.5% quantile."""

    deviation: float

    def ratios(self, scores: np.ndarray) -> np.ndarray:
        return Lognormal(THREE_SIGMA_SHAPE).ratios(scores) * self.deviation / THREE_SIGMA_SHAPE


@dataclass(frozen=True)
class TwoPieceT:
    """Student's t with other degrees of freedom above its median than below."""

    median: float
    scale: float
    lower_degrees: float
    upper_degrees: float

    def ratios(self, scores: np.ndarray) -> np.ndarray:
        lower, upper = (_student(scores, df) for df in (self.lower_degrees, self.upper_degrees))
        # No more can be released than the whole reserve.
        return np.maximum(self.median + self.scale * np.where(scores < 0, lower, upper), -1)


def _student(scores: np.ndarray, degrees: float) -> np.ndarray:
    return with_margins(scores, None, degrees) * math.sqrt(degrees / (degrees - 2))


@dataclass(frozen=True, eq=False)
class Empirical:
    sorted_ratios: np.ndarray

    def ratios(self, scores: np.ndarray) -> np.ndarray:
        count = len(self.sorted_ratios)
        return self.sorted_ratios[np.minimum((ndtr(scores) * count).astype(int), count - 1)]


def quantiles(distribution: RunOffDistribution, levels: tuple[float, ...]) -> np.ndarray:
    return distribution.ratios(ndtri(levels))


def level_of(distribution: RunOffDistribution, ratio: float) -> float:
    """The probability of a ratio at or below this one."""
    return float(np.mean(distribution.ratios(EVEN_SCORES) <= ratio))
