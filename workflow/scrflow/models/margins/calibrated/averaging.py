"""Weigh the members by a series, and turn them into its forecast from any origin."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, softmax

from scrflow.models.margins.calibrated.candidates import Members, members_for, psi_weights
from scrflow.models.margins.calibrated.margin import Mixture
from scrflow.models.margins.calibrated.tails import shapes, weigh_tails

# A longer history is cut to its end: the factors grow with the square of its length.
MOST_PERIODS = 240
KEPT_MODELS, KEPT_LAWS = 128, 256


@dataclass(frozen=True)
class Posterior:
    """The members after the first `periods` values of a series."""

    members: Members
    season: int
    values: np.ndarray
    weights: np.ndarray
    scales: np.ndarray
    innovations: np.ndarray  # standardised, and averaged over the members

    def _forecasts(self, chosen: np.ndarray, horizon: int) -> tuple[np.ndarray, np.ndarray]:
        """The means, and the effects of the future's standard shocks."""
        seen, first = len(self.values), self.values[0]
        rows = self.members.whitening[chosen, seen : seen + horizon].astype(float)
        loadings = np.tril(np.linalg.inv(rows[:, :, seen : seen + horizon]))
        means = first - np.einsum("mhk,mk->mh", loadings, rows[:, :, :seen] @ (self.values - first))
        return means, loadings * self.scales[chosen, None, None]

    def mixture(self, horizon: int) -> Mixture:
        means, loadings = self._forecasts(_systematic(self.weights, KEPT_MODELS), horizon)
        weights, scales = weigh_tails(self.innovations, self.season)
        shape, rule, scale = np.unravel_index(
            _systematic(weights.ravel(), KEPT_LAWS), weights.shape
        )
        laws = np.column_stack(
            [shapes().degrees[shape], shapes().skews[shape], scales[rule, scale]]
        )
        return _ordered(means, loadings, laws)

    def normal_mixtures(self, horizon: int) -> dict[str, Mixture]:
        """Steps towards `mixture`: uncertain orders with known parameters, then unknown ones."""
        chosen, prior = _systematic(self.weights, KEPT_MODELS), self.members.prior
        orders = prior.orders
        best = np.array(
            [np.argmax(np.where(orders == orders[m], self.weights, -1)) for m in chosen]
        )
        ahead, psi = np.arange(horizon), psi_weights(prior.part(best), self.season, horizon)
        known = np.tril(psi[:, np.abs(ahead[:, None] - ahead)]) * self.scales[best, None, None]
        half = len(self.innovations) / 2
        scales = np.sqrt(half / gammaincinv(half, (np.arange(KEPT_LAWS) + 0.5) / KEPT_LAWS))
        return {
            "model": _ordered(self._forecasts(best, horizon)[0], known, np.array([[0, 1, 1.0]])),
            "parameter": _ordered(
                *self._forecasts(chosen, horizon),
                np.column_stack([0 * scales, 1 + 0 * scales, scales]),
            ),
        }


def _ordered(means: np.ndarray, loadings: np.ndarray, laws: np.ndarray) -> Mixture:
    """Neighbouring uniforms then pick similar outcomes, which Sobol points reward."""
    models = np.argsort(means.sum(axis=1), kind="stable")
    laws = laws[np.argsort(laws[:, 2], kind="stable")]
    return Mixture(means[models].tolist(), loadings[models].tolist(), *laws.T.tolist())


def _systematic(weights: np.ndarray, count: int) -> np.ndarray:
    """Equally likely picks that stand for the weights, without chance."""
    order = np.argsort(weights, kind="stable")
    return order[np.searchsorted(np.cumsum(weights[order]), (np.arange(count) + 0.5) / count)]


class Ensemble:
    """A series under all members. One product gives the innovations for every origin."""

    def __init__(self, ratios: np.ndarray, season: int, horizon: int, longest: int = 0) -> None:
        """Series that give the same `longest` length share their members."""
        self.values, self.season = ratios[-MOST_PERIODS:], season
        self.members = members_for(season, min(max(longest, len(ratios)), MOST_PERIODS) + horizon)
        count, length, _ = self.members.whitening.shape
        # The level is diffuse, so taking off the first value changes nothing but the rounding.
        padded = np.zeros(length, np.float32)
        padded[: len(self.values)] = self.values - self.values[0]
        self.innovations = (self.members.whitening.reshape(-1, length) @ padded).reshape(
            count, length
        )

    def posterior(self, periods: int | None = None) -> Posterior:
        """All members are scored on the same periods: all but the first, which sets the level."""
        seen = periods or len(self.values)
        innovations = self.innovations[:, 1:seen].astype(float)
        scales = np.sqrt(np.einsum("mt,mt->m", innovations, innovations) / (seen - 1))
        weights = softmax(
            -self.members.log_deviations[:, 1:seen].sum(axis=1) - (seen - 1) * np.log(scales)
        )
        mean = (weights / scales) @ innovations
        return Posterior(
            self.members,
            self.season,
            self.values[:seen],
            weights,
            scales,
            mean / np.sqrt(np.mean(mean**2)),
        )
