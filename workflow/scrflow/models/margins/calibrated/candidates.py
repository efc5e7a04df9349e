"""A fixed sample of SARIMA models, each as the covariance of a series' past and future.

Nothing here depends on the data, only on its length and frequency, so it is computed once.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dtrtri

# Enough to cover the priors closely, and few enough that a fit takes milliseconds.
MOST_CANDIDATES = 2048
# Long series get fewer candidates, so that their factors stay within this many numbers.
MOST_NUMBERS = 2**26
BATCH_NUMBERS = 2**21
# The variance of the unknown level, in shocks' variances: as good as no knowledge of it.
DIFFUSE = 1e6
# Of the spectrum, from which autocovariances come; the slowest model has long decayed by that lag.
FREQUENCIES = 1024


class TermPrior(NamedTuple):
    """A term is present with this chance, and then uniform between its bounds."""

    chance: float
    low: float
    high: float


# The priors are assumed. They favour few terms, persistent levels, and after a difference the
# negative moving average of exponential smoothing. Each pair is (stationary, differenced).
DIFFERENCED_CHANCE = 0.45
FIRST_PARTIAL = (TermPrior(0.65, -0.3, 0.95), TermPrior(0.5, -0.6, 0.6))
SECOND_PARTIAL = (TermPrior(0.25, -0.7, 0.4), TermPrior(0.15, -0.7, 0.4))
MOVING_AVERAGE = (TermPrior(0.3, -0.6, 0.6), TermPrior(0.9, -0.95, -0.1))
DRIFT = TermPrior(0.2, 0.05, 0.5)
NO_SEASONS, AUTOREGRESSIVE, FIXED_PATTERN, SEASONAL_DIFFERENCE = range(4)
SEASONAL_CHANCES = [0.5, 0.62, 0.82]  # cumulative, of the first three kinds


@dataclass(frozen=True)
class Models:
    """One value for each model. `pattern` and `drift` are deviations, in those of a shock."""

    differenced: np.ndarray
    seasonal_kind: np.ndarray
    ar1: np.ndarray
    ar2: np.ndarray
    ma: np.ndarray
    seasonal_ar: np.ndarray
    seasonal_ma: np.ndarray
    pattern: np.ndarray
    drift: np.ndarray

    @property
    def orders(self) -> np.ndarray:
        """A number that models share if they differ in their coefficients alone."""
        terms = [self.differenced, self.ar1 != 0, self.ar2 != 0, self.ma != 0, self.drift != 0]
        return self.seasonal_kind * 32 + 2 ** np.arange(5) @ np.array(terms)

    def part(self, chosen: slice | np.ndarray) -> "Models":
        return Models(**{name: values[chosen] for name, values in vars(self).items()})


@dataclass(frozen=True)
class Candidates:
    """With L the Cholesky factor of a model's covariance, `whitening` (model, period, period) is
    L⁻¹, and `log_deviations` (model, period) is the logarithm of L's diagonal."""

    models: Models
    whitening: np.ndarray
    log_deviations: np.ndarray


def _spread_points(count: int, dimension: int) -> np.ndarray:
    """Evenly spread points in the unit cube, by steps of the generalised golden ratio."""
    ratio = 2.0
    for _ in range(60):
        ratio = (1 + ratio) ** (1 / (dimension + 1))
    return (0.5 + np.outer(np.arange(1, count + 1), ratio ** -np.arange(1.0, dimension + 1))) % 1


def _optional_term(
    points: np.ndarray, differenced: np.ndarray, prior: tuple[TermPrior, TermPrior]
) -> np.ndarray:
    """0 where the term is absent. `prior` is that of stationary and of differenced models."""
    chance, low, high = np.array(prior)[differenced.astype(int)].T
    return np.where(points < chance, low + (high - low) * points / chance, 0.0)


