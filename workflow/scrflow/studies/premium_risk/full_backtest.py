"""The slow back-test: orders and networks are chosen anew at every origin."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.models.margins.hybrid.selection import select_network
from scrflow.models.margins.options import NetworkOptions, SarimaOptions
from scrflow.models.margins.past_forecasts import PastForecast, judged, rolling_origins
from scrflow.models.margins.sarima.selection import select_sarima
from scrflow.models.margins.series import Series, checked_series
from scrflow.models.margins.thesis import thesis_margin
from scrflow.studies.premium_risk.methods import HYBRIDS, TRANSFORMS


def full_backtest(
    series: Series,
    methods: Sequence[str],
    options: Mapping[str, tuple[SarimaOptions, NetworkOptions]],
) -> dict[str, list[PastForecast]]:
    """The forecasts of each of Hasgül's `methods`; `options` are by transformation.

    An origin at which a study would have stopped with an error gives no forecast.
    """
    forecasts: dict[str, list[PastForecast]] = {m: [] for m in methods if m in TRANSFORMS}
    horizon, ratios = series.per_year, np.array(series.ratios)
    for seen in rolling_origins(len(ratios)):
        for transform, (for_sarima, for_network) in options.items():
            try:
                past = checked_series(series.entity, series.line, series.start, ratios[:seen])
                model = select_sarima(past, horizon, replace(for_sarima, refit=True))
                for method in forecasts:
                    if TRANSFORMS[method] != transform:
                        continue
                    choice = select_network(model, for_network) if method in HYBRIDS else None
                    margin = thesis_margin(method, model, choice.network if choice else None)
                    forecasts[method] += judged(margin, ratios[seen : seen + horizon])
            except ScrflowError as error:
                print(f"No forecast from {series.start + (seen - 1)}: {error}")
    return forecasts
