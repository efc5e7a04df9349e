"""How often the truth exceeds each method's 99.5%, on synthetic markets whose truth is known."""

import warnings

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowWarning
from scrflow.core.tables import Row, table_of
from scrflow.models.risk.measures import SOLVENCY_LEVEL
from scrflow.studies.premium_risk.forecast import forecast_loss_ratios
from scrflow.validation.worlds import WORLDS, draw_world


class PanelRow(Row):
    world: str
    method: str
    seed: int
    exceedance: float
    capital_ratio: float


def measure_truth(world: str, method: str, seeds: range, draws: int, futures: int) -> pd.DataFrame:
    """For each panel: the true chance that the year's total exceeds the estimated quantile, and
    the estimated capital over the true one."""
    rows = []
    for seed in seeds:
        market = draw_world(world, seed, futures)
        with warnings.catch_warnings(action="ignore", category=ScrflowWarning):
            paths = forecast_loss_ratios(
                market.ratios,
                method=method,
                horizon=WORLDS[world].per_year,
                draws=draws,
                seed=seed,
                premiums=market.premiums,
                volumes=market.volumes.to_dict(),
                fresh_shocks=True,
            )
        totals, truth = paths.mean(axis=1) @ (market.volumes / market.volumes.sum()), market.futures
        bound = np.quantile(totals, SOLVENCY_LEVEL)
        capital = (bound - totals.mean()) / (np.quantile(truth, SOLVENCY_LEVEL) - truth.mean())
        rows.append(PanelRow(world, method, seed, np.mean(truth > bound), capital))
    return table_of(rows, PanelRow).infer_objects()


def summarise_truth(panels: pd.DataFrame) -> pd.DataFrame:
    return panels.groupby(["world", "method"], sort=False, as_index=False).agg(
        panels=("seed", "size"),
        exceedance=("exceedance", "mean"),
        standard_error=("exceedance", "sem"),
        capital_ratio=("capital_ratio", "median"),
    )
