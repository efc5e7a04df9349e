"""Skewed, heavy-tailed shocks: a two-piece Student t, averaged over a grid of shapes and scales."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

# Prior weights. Losses surprise upwards more often than downwards.
DEGREES = {3.0: 0.08, 4.0: 0.12, 6.0: 0.2, 10.0: 0.2, 20.0: 0.2, 100.0: 0.2}
SKEWS = {0.8: 0.1, 1.0: 0.35, 1.25: 0.3, 1.55: 0.18, 2.0: 0.07}
# How much of the variance follows the recent shocks, and how long they are remembered in years.
VOLATILITIES = {(0.0, 1.0): 0.6, (0.5, 1.0): 0.15, (0.85, 2.5): 0.25}
SCALES = 17
# A single shock raises the recent variance as if it were at most three deviations.
LARGEST_SQUARE = 9.0
SCORE_GRID = np.linspace(-6.5, 6.5, 1301)


@dataclass(frozen=True)
class Shapes:
    """Each pair of degrees and skew, with the mean and deviation that standardise it."""

    degrees: np.ndarray
    skews: np.ndarray
    means: np.ndarray
    deviations: np.ndarray
    log_constants: np.ndarray
    log_priors: np.ndarray


@cache
def shapes() -> Shapes:
    degrees, skews = (
        grid.ravel() for grid in np.meshgrid(list(DEGREES), list(SKEWS), indexing="ij")
    )
    log_peak = (
        special.gammaln((degrees + 1) / 2)
        - special.gammaln(degrees / 2)
        - np.log(degrees * np.pi) / 2
    )
    means = 2 * degrees / (degrees - 1) * np.exp(log_peak) * (skews - 1 / skews)
    deviations = np.sqrt(degrees / (degrees - 2) * (skews**2 - 1 + skews**-2) - means**2)
    constants = log_peak + np.log(2 / (skews + 1 / skews) * deviations)
    priors = np.log(np.outer(list(DEGREES.values()), list(SKEWS.values()))).ravel()
    return Shapes(degrees, skews, means, deviations, constants, priors)


@cache
def quantile_table(degrees: float, skew: float) -> np.ndarray:
    """The shock with mean 0 and variance 1 at each normal score of SCORE_GRID."""
    known = shapes()
    shape = np.flatnonzero((known.degrees == degrees) & (known.skews == skew))[0]
    below, levels = 1 / (1 + skew**2), special.ndtr(SCORE_GRID)
    left = special.stdtrit(degrees, np.minimum(levels / (2 * below), 0.5)) / skew
    right = (
        -special.stdtrit(degrees, np.minimum(special.ndtr(-SCORE_GRID) / (2 * (1 - below)), 0.5))
        * skew
    )
    return (left + right - known.means[shape]) / known.deviations[shape]


def _volatilities(innovations: np.ndarray, per_year: int) -> np.ndarray:
    """Each rule's deviation (rule, period), from the periods before; the last is next period's."""
    squares = np.minimum(innovations**2, LARGEST_SQUARE)
    ages = np.arange(len(squares) + 1)[:, None] - np.arange(1, len(squares) + 1)
    rules = []
    for share, years in VOLATILITIES:
        memory = 1 - 1 / (1 + max(years * per_year, 3 * years))
        weights = np.where(ages >= 0, (1 - memory) * memory ** np.maximum(ages, 0), 0)
        rules.append(np.sqrt(1 - share + share * (weights @ squares + 1 - weights.sum(axis=1))))
    return np.array(rules)


def weigh_tails(innovations: np.ndarray, per_year: int) -> tuple[np.ndarray, np.ndarray]:
    """Posterior weights (shape, rule, scale), and the next period's scale (rule, scale).

    `innovations` have a mean square of 1.
    """
    known, count = shapes(), len(innovations)
    reach = 0.3 + 3 / np.sqrt(2 * count)
    scales = np.exp(np.linspace(-0.8 * reach, 1.2 * reach, SCALES))
    deviations = _volatilities(innovations, per_year)[:, None, :] * scales[:, None]

    def column(values: np.ndarray) -> np.ndarray:
        return values.astype(np.float32)[:, None, None, None]

    raw = (innovations / deviations[..., :-1]).astype(np.float32) * column(
        known.deviations
    ) + column(known.means)
    stretched = np.maximum(raw / column(known.skews), -raw * column(known.skews))
    misfit = np.log1p(stretched**2 / column(known.degrees)).sum(axis=-1, dtype=float)
    of_shape = (count * known.log_constants + known.log_priors)[:, None, None]
    of_scale = np.log(list(VOLATILITIES.values()))[:, None] - np.log(deviations[..., :-1]).sum(
        axis=-1
    )
    logs = of_shape + of_scale - (known.degrees[:, None, None] + 1) / 2 * misfit
    return special.softmax(logs), deviations[..., -1]
