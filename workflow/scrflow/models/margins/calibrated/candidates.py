"""A fixed sample of SARIMA models, each as the covariance of a series' past and future.

Nothing here depends on the data, only on its length and frequency, so it is computed once.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg.lapack import dtrtri

MOST_MEMBERS = 2048
# Long series get fewer members, so that their factors stay within this many numbers.
MOST_NUMBERS = 2**26
BATCH_NUMBERS = 2**21
# The variance of the unknown level, in shocks' variances: as good as no knowledge of it.
DIFFUSE = 1e6
FREQUENCIES = 1024


@dataclass(frozen=True)
class Prior:
    """One value for each member. `pattern` and `drift` are deviations, in those of a shock."""

    differenced: np.ndarray
    seasonal_kind: np.ndarray  # 0 none, 1 autoregressive, 2 fixed, 3 differenced
    ar1: np.ndarray
    ar2: np.ndarray
    ma: np.ndarray
    seasonal_ar: np.ndarray
    seasonal_ma: np.ndarray
    pattern: np.ndarray
    drift: np.ndarray

    @property
    def orders(self) -> np.ndarray:
        """A number that members share if they differ in their coefficients alone."""
        terms = [self.differenced, self.ar1 != 0, self.ar2 != 0, self.ma != 0, self.drift != 0]
        return self.seasonal_kind * 32 + 2 ** np.arange(5) @ np.array(terms)

    def part(self, members: slice | np.ndarray) -> "Prior":
        return Prior(**{name: values[members] for name, values in vars(self).items()})


@dataclass(frozen=True)
class Members:
    """With L the Cholesky factor of a member's covariance: L⁻¹, and the logarithm of L's
    diagonal."""

    prior: Prior
    whitening: np.ndarray
    log_deviations: np.ndarray


def _spread_points(count: int, dimension: int) -> np.ndarray:
    """Evenly spread points in the unit cube, by steps of the generalised golden ratio."""
    ratio = 2.0
    for _ in range(60):
        ratio = (1 + ratio) ** (1 / (dimension + 1))
    return (0.5 + np.outer(np.arange(1, count + 1), ratio ** -np.arange(1.0, dimension + 1))) % 1


def sample_prior(count: int, season: int) -> Prior:
    points = iter(_spread_points(count, 8).T)

    def term(
        chance: np.ndarray | float, low: np.ndarray | float, high: np.ndarray | float
    ) -> np.ndarray:
        """Absent, or with the given chance uniform between its bounds."""
        point = next(points)
        return np.where(point < chance, low + (high - low) * point / chance, 0.0)

    differenced = next(points) < 0.45
    kind = np.searchsorted([0.5, 0.62, 0.82], next(points)) * (season > 1)
    # Partial autocorrelations, so that every member is stationary once differenced.
    first = term(
        np.where(differenced, 0.5, 0.65),
        np.where(differenced, -0.6, -0.3),
        np.where(differenced, 0.6, 0.95),
    )
    second = term(np.where(differenced, 0.15, 0.25), -0.7, 0.4)
    ma = term(
        np.where(differenced, 0.9, 0.3),
        np.where(differenced, -0.95, -0.6),
        np.where(differenced, -0.1, 0.6),
    )
    strength = next(points)
    return Prior(
        differenced=differenced,
        seasonal_kind=kind,
        ar1=first * (1 - second),
        ar2=second,
        ma=ma,
        seasonal_ar=(kind == 1) * (strength - 0.2),
        seasonal_ma=(kind == 3) * (0.65 * strength - 0.95),
        pattern=(kind >= 2) * 0.4 * 25 ** next(points),
        drift=differenced * term(0.2, 0.05, 0.5),
    )


def _transfer(prior: Prior, season: int) -> np.ndarray:
    """The stationary part's response at each frequency."""
    lag = np.exp(-2j * np.pi * np.arange(FREQUENCIES // 2 + 1) / FREQUENCIES)
    moving = (1 + np.outer(prior.ma, lag)) * (1 + np.outer(prior.seasonal_ma, lag**season))
    regular = 1 - np.outer(prior.ar1, lag) - np.outer(prior.ar2, lag**2)
    return moving / (regular * (1 - np.outer(prior.seasonal_ar, lag**season)))


def _integrate(values: np.ndarray, prior: Prior, season: int) -> np.ndarray:
    """Undo each member's differences along the second axis, in place."""
    values[prior.differenced] = np.cumsum(values[prior.differenced], axis=1)
    for phase in range(season):
        own = prior.seasonal_kind == 3
        values[own, phase::season] = np.cumsum(values[own, phase::season], axis=1)
    return values


def psi_weights(prior: Prior, season: int, horizon: int) -> np.ndarray:
    return _integrate(np.fft.irfft(_transfer(prior, season))[:, :horizon], prior, season)


def covariances(prior: Prior, season: int, length: int) -> np.ndarray:
    time = np.arange(length)
    lags = np.abs(time[:, None] - time)
    covariance = np.fft.irfft(np.abs(_transfer(prior, season)) ** 2)[:, lags]
    covariance = _integrate(_integrate(covariance, prior, season).transpose(0, 2, 1), prior, season)
    pattern = np.multiply.outer(prior.pattern**2, lags % season == 0)
    return covariance + pattern + np.multiply.outer(prior.drift**2, np.outer(time, time)) + DIFFUSE


@lru_cache(maxsize=1)
def members_for(season: int, length: int) -> Members:
    """Those for a shorter series are the leading block of these."""
    prior = sample_prior(min(MOST_MEMBERS, MOST_NUMBERS // length**2), season)
    count, batch = len(prior.ma), max(BATCH_NUMBERS // length**2, 1)
    # Single precision halves the time of a fit, which reads all of it once.
    whitening, logs = np.empty((count, length, length), np.float32), np.empty((count, length))
    for first in range(0, count, batch):
        factors = np.linalg.cholesky(
            covariances(prior.part(slice(first, first + batch)), season, length)
        )
        logs[first : first + batch] = np.log(np.diagonal(factors, axis1=1, axis2=2))
        for member, factor in enumerate(factors, start=first):
            whitening[member] = dtrtri(factor, lower=1)[0]
    return Members(prior, whitening, logs)
