"""An entity's calibrated margins as the pipeline stores them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scrflow.core.notices import Notice, note
from scrflow.core.periods import Period
from scrflow.models.margins.calibrated.averaging import MOST_PERIODS, Ensemble, Posterior
from scrflow.models.margins.calibrated.margin import CalibratedMargin, Mixture
from scrflow.models.margins.past_forecasts import PastForecast, judged, rolling_origins
from scrflow.models.margins.series import Series, is_constant


@dataclass(frozen=True)
class CalibratedLine:
    """`steps` lead from one known model to `mixture`; `summary` describes the posterior."""

    line: str
    origin: Period
    mixture: Mixture
    residuals: list[float]
    steps: dict[str, Mixture]
    summary: dict[str, float]
    backtest: list[PastForecast]

    def margin(self, step: str | None = None) -> CalibratedMargin:
        mixture = self.steps[step] if step else self.mixture
        return CalibratedMargin(self.line, self.origin, mixture, np.array(self.residuals))


@dataclass(frozen=True)
class CalibratedModel:
    entity: str
    lines: list[CalibratedLine]
    notices: list[Notice]


def fit_calibrated(
    series: Sequence[Series], horizon: int, evidence: bool = True
) -> CalibratedModel:
    """With `evidence`, also the steps of the bridge and the back-test."""
    longest, lines = max(len(each.ratios) for each in series), []
    for each in series:
        ensemble = Ensemble(np.array(each.ratios), each.per_year, horizon, longest)
        posterior = ensemble.posterior()
        mixture = posterior.mixture(horizon)
        lines.append(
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
    cut = [note(f"The calibrated model uses the last {MOST_PERIODS} periods of each line.")]
    return CalibratedModel(series[0].entity, lines, cut * (longest > MOST_PERIODS))


def _summary(posterior: Posterior, mixture: Mixture) -> dict[str, float]:
    prior, weights = posterior.members.prior, posterior.weights
    return {
        "differenced": float(weights @ prior.differenced),
        "seasonal": float(weights @ (prior.seasonal_kind > 0)),
        "effective_members": float(1 / (weights @ weights)),
        "sigma": float(weights @ posterior.scales),
        "degrees_of_freedom": float(np.median(mixture.degrees)),
        "skew": float(np.mean(mixture.skews)),
    }


def _backtest(series: Series, ensemble: Ensemble, horizon: int) -> list[PastForecast]:
    values, forecasts = ensemble.values, []
    for seen in rolling_origins(len(values)):
        if not is_constant(values[:seen]):
            origin = series.end + (seen - len(values))
            margin = CalibratedMargin(
                series.line, origin, ensemble.posterior(seen).mixture(horizon), values[:0]
            )
            forecasts += judged(margin, values[seen : seen + horizon])
    return forecasts
