"""Maximum-likelihood fits of marginal distributions, and the tables that judge them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize, stats

from scrflow.models.margins.distributions.families import Distribution
from scrflow.studies.common.tables import Row

DESCRIPTIVE_COLUMNS = (
    "entity variable count min median mean max sd skewness kurtosis shapiro_wilk_p"
)
DISTRIBUTION_COLUMNS = (
    "entity variable family first second loglik aic bic ks_statistic ks_p mean chosen"
)
FIT_COLUMNS = (
    "entity variable family value level fitted_value fitted_level density observed_density"
)
MOST_PLOTTED = 200
# Shapiro and Wilk's p-value is not reliable for more.
MOST_TESTED = 5000
MOST_EMPIRICAL = 50_000


@dataclass(frozen=True)
class Fit:
    distribution: Distribution
    loglik: float
    count: int

    @property
    def aic(self) -> float:
        return 4 - 2 * self.loglik

    @property
    def bic(self) -> float:
        return 2 * math.log(self.count) - 2 * self.loglik


def fit_distribution(values: np.ndarray, family: str) -> Fit:
    distribution = Distribution(family, [float(each) for each in _estimate(values, family)])
    return Fit(distribution, float(distribution.law.logpdf(values).sum()), len(values))


def _estimate(values: np.ndarray, family: str) -> tuple[float, float]:
    if family == "normal":
        return values.mean(), values.std()
    if family == "gamma":
        shape, _, scale = stats.gamma.fit(values, floc=0)
        return shape, 1 / scale
    if family == "pareto":
        return _estimate_pareto(values)
    logs = np.log(values)
    if family == "lognormal":
        return logs.mean(), logs.std()
    # Their logarithms are Gumbel and logistic, for which scipy solves the likelihood equations.
    location, spread = (stats.gumbel_l if family == "weibull" else stats.logistic).fit(logs)
    return 1 / spread, math.exp(location)


def _estimate_pareto(values: np.ndarray) -> tuple[float, float]:
    def shape(log_scale: float) -> float:
        return 1 / float(np.log1p(values / math.exp(log_scale)).mean())

    def loss(log_scale: float) -> float:
        best = shape(log_scale)
        return log_scale - math.log(best) + 1 / best

    centre = math.log(np.median(values))
    found = optimize.minimize_scalar(loss, bounds=(centre - 10, centre + 10)).x
    return shape(found), math.exp(found)


def empirical(values: np.ndarray) -> Distribution:
    """A very large sample is stored as the means of equal slices, which keeps its mean."""
    ordered = np.sort(values)
    if len(ordered) > MOST_EMPIRICAL:
        sums = np.interp(
            np.linspace(0, len(ordered), MOST_EMPIRICAL + 1),
            np.arange(len(ordered) + 1),
            np.r_[0, ordered.cumsum()],
        )
        ordered = np.diff(sums) * MOST_EMPIRICAL / len(ordered)
    return Distribution("empirical", ordered.tolist())


def describe(values: np.ndarray) -> Row:
    """Skewness and kurtosis (3 for the normal) are unbiased, as in fitdistrplus::descdist."""
    return {
        "count": len(values),
        "min": values.min(),
        "median": np.median(values),
        "mean": values.mean(),
        "max": values.max(),
        "sd": values.std(ddof=1),
        "skewness": stats.skew(values, bias=False),
        "kurtosis": stats.kurtosis(values, fisher=False, bias=False),
        "shapiro_wilk_p": stats.shapiro(values).pvalue if len(values) <= MOST_TESTED else None,
    }


def fit_rows(
    keys: Row, values: np.ndarray, fits: Sequence[Fit], chosen: str
) -> Iterator[tuple[str, Row]]:
    """The rows of the tables descriptives, distributions and goodness_of_fit for one variable."""
    yield "descriptives", keys | describe(values)
    ordered = np.sort(values)
    ranks = _plotted_ranks(len(values))
    shown = ordered[ranks]
    # Bins of equal width, on a log scale for values that span orders of magnitude.
    space = np.geomspace if ordered[0] > 0 and ordered[-1] > 50 * ordered[0] else np.linspace
    edges = space(ordered[0], ordered[-1], min(int(len(values) ** 0.5) + 2, 31))
    heights = np.histogram(values, edges, density=True)[0][
        np.searchsorted(edges[1:-1], shown, "right")
    ]
    levels = (ranks + 0.5) / len(values)
    for fit in fits:
        family, law = {"family": fit.distribution.family}, fit.distribution.law
        test = stats.kstest(
            ordered, law.cdf, method="asymp" if len(values) > MOST_TESTED else "auto"
        )
        mean = fit.distribution.mean
        yield (
            "distributions",
            keys
            | family
            | {
                "first": fit.distribution.parameters[0],
                "second": fit.distribution.parameters[1],
                "loglik": fit.loglik,
                "aic": fit.aic,
                "bic": fit.bic,
                "ks_statistic": test.statistic,
                "ks_p": test.pvalue,
                "mean": mean if math.isfinite(mean) else None,
                "chosen": fit.distribution.family == chosen,
            },
        )
        for point in zip(
            shown, levels, law.ppf(levels), law.cdf(shown), law.pdf(shown), heights, strict=True
        ):
            yield (
                "goodness_of_fit",
                keys | family | dict(zip(FIT_COLUMNS.split()[3:], point, strict=True)),
            )


def _plotted_ranks(count: int) -> np.ndarray:
    """All of a small sample; of a large one, an even spread and more in both tails."""
    tails = np.geomspace(1, count, MOST_PLOTTED // 4) - 1
    return np.unique(
        np.r_[np.linspace(0, count - 1, MOST_PLOTTED // 2), tails, count - 1 - tails]
        .round()
        .astype(int)
    )
