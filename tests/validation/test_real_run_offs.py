from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from scrflow.models.reserving.calibrated import market_priors
from scrflow.validation.real_run_offs import run_off_cases
from scrflow.validation.run_off_prior import fit_priors
from scrflow.validation.run_off_trials import summarise_run_offs


@pytest.fixture(scope="module")
def design():
    return run_off_cases(["design"])


def test_the_shipped_weights_are_those_of_the_design_half(design):
    fitted, shipped = (
        pd.json_normalize(asdict(each)).iloc[0].to_dict()
        for each in (fit_priors(design), market_priors())
    )
    assert fitted == approx(shipped, abs=2e-3)


def test_a_case_knows_nothing_of_its_outcome(design):
    for case in design[::97]:
        claims = case.risk.claims
        origins, ages = np.nonzero(~np.isnan(claims.paid))
        assert case.triangle.first_origin + (origins + ages).max() == case.year


def test_the_summary_by_hand():
    base = {"quantity": "booked", "half": "trial", "decade": "1990s", "capital": 0.3}
    base |= {"company": list("aabb"), "outcome": [0.4, 0, -0.2, 0.15], "p05": -0.1, "p95": 0.1}
    formula = pd.DataFrame(base | {"method": "standard_formula", "p995": 0.3, "pinball": 0.04})
    trials = pd.concat([formula, formula.assign(method="calibrated", p995=0.5, pinball=0.03)])
    rows = summarise_run_offs(trials).query("half == 'both' and decade == 'both'")
    shown = rows[["above_995", "above_95", "below_05", "pinball_share"]].to_numpy(float)
    assert shown == approx(np.array([[0.25, 0.5, 0.25, 1], [0, 0.5, 0.25, 0.75]]))
