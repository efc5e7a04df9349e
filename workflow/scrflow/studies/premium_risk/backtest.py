"""Back-tests by rolling origin. No forecast uses a later period, in fitting or in choosing."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.special import betaincinv

from scrflow.core.tables import columns_of, table_of
from scrflow.models.margins.hybrid.results import NetworkChoice
from scrflow.models.margins.past_forecasts import LEVELS, PastForecast, judged
from scrflow.models.margins.sarima.results import SarimaModel
from scrflow.models.margins.thesis import thesis_margin
from scrflow.studies.premium_risk.tables import BacktestRow, PastForecastRow

QUANTILE_COLUMNS = list(columns_of(PastForecastRow))[-len(LEVELS) :]


def held_out_forecasts(
    method: str, model: SarimaModel, choice: NetworkChoice | None
) -> list[PastForecast]:
    """From each held-out origin, with the choices that the training periods alone made."""
    ratios = np.array(model.series.ratios)
    # Here it was a later, negative ratio that decided against the transformation.
    if model.transform == "boxcox" and ratios[: model.training.periods].min() > 0 >= ratios.min():
        return []
    forecasts = []
    for step, fit in enumerate(model.rolling):
        margin = thesis_margin(method, model.as_of(fit), choice.rolling[step] if choice else None)
        forecasts += judged(margin, ratios[fit.periods : fit.periods + margin.horizon])
    return forecasts


def forecast_rows(
    entity: str, method: str, forecasts: Sequence[PastForecast]
) -> Iterator[PastForecastRow]:
    for each in forecasts:
        place = (entity, method, each.line, str(each.origin), str(each.period))
        yield PastForecastRow(*place, each.observed, each.pit, *each.quantiles)


def pinball_loss(
    observed: np.ndarray, quantiles: np.ndarray, level: float | np.ndarray
) -> np.ndarray:
    return np.maximum(level * (observed - quantiles), (level - 1) * (observed - quantiles))


def exact_interval(breaches: int, count: int) -> tuple[float, float]:
    """Clopper and Pearson's 95% interval for the rate of breaches."""
    low = betaincinv(breaches, count - breaches + 1, 0.025) if breaches else 0
    high = betaincinv(breaches + 1, count - breaches, 0.975) if breaches < count else 1
    return float(low), float(high)


def latest_forecasts(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Each observation once, with the forecast from its last origin."""
    observation = ["entity", "method", "line", "period"]
    return forecasts[
        forecasts["origin"] == forecasts.groupby(observation)["origin"].transform("max")
    ]


def summarise_backtest(forecasts: pd.DataFrame) -> pd.DataFrame:
    """`common_pinball` is on the forecasts that all of an entity's methods made, so it compares."""
    rows = []
    for entity, of_entity in forecasts.infer_objects().groupby("entity"):
        made_by = of_entity.groupby(["line", "origin", "period"])["method"].transform("size")
        is_common = made_by == of_entity["method"].nunique()
        for method, made in of_entity.groupby("method", sort=False):
            once = latest_forecasts(made)
            for level, column in zip(LEVELS, QUANTILE_COLUMNS, strict=True):
                breaches = int((made["observed"] > made[column]).sum())
                losses = pinball_loss(made["observed"], made[column], level)
                counts = (entity, method, level, len(made), breaches)
                rates = exact_interval(breaches, len(made))
                row = (*counts, losses.mean(), *rates, losses[is_common].mean())
                distinct = int((once["observed"] > once[column]).sum())
                interval = exact_interval(distinct, len(once))
                rows.append(BacktestRow(*row, len(once), distinct, *interval))
    return table_of(rows, BacktestRow)
