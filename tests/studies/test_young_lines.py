"""A negligible young line changes capital negligibly."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import scrflow
from support import synthetic_panel

KEYS = ["scenario", "method", "basis", "measure"]


@pytest.mark.parametrize("old_lines", [2, 3])
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("kind", "years"), [("net_result", 5), ("combined_ratio", 9)])
def test_a_negligible_young_line_changes_capital_negligibly(kind, years, seed, old_lines):
    lines = ["Assistance", "Fire", "Motor", "Marine"][: old_lines + 1]
    panel = synthetic_panel(lines, periods=25, freq="Y", seed=seed)
    panel["outstanding_claims"] = panel.earned_premium / 2
    old, young = panel[panel.line != lines[0]], panel[panel.line == lines[0]][-years:].copy()
    young.iloc[:, 3:] *= 1e-4
    study = {"model": kind, "draws": 16384}
    if kind == "net_result":
        study["degrees_of_freedom"] = [4]
    without, beside = (scrflow.run_study(study, panel=f) for f in (old, pd.concat([old, young])))
    assert "unequal_histories" in {notice.kind for notice in beside.notices}
    both = without.capital.merge(beside.capital, on=KEYS).query("measure == 'var'")
    assert {"copula", "copula_empirical"} <= set(both.method) or "estimated" in set(both.scenario)
    for row in both.itertuples():
        error = np.nan_to_num(np.hypot(row.mc_error_x, row.mc_error_y))
        assert row.value_y == approx(row.value_x, abs=4 * error + 1e-3 * abs(row.value_x)), row
