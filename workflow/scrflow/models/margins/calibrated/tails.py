"""Skewed, heavy-tailed shocks: a two-piece Student t, averaged over a grid of shapes and scales."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

# Assumed prior weights, from very heavy tails to nearly normal ones. A skew above 1 leans towards
# losses, which surprise upwards more often than downwards.
DEGREES = {3.0: 0.08, 4.0: 0.12, 6.0: 0.2, 10.0: 0.2, 20.0: 0.2, 100.0: 0.2}
SKEWS = {0.8: 0.1, 1.0: 0.35, 1.25: 0.3, 1.55: 0.18, 2.0: 0.07}
# Assumed prior weights of rules for the volatility: (the share of the variance that follows the
# recent shocks, the years for which they are remembered).
VOLATILITIES = {(0.0, 1.0): 0.6, (0.5, 1.0): 0.15, (0.85, 2.5): 0.25}
SCALES = 17  # points on the grid of the shocks' deviation
# A single shock raises the recent variance as if it were at most three deviations.
LARGEST_SQUARE = 9.0
# Normal scores in steps of 0.01, beyond any that a simulation reaches but once in 10¹⁰ draws.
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
    chance_below_mode = 1 / (1 + skew**2)
    # Each piece is half of a t distribution, and is 0 on the other side of the mode.
    left_levels = np.minimum(special.ndtr(SCORE_GRID) / (2 * chance_below_mode), 0.5)
    right_levels = np.minimum(special.ndtr(-SCORE_GRID) / (2 * (1 - chance_below_mode)), 0.5)
    left = special.stdtrit(degrees, left_levels) / skew
    right = -special.stdtrit(degrees, right_levels) * skew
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
    # Three standard errors of a log deviation, and more for heavy tails, which hide variance.
    reach = 0.3 + 3 / np.sqrt(2 * count)
    scales = np.exp(np.linspace(-0.8 * reach, 1.2 * reach, SCALES))
    deviations = _volatilities(innovations, per_year)[:, None, :] * scales[:, None]

    def by_shape(values: np.ndarray) -> np.ndarray:
        return values.astype(np.float32)[:, None, None, None]

    # The log-likelihood of a two-piece t, for all (shape, rule, scale) at once.
    standardised = (innovations / deviations[..., :-1]).astype(np.float32)
    raw = standardised * by_shape(known.deviations) + by_shape(known.means)
    stretched = np.maximum(raw / by_shape(known.skews), -raw * by_shape(known.skews))
    misfit = np.log1p(stretched**2 / by_shape(known.degrees)).sum(axis=-1, dtype=float)
    of_shape = (count * known.log_constants + known.log_priors)[:, None, None]
    rule_priors = np.log(list(VOLATILITIES.values()))[:, None]
    of_scale = rule_priors - np.log(deviations[..., :-1]).sum(axis=-1)
    logs = of_shape + of_scale - (known.degrees[:, None, None] + 1) / 2 * misfit
    return special.softmax(logs), deviations[..., -1]
