"""A line's projection: a forecast, and how normal shocks move it."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from scrflow.core.periods import Period
from scrflow.models.margins.hybrid.nnar import Network
from scrflow.models.margins.sarima.boxcox import BoxCox, to_ratios
from scrflow.models.margins.sarima.results import SarimaModel


@dataclass(frozen=True)
class Margin:
    line: str
    origin: Period  # the last period that the model has seen
    forecast: np.ndarray
    loadings: np.ndarray  # (period ahead, shock): the effect of each standard normal shock
    residuals: np.ndarray  # they end at the origin
    boxcox: BoxCox | None = None

    @property
    def shock_count(self) -> int:
        return self.loadings.shape[1]

    @property
    def centre(self) -> np.ndarray:
        return to_ratios(self.forecast, self.boxcox)

    def ratios(self, shocks: np.ndarray, picks: np.ndarray) -> np.ndarray:
        """There is one model and one law of the shocks, so nothing is picked."""
        return to_ratios(self.forecast + shocks @ self.loadings.T, self.boxcox)

    @property
    def deviations(self) -> np.ndarray:
        return np.sqrt((self.loadings**2).sum(axis=1))

    def quantiles(self, level: float) -> np.ndarray:
        return to_ratios(self.forecast + ndtri(level) * self.deviations, self.boxcox)

    def levels_of(self, ratios: np.ndarray) -> np.ndarray:
        values = self.boxcox.apply(np.maximum(ratios, 1e-12)) if self.boxcox else ratios
        return ndtr((values - self.forecast[: len(ratios)]) / self.deviations[: len(ratios)])

    def probability_at_ceiling(self) -> float:
        """The largest chance, over the periods ahead, that the back-transform is capped."""
        if not self.boxcox:
            return 0.0
        edge = self.boxcox.apply(self.boxcox.ceiling)
        return float(ndtr((self.forecast - edge) / self.deviations).max())


def sarima_margin(model: SarimaModel, horizon: int) -> Margin:
    """A fresh shock each period, passed on through the model's own recursion."""
    fit = model.final
    persistence = np.array(fit.persistence)[:horizon, :horizon]
    return _margin(model, np.array(fit.forecast[:horizon]), persistence, np.array(fit.residuals))


def hybrid_margin(model: SarimaModel, network: Network | None, horizon: int) -> Margin:
    """Hasgül's Algorithm 5: one draw of the residual serves all periods ahead."""
    residuals, forecast = np.array(model.final.residuals), np.array(model.final.forecast[:horizon])
    if network:
        forecast = forecast + network.forecast(residuals, horizon)
        explained = network.fitted(residuals)
        residuals = residuals[-len(explained) :] - explained
    return _margin(model, forecast, np.ones((horizon, 1)), residuals)


def _margin(
    model: SarimaModel, forecast: np.ndarray, persistence: np.ndarray, residuals: np.ndarray
) -> Margin:
    return Margin(
        line=model.series.line,
        origin=model.series.start + (model.final.periods - 1),
        forecast=forecast,
        loadings=persistence * residuals.std(ddof=1),
        residuals=residuals,
        boxcox=model.boxcox,
    )