def sample_prior(count: int, season: int) -> Models:
    trend, seasons, first, second, ma, strength, pattern, drift = _spread_points(count, 8).T
    differenced = trend < DIFFERENCED_CHANCE
    kind = np.searchsorted(SEASONAL_CHANCES, seasons) if season > 1 else np.full(count, NO_SEASONS)
    # Drawn as partial autocorrelations, so that every model is stationary once differenced.
    first_partial = _optional_term(first, differenced, FIRST_PARTIAL)
    second_partial = _optional_term(second, differenced, SECOND_PARTIAL)
    return Models(
        differenced=differenced,
        seasonal_kind=kind,
        ar1=first_partial * (1 - second_partial),
        ar2=second_partial,
        ma=_optional_term(ma, differenced, MOVING_AVERAGE),
        # Uniform on [−0.2, 0.8]: seasons persist far more often than they alternate.
        seasonal_ar=np.where(kind == AUTOREGRESSIVE, strength - 0.2, 0.0),
        # Uniform on [−0.95, −0.3]: a seasonal pattern changes slowly.
        seasonal_ma=np.where(kind == SEASONAL_DIFFERENCE, 0.65 * strength - 0.95, 0.0),
        # Log-uniform on [0.4, 10]: from a pattern lost in the noise to one that dwarfs it.
        pattern=np.where(kind >= FIXED_PATTERN, 0.4 * 25**pattern, 0.0),
        drift=np.where(differenced, _optional_term(drift, differenced, (DRIFT, DRIFT)), 0.0),
    )


def _transfer(models: Models, season: int) -> np.ndarray:
    """The stationary part's response at each frequency."""
    lag = np.exp(-2j * np.pi * np.arange(FREQUENCIES // 2 + 1) / FREQUENCIES)
    moving = (1 + np.outer(models.ma, lag)) * (1 + np.outer(models.seasonal_ma, lag**season))
    regular = 1 - np.outer(models.ar1, lag) - np.outer(models.ar2, lag**2)
    return moving / (regular * (1 - np.outer(models.seasonal_ar, lag**season)))


def _integrate(values: np.ndarray, models: Models, season: int) -> np.ndarray:
    """Undo each model's differences along the second axis, in place."""
    values[models.differenced] = np.cumsum(values[models.differenced], axis=1)
    seasonal = models.seasonal_kind == SEASONAL_DIFFERENCE
    for phase in range(season):
        values[seasonal, phase::season] = np.cumsum(values[seasonal, phase::season], axis=1)
    return values


def psi_weights(models: Models, season: int, horizon: int) -> np.ndarray:
    """The effect of a shock on each later period (model, lag)."""
    return _integrate(np.fft.irfft(_transfer(models, season))[:, :horizon], models, season)


def covariances(models: Models, season: int, length: int) -> np.ndarray:
    """Of a series (model, period, period), in units of a shock's variance."""
    time = np.arange(length)
    lags = np.abs(time[:, None] - time)
    covariance = np.fft.irfft(np.abs(_transfer(models, season)) ** 2)[:, lags]
    covariance = _integrate(
        _integrate(covariance, models, season).transpose(0, 2, 1), models, season
    )
    pattern = np.multiply.outer(models.pattern**2, lags % season == 0)
    return covariance + pattern + np.multiply.outer(models.drift**2, np.outer(time, time)) + DIFFUSE


@lru_cache(maxsize=1)
def candidates_for(season: int, length: int) -> Candidates:
    """Those for a shorter series are the leading block of these."""
    models = sample_prior(min(MOST_CANDIDATES, MOST_NUMBERS // length**2), season)
    count, batch = len(models.ma), max(BATCH_NUMBERS // length**2, 1)
    # Single precision halves the time of a fit, which reads all of it once.
    whitening, logs = np.empty((count, length, length), np.float32), np.empty((count, length))
    for first in range(0, count, batch):
        factors = np.linalg.cholesky(
            covariances(models.part(slice(first, first + batch)), season, length)
        )
        logs[first : first + batch] = np.log(np.diagonal(factors, axis1=1, axis2=2))
        for model, factor in enumerate(factors, start=first):
            whitening[model] = dtrtri(factor, lower=1)[0]
    return Candidates(models, whitening, logs)
