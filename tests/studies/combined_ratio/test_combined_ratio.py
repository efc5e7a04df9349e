"""The kind recovers known parameters from simulated data, and matches closed forms."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from fitted_studies import Z, assert_within_error, capital, correlated, run
from scrflow.core.errors import ScrflowError
from support import said

pytestmark = pytest.mark.usefixtures("here")


def annual_accounts(ratios):
    """Premium 100 and reserves of 50, with the payments that give these ratios."""
    return pd.concat(
        pd.DataFrame(
            {"line": line, "period": 1900 + np.arange(len(own) + 1), "earned_premium": 100.0}
        )
        .assign(expenses=20.0, outstanding_claims=50.0, paid_losses=150 * np.r_[1, own] - 70)
        .assign(incurred_losses=lambda frame: frame.paid_losses)
        .round(6)
        for line, own in ratios.items()
    )


def test_combined_ratio_recovers_margins_and_dependence():
    first, second = correlated(190, 0.6)
    ratios = {
        "Fire": np.exp(0.1 + 0.3 * first),
        "Motor": 1.04 * (-np.log(stats.norm.sf(second))) ** (1 / 14),
    }
    model, results = run("combined_ratio", annual_accounts(ratios))
    (portfolio,) = model.portfolios
    fire, motor = (line.ratio for line in portfolio.lines)
    # Three standard errors on 190 years.
    assert (fire.family, fire.parameters) == ("lognormal", approx([0.1, 0.3], abs=0.066))
    assert (motor.family, motor.parameters) == ("weibull", approx([14, 1.04], rel=0.17))
    assert results.tables["copulas"].set_index("family").parameter["gaussian"] == approx(
        0.6, abs=0.14
    )


def test_the_ratio_over_twelve_months_by_hand():
    quarters = pd.period_range("2010Q1", periods=13, freq="Q")
    step = np.arange(13.0)
    frame = pd.DataFrame(
        {
            "line": "Fire",
            "period": quarters,
            "earned_premium": 100 + step,
            "paid_losses": 60 + step % 3,
        }
    )
    frame = frame.assign(
        expenses=10, outstanding_claims=200 + 5 * step, incurred_losses=frame.paid_losses + 5
    )
    for given in (frame, frame.drop(columns="paid_losses")):
        _, results = run("combined_ratio", given)
        first = results.tables["ratios"].iloc[0]
        assert (first.period, first.ratio) == ("2011Q1", approx((244 + 40 + 220) / (200 + 410)))
    assert "overlap" in said(results, "warning")
    with pytest.raises(ScrflowError, match="'Fire' has no outstanding_claims"):
        run("combined_ratio", frame.drop(columns="outstanding_claims"))


def test_three_lines_get_a_vine_and_clayton_needs_positive_dependence():
    first, second = 1 + 0.1 * correlated(30, -0.7)
    model, _ = run(
        "combined_ratio", annual_accounts({"a": first, "b": second, "c": first * second})
    )
    assert model.portfolios[0].copula.family == "vine"
    with pytest.raises(ScrflowError, match="clayton copula has only positive"):
        run("combined_ratio", annual_accounts({"a": first, "b": second}), copula="clayton")


def test_combined_ratio_of_normal_lines_in_closed_form():
    lines = {
        "Fire": {"family": "normal", "parameters": [1.1, 0.1], "premium": 70, "reserve": 30},
        "Motor": {"family": "normal", "parameters": [0.9, 0.2], "premium": 40, "reserve": 0},
    }
    parameters = {"Acme": {"lines": lines, "copula": {"family": "gaussian", "parameter": 0.5}}}
    _, results = run(
        "combined_ratio",
        parameters=parameters,
        factors={"premium": {"fire": 0.1, "other_motor": 0.2}},
    )
    deviation = (100 + 64 + 80) ** 0.5
    assert_within_error(capital(results, basis="net_loss", measure="var"), 6 + Z * deviation)
    assert_within_error(capital(results, basis="unexpected", measure="var"), Z * deviation)
    assert capital(results, measure="sd").value == approx(deviation, rel=0.002)
    assert capital(results, method="factor_based").value == approx(15)
