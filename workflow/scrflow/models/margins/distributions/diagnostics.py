"""Statistics of a sample, and how well a distribution fits it."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from scrflow.models.margins.distributions.families import Distribution

# Shapiro and Wilk's p-value is not reliable for a larger sample.
LARGE_SAMPLE = 5000
# Limits that keep a figure legible and its table small.
MAX_POINTS, MAX_BINS = 200, 30


@dataclass(frozen=True)
class Description:
    """Skewness and kurtosis (3 for the normal) are unbiased, as in fitdistrplus::descdist."""

    count: int
    min: float
    median: float
    mean: float
    max: float
    sd: float
    skewness: float
    kurtosis: float
    shapiro_wilk_p: float | None


@dataclass(frozen=True)
class FitPoint:
    """An observation in the density, distribution, Q-Q and P-P plots.

    `level` is its plotting position, and `fitted_value` the fitted quantile at that level.
    `fitted_level` and `density` are the fitted distribution function and density at `value`.
    """

    value: float
    level: float
    fitted_value: float
    fitted_level: float
    density: float
    observed_density: float


def describe(values: np.ndarray) -> Description:
    return Description(
        count=len(values),
        min=values.min(),
        median=np.median(values),
        mean=values.mean(),
        max=values.max(),
        sd=values.std(ddof=1),
        skewness=stats.skew(values, bias=False),
        kurtosis=stats.kurtosis(values, fisher=False, bias=False),
        shapiro_wilk_p=stats.shapiro(values).pvalue if len(values) <= LARGE_SAMPLE else None,
    )


def kolmogorov_smirnov(values: np.ndarray, distribution: Distribution) -> tuple[float, float]:
    """The test's statistic and p-value, which takes the parameters as known."""
    method = "asymp" if len(values) > LARGE_SAMPLE else "auto"
    test = stats.kstest(values, distribution.scipy.cdf, method=method)
    return test.statistic, test.pvalue


def needs_log_scale(values: np.ndarray) -> bool:
    """Whether the values are positive and span more than a factor of 50."""
    return 0 < 50 * values.min() < values.max()


def fit_points(ordered: np.ndarray, distribution: Distribution) -> list[FitPoint]:
    """At most MAX_POINTS observations of a sorted sample, each beside the distribution."""
    ranks = _plotted_ranks(len(ordered))
    values, levels = ordered[ranks], (ranks + 0.5) / len(ordered)
    spacing = np.geomspace if needs_log_scale(ordered) else np.linspace
    bins = min(int(len(ordered) ** 0.5) + 1, MAX_BINS)
    edges = spacing(ordered[0], ordered[-1], bins + 1)
    histogram, _ = np.histogram(ordered, edges, density=True)
    heights = histogram[np.searchsorted(edges[1:-1], values, "right")]
    fitted = distribution.scipy
    columns = values, levels, fitted.ppf(levels), fitted.cdf(values), fitted.pdf(values), heights
    return [FitPoint(*point) for point in zip(*columns, strict=True)]


def _plotted_ranks(count: int) -> np.ndarray:
    """All of a small sample; of a large one, an even spread and more in both tails."""
    evenly = np.linspace(0, count - 1, MAX_POINTS // 2)
    lower_tail = np.geomspace(1, count, MAX_POINTS // 4) - 1
    return np.unique(np.r_[evenly, lower_tail, count - 1 - lower_tail].round().astype(int))
