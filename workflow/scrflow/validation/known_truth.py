"""How often the truth exceeds each method's 99.5%, on synthetic markets whose truth is known."""

import warnings

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowWarning
from scrflow.models.risk.measures import SOLVENCY_LEVEL
from scrflow.studies.premium_risk.forecast import forecast_loss_ratios
from scrflow.validation.worlds import WORLDS, draw_world


def measure_truth(world: str, method: str, seeds: range, draws: int, futures: int) -> pd.DataFrame:
    """For each panel: the true chance that the year's total exceeds the estimated quantile, and
    the estimated capital over the true one."""
    rows = []
    for seed in seeds:
        history, truth = draw_world(world, seed, futures)
        with warnings.catch_warnings(action="ignore", category=ScrflowWarning):
            paths = forecast_loss_ratios(
                history, method=method, horizon=WORLDS[world].per_year, draws=draws, seed=seed
            )
        totals = paths.mean(axis=(1, 2))
        bound = np.quantile(totals, SOLVENCY_LEVEL)
        capital = (bound - totals.mean()) / (np.quantile(truth, SOLVENCY_LEVEL) - truth.mean())
        rows.append(
            {
                "world": world,
                "method": method,
                "seed": seed,
                "exceedance": np.mean(truth > bound),
                "capital_ratio": capital,
            }
        )
    return pd.DataFrame(rows)
