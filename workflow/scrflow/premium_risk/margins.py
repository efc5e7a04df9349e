"""The margins that each method projects, and their residuals side by side."""

from collections.abc import Sequence

import numpy as np

from scrflow.errors import ScrflowError
from scrflow.timeseries.hybrid import NetworkChoice
from scrflow.timeseries.margin import Margin, hybrid_margin, sarima_margin
from scrflow.timeseries.results import SarimaModel


def method_margins(
    models: Sequence[SarimaModel], networks: Sequence[NetworkChoice], horizon: int | None = None
) -> list[Margin]:
    """One entity's margins: hybrid ones if there are `networks`. The horizon defaults to a year."""
    horizon = horizon or models[0].series.per_year
    if networks:
        margins = [hybrid_margin(*pair, horizon) for pair in zip(models, networks, strict=True)]
    else:
        margins = [sarima_margin(model, horizon) for model in models]
    for model, margin in zip(models, margins, strict=True):
        if margin.origin != margins[0].origin:
            raise ScrflowError(
                f"{model.series.name} is fitted up to {margin.origin} and '{margins[0].line}' "
                "up to "
                f"{margins[0].origin}. Give `holdout` as a number of periods, or set `refit: true`."
            )
    return margins


def common_residuals(margins: Sequence[Margin]) -> np.ndarray:
    """Residuals (period, line) of the periods that all lines have. They end together."""
    periods = min(len(margin.residuals) for margin in margins)
    return np.column_stack([margin.residuals[-periods:] for margin in margins])
