"""Weigh the candidates by a series, and turn them into its forecast from any origin."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, softmax

from scrflow.models.margins.calibrated.candidates import Candidates, candidates_for, psi_weights
from scrflow.models.margins.calibrated.mixture import Mixture
from scrflow.models.margins.calibrated.tails import shapes, weigh_tails

# A longer history is cut to its end: the factors grow with the square of its length.
MOST_PERIODS = 240
# How many equally likely models and shock distributions stand for the posterior.
KEPT_MODELS, KEPT_DISTRIBUTIONS = 128, 256


@dataclass(frozen=True)
class Posterior:
    """The candidate models with their weights and deviations, given `values`."""

    candidates: Candidates
    season: int
    values: np.ndarray
    weights: np.ndarray
    scales: np.ndarray
    innovations: np.ndarray  # standardised, and averaged over the candidates

    def _forecasts(self, chosen: np.ndarray, horizon: int) -> tuple[np.ndarray, np.ndarray]:
        """The means (model, period ahead), and the effects (model, period ahead, shock)."""
        seen, first = len(self.values), self.values[0]
        rows = self.candidates.whitening[chosen, seen : seen + horizon].astype(float)
        loadings = np.tril(np.linalg.inv(rows[:, :, seen : seen + horizon]))
        means = first - np.einsum("mhk,mk->mh", loadings, rows[:, :, :seen] @ (self.values - first))
        return means, loadings * self.scales[chosen, None, None]

    def mixture(self, horizon: int) -> Mixture:
        means, loadings = self._forecasts(_resample(self.weights, KEPT_MODELS), horizon)
        weights, scales = weigh_tails(self.innovations, self.season)
        kept = _resample(weights.ravel(), KEPT_DISTRIBUTIONS)
        shape, rule, scale = np.unravel_index(kept, weights.shape)
        degrees, skews = shapes().degrees[shape], shapes().skews[shape]
        return _ordered(means, loadings, degrees, skews, scales[rule, scale])

    def normal_mixtures(self, horizon: int) -> dict[str, Mixture]:
        """Steps towards `mixture`: uncertain orders with known parameters, then unknown ones."""
        chosen, models = _resample(self.weights, KEPT_MODELS), self.candidates.models
        # In place of each model, the likeliest one of the same orders.
        orders = models.orders
        best = np.array(
            [np.argmax(np.where(orders == o, self.weights, -1)) for o in orders[chosen]]
        )
        ahead, psi = np.arange(horizon), psi_weights(models.part(best), self.season, horizon)
        loadings = np.tril(psi[:, np.abs(ahead[:, None] - ahead)]) * self.scales[best, None, None]
        # Evenly spaced quantiles of the posterior of a normal deviation.
        half, count = len(self.innovations) / 2, KEPT_DISTRIBUTIONS
        scales = np.sqrt(half / gammaincinv(half, (np.arange(count) + 0.5) / count))
        return {
            "model": _normal(self._forecasts(best, horizon)[0], loadings, np.ones(1)),
            "parameter": _normal(*self._forecasts(chosen, horizon), scales),
        }


def _normal(means: np.ndarray, loadings: np.ndarray, scales: np.ndarray) -> Mixture:
    return _ordered(means, loadings, np.zeros_like(scales), np.ones_like(scales), scales)


def _ordered(
    means: np.ndarray,
    loadings: np.ndarray,
    degrees: np.ndarray,
    skews: np.ndarray,
    scales: np.ndarray,
) -> Mixture:
    """Sorted, so that neighbouring uniforms select similar outcomes, which suits Sobol points."""
    models = np.argsort(means.sum(axis=1), kind="stable")
    by_scale = np.argsort(scales, kind="stable")
    distributions = (values[by_scale].tolist() for values in (degrees, skews, scales))
    return Mixture(means[models].tolist(), loadings[models].tolist(), *distributions)


def _resample(weights: np.ndarray, count: int) -> np.ndarray:
    """Systematic resampling: equally likely indices that stand for the weights, with no seed."""
    order = np.argsort(weights, kind="stable")
    return order[np.searchsorted(np.cumsum(weights[order]), (np.arange(count) + 0.5) / count)]


class Ensemble:
    """A series under all candidates. One product gives the innovations for every origin."""

    def __init__(self, ratios: np.ndarray, season: int, horizon: int, longest: int = 0) -> None:
        """Series that give the same `longest` length share their candidates."""
        self.values, self.season = ratios[-MOST_PERIODS:], season
        periods = min(max(longest, len(ratios)), MOST_PERIODS)
        self.candidates = candidates_for(season, periods + horizon)
        count, length, _ = self.candidates.whitening.shape
        # The level is diffuse, so taking off the first value changes nothing but the rounding.
        padded = np.zeros(length, np.float32)
        padded[: len(self.values)] = self.values - self.values[0]
        stacked = self.candidates.whitening.reshape(-1, length)
        self.innovations = (stacked @ padded).reshape(count, length)

    def posterior(self, periods: int | None = None) -> Posterior:
        """Every model is scored on all periods but the first, which sets the level."""
        seen = periods or len(self.values)
        innovations = self.innovations[:, 1:seen].astype(float)
        scales = np.sqrt(np.einsum("mt,mt->m", innovations, innovations) / (seen - 1))
        weights = softmax(
            -self.candidates.log_deviations[:, 1:seen].sum(axis=1) - (seen - 1) * np.log(scales)
        )
        mean = (weights / scales) @ innovations
        standardised = mean / np.sqrt(np.mean(mean**2))
        values = self.values[:seen]
        return Posterior(self.candidates, self.season, values, weights, scales, standardised)
