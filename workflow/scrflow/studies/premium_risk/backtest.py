"""Back-tests by rolling origin. No forecast uses a later period, in fitting or in choosing."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import betaincinv

from scrflow.models.margins.hybrid.results import NetworkChoice
from scrflow.models.margins.past_forecasts import LEVELS, PastForecast, judged
from scrflow.models.margins.sarima.margin import hybrid_margin, sarima_margin
from scrflow.models.margins.sarima.results import SarimaModel
from scrflow.studies.common.tables import Row

QUANTILE_COLUMNS = [f"p{level:g}".replace("0.", "").ljust(3, "0") for level in LEVELS]
FORECAST_COLUMNS = f"entity method line origin period observed pit {' '.join(QUANTILE_COLUMNS)}"
SUMMARY_COLUMNS = "entity method level forecasts breaches pinball rate_low rate_high common_pinball"


def held_out_forecasts(model: SarimaModel, choice: NetworkChoice | None) -> list[PastForecast]:
    """From each held-out origin, with the choices that the training periods alone made."""
    ratios = np.array(model.series.ratios)
    horizon = model.series.per_year
    training = model.training.periods
    # Here it was a later, negative ratio that decided against the transformation.
    if model.transform == "boxcox" and ratios[:training].min() > 0 >= ratios.min():
        return []
    forecasts = []
    for step, fit in enumerate(model.rolling):
        then = model.as_of(fit)
        margin = (
            hybrid_margin(then, choice.rolling[step], horizon)
            if choice
            else sarima_margin(then, horizon)
        )
        forecasts += judged(margin, ratios[fit.periods : fit.periods + horizon])
    return forecasts


def forecast_rows(entity: str, method: str, forecasts: Sequence[PastForecast]) -> Iterator[Row]:
    for each in forecasts:
        values = (
            entity,
            method,
            each.line,
            str(each.origin),
            str(each.period),
            each.observed,
            each.pit,
        )
        yield dict(zip(FORECAST_COLUMNS.split(), (*values, *each.quantiles), strict=True))


def pinball_loss(observed: Any, quantiles: Any, level: float) -> Any:
    return np.maximum(level * (observed - quantiles), (level - 1) * (observed - quantiles))


def exact_interval(breaches: int, count: int) -> Mapping[str, float]:
    """Clopper and Pearson's 95% interval for the rate of breaches."""
    return {
        "rate_low": float(betaincinv(breaches, count - breaches + 1, 0.025)) if breaches else 0.0,
        "rate_high": float(betaincinv(breaches + 1, count - breaches, 0.975))
        if breaches < count
        else 1.0,
    }


def summarise_backtest(forecasts: pd.DataFrame) -> pd.DataFrame:
    """`common_pinball` is on the forecasts that all of an entity's methods made, so it compares."""
    rows = []
    for entity, own in forecasts.infer_objects().groupby("entity"):
        common = (
            own.groupby(["line", "origin", "period"])["method"].transform("size")
            == own["method"].nunique()
        )
        for method, made in own.groupby("method", sort=False):
            for level, column in zip(LEVELS, QUANTILE_COLUMNS, strict=True):
                breaches = int((made["observed"] > made[column]).sum())
                losses = pinball_loss(made["observed"], made[column], level)
                counts = {"level": level, "forecasts": len(made), "breaches": breaches}
                scores = {"pinball": losses.mean(), "common_pinball": losses[common].mean()}
                rows.append(
                    {
                        "entity": entity,
                        "method": method,
                        **counts,
                        **scores,
                        **exact_interval(breaches, len(made)),
                    }
                )
    return pd.DataFrame(rows, columns=SUMMARY_COLUMNS.split())
