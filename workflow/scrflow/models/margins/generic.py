"""Fit, back-test and store any margin model through its protocol alone."""

import json
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.models.margins.history import History
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.past_forecasts import PastForecast, judged, rolling_origins
from scrflow.models.margins.protocol import MarginModel
from scrflow.models.margins.registry import margin_model
from scrflow.models.margins.series import Series, is_constant

# Kendall's tau of fewer says nothing.
MIN_RESIDUALS = 3


@dataclass(frozen=True)
class StoredMargin:
    """`saved` is the model's own description; `code` is a checksum of the package that made it."""

    entity: str
    line: str
    method: str
    origin: Period
    code: str
    saved: Any
    ratios: list[float]
    backtest: list[PastForecast]
    notices: list[Notice]

    def margin(self) -> Margin:
        model = margin_model(self.method).load(self.saved)
        return Margin(self.line, self.origin, self.origin.per_year, model, self.ratios)


def fit_margin(method: str, series: Series, premiums: list[float], horizon: int) -> Margin:
    """`premiums` start with the series, and may run on beyond it."""
    ratios = series.to_pandas(series.ratios)
    model = margin_model(method).fit(ratios, series.to_pandas(premiums), horizon)
    if not isinstance(model, MarginModel):
        raise ScrflowError(
            phrase(
                "The method {method} must have fit, residuals, paths, save and load, and its fit "
                "must return the model. See scrflow.MarginModel.",
                method=method,
            )
        )
    margin = Margin(series.line, series.end, horizon, model, series.ratios)
    residuals = margin.residuals
    # NaN stands for a period without a residual.
    fitting = residuals.ndim == 1 and MIN_RESIDUALS <= len(residuals) <= len(ratios)
    if not fitting or np.isfinite(residuals).sum() < MIN_RESIDUALS or np.isinf(residuals).any():
        raise ScrflowError(
            phrase(
                "{name}: the residuals of {method} must be {minimum} to {count} finite numbers "
                "that end with the last period. Mend that model.",
                name=series.name,
                method=method,
                minimum=MIN_RESIDUALS,
                count=len(ratios),
            )
        )
    return margin


def fit_and_backtest(
    method: str, history: History, code: str, with_backtest: bool = True
) -> StoredMargin:
    """For a study: a year ahead, and with the model's warnings as notices."""
    series, premiums = history.series(), history.premiums
    place = {"entity": series.entity, "line": series.line, "method": method}
    with warnings.catch_warnings(record=True, action="always") as caught:
        margin = _fit_for_study(method, series, premiums)
    notices = [
        warning("margin_warns", "{entity}, line '{line}', {method}: {message}", message=m, **place)
        for m in dict.fromkeys(str(each.message) for each in caught or [] if _matters(each))
    ]
    backtest, refused = _backtest(method, series, premiums) if with_backtest else ([], [])
    if refused:
        notices.append(
            note(
                "backtest_origins_refused",
                "{entity}, line '{line}': {method} cannot be fitted up to {origins}, so its "
                "back-test lacks those origins.",
                origins=refused,
                **place,
            )
        )
    saved = _saved(margin, method)
    stored = StoredMargin(
        series.entity,
        series.line,
        method,
        series.end,
        code,
        saved,
        series.ratios,
        backtest,
        notices,
    )
    _require_same(margin, stored.margin(), method)
    return stored


def _fit_for_study(method: str, series: Series, premiums: list[float]) -> Margin:
    """Libraries refuse a series with a ValueError. It then stops its entity, and no other."""
    try:
        return fit_margin(method, series, premiums, series.per_year)
    except ValueError as error:
        raise ScrflowError(
            phrase(
                "{name} cannot be fitted by {method}: {reason}",
                name=series.name,
                method=method,
                reason=error,
            )
        ) from error


def _matters(caught: warnings.WarningMessage) -> bool:
    """A fit that did not converge does; a change to come in a library does not."""
    return not issubclass(caught.category, DeprecationWarning | FutureWarning)


def _backtest(
    method: str, series: Series, premiums: list[float]
) -> tuple[list[PastForecast], list[Period]]:
    """The forecasts from each origin, and the origins at which the model refused its series."""
    forecasts, refused = [], []
    for seen in rolling_origins(len(series.ratios)):
        past = series.first(seen)
        if is_constant(past.ratios):
            continue
        try:
            with warnings.catch_warnings(action="ignore"):
                margin = _fit_for_study(method, past, premiums)
            forecasts += judged(margin, np.array(series.ratios[seen : seen + series.per_year]))
        except ScrflowError:
            refused.append(past.end)
    return forecasts, refused


def _saved(margin: Margin, method: str) -> Any:
    try:
        return json.loads(json.dumps(margin.model.save(), allow_nan=False))
    except (TypeError, ValueError) as error:
        raise ScrflowError(
            phrase(
                "What {method} saves is not JSON ({reason}). Convert arrays with tolist().",
                method=method,
                reason=error,
            )
        ) from error


def _require_same(fitted: Margin, loaded: Margin, method: str) -> None:
    """The back-test judges the fitted model, but the capital comes from the loaded one."""
    pairs = [(fitted.quantiles(level), loaded.quantiles(level)) for level in (0.5, 0.995)]
    pairs.append((fitted.residuals, loaded.residuals))
    if not all(
        one.shape == other.shape and np.allclose(one, other, equal_nan=True) for one, other in pairs
    ):
        raise ScrflowError(
            phrase(
                "The method {method} gives other paths or residuals after save and load. Save all "
                "that they depend on, and draw no random numbers in paths.",
                method=method,
            )
        )
