"""Skewed, heavy-tailed shocks: a two-piece Student t, averaged over a grid of shapes and scales."""

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product

import numpy as np
from scipy import special

from scrflow.models.margins.calibrated.prior import Prior

# Assumed: for how many years recent shocks raise or lower the variance.
VOLATILITY_YEARS = 2
SCALES = 17  # points on the grid of the shocks' deviation
# A single shock raises a variance as if it were at most three deviations.
LARGEST_SQUARE = 9.0
# Normal scores in steps of 0.01, beyond any that a simulation reaches but once in 10¹⁰ draws.
SCORE_GRID = np.linspace(-6.5, 6.5, 1301)


def _standardisation(degrees: np.ndarray, skews: np.ndarray) -> tuple[np.ndarray, ...]:
    """The mean and deviation of a two-piece t, and the log of its peak once standardised."""
    log_peak = special.gammaln((degrees + 1) / 2) - special.gammaln(degrees / 2)
    log_peak -= np.log(degrees * np.pi) / 2
    means = 2 * degrees / (degrees - 1) * np.exp(log_peak) * (skews - 1 / skews)
    deviations = np.sqrt(degrees / (degrees - 2) * (skews**2 - 1 + skews**-2) - means**2)
    return means, deviations, log_peak + np.log(2 / (skews + 1 / skews) * deviations)


@cache
def quantile_table(degrees: float, skew: float) -> np.ndarray:
    """The shock with mean 0 and variance 1 at each normal score of SCORE_GRID."""
    mean, deviation, _ = _standardisation(np.array(degrees), np.array(skew))
    chance_below_mode = 1 / (1 + skew**2)
    # Each piece is half of a t distribution, and is 0 on the other side of the mode.
    left_levels = np.minimum(special.ndtr(SCORE_GRID) / (2 * chance_below_mode), 0.5)
    right_levels = np.minimum(special.ndtr(-SCORE_GRID) / (2 * (1 - chance_below_mode)), 0.5)
    left = special.stdtrit(degrees, left_levels) / skew
    right = -special.stdtrit(degrees, right_levels) * skew
    return (left + right - mean) / deviation


# Most lines have all the prior's shapes, or all but a few.
@lru_cache(maxsize=32)
def quantile_tables(degrees: tuple[float, ...], skews: tuple[float, ...]) -> tuple[np.ndarray, ...]:
    """The tables of all pairs end to end, and their steps. 0 degrees stand for the normal."""
    pairs = product(degrees, skews)
    tables = np.concatenate([quantile_table(df, skew) if df else SCORE_GRID for df, skew in pairs])
    return tables, np.diff(tables)


@dataclass(frozen=True)
class TailEvidence:
    """What a line's innovations say of its shocks."""

    # (degrees, skew, volatility share, scale), with all priors but those of degrees and skew.
    log_weights: np.ndarray
    scales: np.ndarray  # relative to the innovations' unit
    volatilities: np.ndarray  # next period's, by volatility share

    @property
    def of_shapes(self) -> np.ndarray:
        """The log-likelihood (degrees, skew)."""
        largest = self.log_weights.max(axis=(2, 3), keepdims=True)
        return largest[:, :, 0, 0] + np.log(np.exp(self.log_weights - largest).sum(axis=(2, 3)))

    def weights(self, prior: Prior, from_other_lines: np.ndarray | float = 0.0) -> np.ndarray:
        chances = np.outer(list(prior.degrees.values()), list(prior.skews.values()))
        of_shapes = np.log(chances) + from_other_lines
        return special.softmax(self.log_weights + of_shapes[:, :, None, None])


def _volatilities(innovations: np.ndarray, shares: np.ndarray, per_year: int) -> np.ndarray:
    """The deviation (share, period) if so much of the variance follows the shocks before.

    The last period is the next.
    """
    squares = np.minimum(innovations**2, LARGEST_SQUARE)
    ages = np.arange(len(squares) + 1)[:, None] - np.arange(1, len(squares) + 1)
    memory = 1 - 1 / (1 + VOLATILITY_YEARS * max(per_year, 3))
    weights = np.where(ages >= 0, (1 - memory) * memory ** np.maximum(ages, 0), 0)
    recent = weights @ squares + 1 - weights.sum(axis=1)
    return np.sqrt(1 + np.outer(shares, recent - 1))


def weigh_tails(
    innovations: np.ndarray, annual_deviation: float, per_year: int, prior: Prior
) -> TailEvidence:
    """`annual_deviation` is that of the year's loss ratio if the shocks' scale is 1."""
    count, (mean, spread) = len(innovations), prior.log_deviation
    # The grid covers the posterior of a normal sample's log deviation, and a little more.
    precision = 2 * count + spread**-2
    centre = (mean - np.log(annual_deviation)) * spread**-2 / precision
    log_scales = centre + np.linspace(-1, 1.2, SCALES) * (0.3 + 3 / np.sqrt(precision))
    of_scale = -(((log_scales + np.log(annual_deviation) - mean) / spread) ** 2) / 2
    volatilities = _volatilities(innovations, np.array(list(prior.volatility_shares)), per_year)
    deviations = volatilities[:, None, :-1] * np.exp(log_scales)[:, None]
    of_volatility = np.log(list(prior.volatility_shares.values()))[:, None]

    # The log-likelihood of a two-piece t, on the axes (degrees, skew, share, scale, period).
    degrees = np.array(list(prior.degrees), dtype=np.float32).reshape(-1, 1, 1, 1, 1)
    skews = np.array(list(prior.skews), dtype=np.float32).reshape(-1, 1, 1, 1)
    means, unit, log_peak = _standardisation(degrees, skews)
    raw = (innovations / deviations).astype(np.float32) * unit + means
    stretched = np.maximum(raw / skews, -raw * skews)
    densities = log_peak - (degrees + 1) / 2 * np.log1p(stretched**2 / degrees)
    likelihood = densities.sum(axis=-1, dtype=float) - np.log(deviations).sum(axis=-1)
    log_weights = likelihood + of_volatility + of_scale
    return TailEvidence(log_weights, np.exp(log_scales), volatilities[:, -1])
