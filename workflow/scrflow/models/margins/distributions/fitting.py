"""Maximum-likelihood fits of marginal distributions."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, stats

from scrflow.models.margins.distributions.families import Distribution

# Keeps a stored model small.
MAX_EMPIRICAL = 50_000


@dataclass(frozen=True)
class Fit:
    """A distribution fitted to `count` values. Every family has two parameters."""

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
    return Fit(distribution, float(distribution.scipy.logpdf(values).sum()), len(values))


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
    """Shape and scale, by the profile likelihood of the scale."""

    def shape(log_scale: float) -> float:
        return 1 / float(np.log1p(values / math.exp(log_scale)).mean())

    def negative_loglik(log_scale: float) -> float:
        best = shape(log_scale)
        return log_scale - math.log(best) + 1 / best

    # Bounded, since for a light tail the likelihood keeps rising with the scale.
    centre = math.log(np.median(values))
    found = optimize.minimize_scalar(negative_loglik, bounds=(centre - 10, centre + 10)).x
    return shape(found), math.exp(found)


def empirical(values: np.ndarray) -> Distribution:
    """A very large sample is stored as the means of equal slices, which keeps its mean."""
    ordered = np.sort(values)
    if len(ordered) > MAX_EMPIRICAL:
        edges = np.linspace(0, len(ordered), MAX_EMPIRICAL + 1)
        sums = np.interp(edges, np.arange(len(ordered) + 1), np.r_[0, ordered.cumsum()])
        ordered = np.diff(sums) * MAX_EMPIRICAL / len(ordered)
    return Distribution("empirical", ordered.tolist())
