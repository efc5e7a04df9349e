"""The slow back-test: orders and networks are chosen anew at every origin."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.models.margins.hybrid.selection import select_network
from scrflow.models.margins.past_forecasts import PastForecast, judged, rolling_origins
from scrflow.models.margins.sarima.margin import hybrid_margin, sarima_margin
from scrflow.models.margins.sarima.selection import select_sarima
from scrflow.models.margins.series import Series, checked_series
from scrflow.studies.premium_risk.methods import HYBRIDS, TRANSFORMS


def full_backtest(series: Series, settings: Mapping[str, Any]) -> dict[str, list[PastForecast]]:
    """By method. An origin at which a study would have stopped with an error gives no forecast."""
    forecasts: dict[str, list[PastForecast]] = {method: [] for method in settings["methods"]}
    horizon, ratios = series.per_year, np.array(series.ratios)
    for seen in rolling_origins(len(ratios)):
        for transform, options in settings["transforms"].items():
            try:
                past = checked_series(series.entity, series.line, series.start, ratios[:seen])
                model = select_sarima(past, horizon=horizon, **options["sarima"] | {"refit": True})
                for method in (m for m in forecasts if TRANSFORMS[m] == transform):
                    margin = sarima_margin(model, horizon)
                    if method in HYBRIDS:
                        margin = hybrid_margin(
                            model, select_network(model, **options["network"]).network, horizon
                        )
                    forecasts[method] += judged(margin, ratios[seen : seen + horizon])
            except ScrflowError as error:
                print(f"No forecast from {series.start + (seen - 1)}: {error}")
    return forecasts
