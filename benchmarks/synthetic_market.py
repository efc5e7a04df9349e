"""Synthetic insurers whose lines follow Hasgül's six models, and a study of their table."""

from dataclasses import replace
from typing import Any
from unittest.mock import patch

import pandas as pd

from scrflow.validation.worlds import WORLDS, draw_world


def synthetic_ratios(seed: int = 0, lines: int = 6, quarters: int = 40) -> pd.DataFrame:
    with patch.dict(WORLDS, normal=replace(WORLDS["normal"], periods=quarters)):
        sixes = [draw_world("normal", seed + 1000 * n, 1).ratios for n in range(-(-lines // 6))]
    ratios = pd.concat(sixes, axis=1, ignore_index=True).iloc[:, :lines]
    return ratios.rename(columns=lambda number: f"line {number + 1}")


def synthetic_market(insurers: int = 1, lines: int = 6, quarters: int = 40) -> pd.DataFrame:
    # Lifted where a wandering line would pass zero, since losses must be positive.
    books = {
        f"Synthetic {n + 1:02}": (ratios - (ratios.min() - 0.05).clip(upper=0)).stack()
        for n in range(insurers)
        for ratios in [synthetic_ratios(n, lines, quarters)]
    }
    losses = 1000 * pd.concat(books, names=["entity", "period", "line"])
    return losses.rename("incurred_losses").reset_index().assign(earned_premium=1000)


def table_study(**settings: Any) -> dict[str, Any]:
    data = {"source": "table", "path": "data.csv"}
    return {"model": "premium_risk", "synthetic": True, "data": data} | settings
