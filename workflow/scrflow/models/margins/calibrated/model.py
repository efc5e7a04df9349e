"""The calibrated margin, and an entity's margins as the workflow stores them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from scrflow.core.notices import Notice, note, warn_of
from scrflow.core.periods import Period
from scrflow.core.storage import StoredAsFields
from scrflow.models.margins.calibrated.averaging import MOST_PERIODS, Ensemble, Posterior
from scrflow.models.margins.calibrated.mixture import Mixture
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.past_forecasts import PastForecast, judged, rolling_origins
from scrflow.models.margins.series import Series, is_constant, series_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class CalibratedMargin(StoredAsFields):
    mixture: Mixture
    innovations: list[float]

    @classmethod
    def fit(cls, ratios: "pd.Series", premiums: "pd.Series", horizon: int) -> Self:
        model = fit_calibrated([series_of(ratios)], horizon, evidence=False)
        warn_of(model.notices)
        return cls(model.lines[0].mixture, model.lines[0].residuals)

    @property
    def residuals(self) -> np.ndarray:
        return np.array(self.innovations)

    @property
    def centre(self) -> np.ndarray:
        return np.mean(self.mixture.forecasts, axis=0)

    def paths(self, shocks: np.ndarray, uniforms: np.ndarray) -> np.ndarray:
        return self.mixture.paths(shocks, uniforms)


@dataclass(frozen=True)
class PosteriorSummary:
    differenced: float  # the weight of the candidate models that are differenced
    seasonal: float  # and of those with seasons
    effective_members: float  # the number of equally weighted models that the weights amount to
    sigma: float
    degrees_of_freedom: float
    skew: float


@dataclass(frozen=True)
class CalibratedLine:
    """`steps` lead from one known model to `mixture`, for the bridge."""

    line: str
    origin: Period
    mixture: Mixture
    residuals: list[float]
    steps: dict[str, Mixture]
    summary: PosteriorSummary
    backtest: list[PastForecast]

    def margin(self, step: str | None = None) -> Margin:
        model = CalibratedMargin(self.steps[step] if step else self.mixture, self.residuals)
        return Margin(self.line, self.origin, self.mixture.horizon, model)


@dataclass(frozen=True)
class CalibratedModel:
    entity: str
    lines: list[CalibratedLine]
    notices: list[Notice]


def fit_calibrated(
    series: Sequence[Series], horizon: int, evidence: bool = True
) -> CalibratedModel:
    """The lines share their candidate models. `evidence` adds the bridge and the back-test."""
    longest = max(len(each.ratios) for each in series)
    model = CalibratedModel(series[0].entity, [], [])
    for each in series:
        ensemble = Ensemble(np.array(each.ratios), each.per_year, horizon, longest)
        posterior = ensemble.posterior()
        mixture = posterior.mixture(horizon)
        model.lines.append(
            CalibratedLine(
                line=each.line,
                origin=each.end,
                mixture=mixture,
                residuals=posterior.innovations.tolist(),
                steps=posterior.normal_mixtures(horizon) if evidence else {},
                summary=_summary(posterior, mixture),
                backtest=_backtest(each, ensemble, horizon) if evidence else [],
            )
        )
    if longest > MOST_PERIODS:
        model.notices.append(
            note(
                "history_cut",
                "The calibrated model uses the last {periods} periods of each line.",
                entity=model.entity,
                method="calibrated",
                periods=MOST_PERIODS,
            )
        )
    return model


def _summary(posterior: Posterior, mixture: Mixture) -> PosteriorSummary:
    models, weights = posterior.candidates.models, posterior.weights
    return PosteriorSummary(
        differenced=float(weights @ models.differenced),
        seasonal=float(weights @ (models.seasonal_kind > 0)),
        effective_members=float(1 / (weights @ weights)),
        sigma=float(weights @ posterior.scales),
        degrees_of_freedom=float(np.median(mixture.degrees)),
        skew=float(np.mean(mixture.skews)),
    )


def _backtest(series: Series, ensemble: Ensemble, horizon: int) -> list[PastForecast]:
    values, forecasts = ensemble.values, []
    for seen in rolling_origins(len(values)):
        if not is_constant(values[:seen]):
            model = CalibratedMargin(ensemble.posterior(seen).mixture(horizon), [])
            margin = Margin(series.line, series.end + (seen - len(values)), horizon, model)
            forecasts += judged(margin, values[seen : seen + horizon])
    return forecasts
