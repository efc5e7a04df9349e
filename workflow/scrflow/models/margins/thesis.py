"""The margins of Hasgül (2023): SARIMA, and its hybrids with a network. All have normal shocks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np
from scipy.special import ndtr, ndtri

from scrflow.core.notices import warn_of
from scrflow.core.storage import StoredAsFields
from scrflow.models.margins.hybrid.nnar import Network
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.options import NetworkOptions, SarimaOptions
from scrflow.models.margins.sarima.boxcox import BoxCox, to_ratios
from scrflow.models.margins.sarima.results import SarimaModel
from scrflow.models.margins.series import series_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class SarimaMargin(StoredAsFields):
    """A fresh shock each period, passed on through the model's own recursion."""

    transform: ClassVar[str] = "none"

    forecast: list[float]  # on the modelled scale
    loadings: list[list[float]]  # [period ahead][shock]: the effect of a standard normal shock
    innovations: list[float]
    boxcox: BoxCox | None = None

    @classmethod
    def fit(cls, ratios: "pd.Series", premiums: "pd.Series", horizon: int) -> Self:
        return cls.of(cls._select_sarima(ratios, horizon), None, horizon)

    @classmethod
    def _select_sarima(cls, ratios: "pd.Series", horizon: int) -> SarimaModel:
        # Seconds of imports that a simulation does without.
        from scrflow.models.margins.sarima.selection import select_sarima

        options = SarimaOptions(transform=cls.transform)
        model = select_sarima(series_of(ratios), horizon, options)
        warn_of(model.notices)
        return model

    @classmethod
    def of(cls, model: SarimaModel, network: Network | None, horizon: int) -> Self:
        fit = model.final
        persistence = np.array(fit.persistence)[:horizon, :horizon]
        loadings = persistence * np.std(fit.residuals, ddof=1)
        return cls(fit.forecast[:horizon], loadings.tolist(), fit.residuals, model.boxcox)

    @property
    def residuals(self) -> np.ndarray:
        return np.array(self.innovations)

    @property
    def shock_count(self) -> int:
        return len(self.loadings[0])

    def paths(self, shocks: np.ndarray, uniforms: np.ndarray) -> np.ndarray:
        """The parameters are taken as known, so `uniforms` are not used."""
        moves = shocks[:, : self.shock_count] @ np.array(self.loadings).T
        return to_ratios(self.forecast + moves, self.boxcox)

    @property
    def deviations(self) -> np.ndarray:
        return np.sqrt(np.square(self.loadings).sum(axis=1))

    def quantiles(self, level: float) -> np.ndarray:
        return to_ratios(self.forecast + ndtri(level) * self.deviations, self.boxcox)

    def levels_of(self, ratios: np.ndarray) -> np.ndarray:
        values = self.boxcox.apply(np.maximum(ratios, 1e-12)) if self.boxcox else ratios
        return ndtr((values - self.forecast[: len(ratios)]) / self.deviations[: len(ratios)])

    def probability_at_ceiling(self) -> float:
        """The largest chance, over the periods ahead, that the back-transform is capped."""
        if not self.boxcox:
            return 0.0
        ceiling = self.boxcox.apply(self.boxcox.ceiling)
        return float(ndtr((np.array(self.forecast) - ceiling) / self.deviations).max())


@dataclass(frozen=True)
class HybridMargin(SarimaMargin):
    """Hasgül's Algorithm 5: one draw of the residual serves all periods ahead."""

    # The loadings with a fresh shock each period, passed on by SARIMA's recursion.
    fresh_loadings: list[list[float]] | None = None

    @classmethod
    def fit(cls, ratios: "pd.Series", premiums: "pd.Series", horizon: int) -> Self:
        from scrflow.models.margins.hybrid.selection import select_network

        model = cls._select_sarima(ratios, horizon)
        choice = select_network(model, NetworkOptions())
        warn_of(choice.notices)
        return cls.of(model, choice.network, horizon)

    @classmethod
    def of(cls, model: SarimaModel, network: Network | None, horizon: int) -> Self:
        """Without a network it is SARIMA's forecast, still with one shock."""
        residuals = np.array(model.final.residuals)
        forecast = np.array(model.final.forecast[:horizon])
        if network:
            forecast = forecast + network.forecast(residuals, horizon)
            explained = network.fitted(residuals)
            residuals = residuals[-len(explained) :] - explained
        deviation = float(residuals.std(ddof=1))
        fresh = np.array(model.final.persistence)[:horizon, :horizon] * deviation
        loadings = [[deviation]] * horizon
        return cls(forecast.tolist(), loadings, residuals.tolist(), model.boxcox, fresh.tolist())


class BoxCoxHybridMargin(HybridMargin):
    transform = "boxcox"


def with_fresh_shocks(margins: Sequence[Margin]) -> list[Margin]:
    """For a year's total, in which a hybrid's single shock would count once for every period."""

    def refreshed(margin: Margin) -> Margin:
        model = margin.model
        if isinstance(model, HybridMargin) and model.fresh_loadings:
            return replace(margin, model=replace(model, loadings=model.fresh_loadings))
        return margin

    return [refreshed(margin) for margin in margins]


def thesis_margin(method: str, model: SarimaModel, network: Network | None) -> Margin:
    """For the year ahead, from the stages of the fit, which the workflow stores one by one."""
    kind = SarimaMargin if method == "sarima" else HybridMargin
    origin, horizon = model.series.start + (model.final.periods - 1), model.series.per_year
    seen = model.series.ratios[: model.final.periods]
    return Margin(model.series.line, origin, horizon, kind.of(model, network, horizon), seen)
