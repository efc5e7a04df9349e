"""The kind recovers known parameters from simulated data, and matches closed forms."""

from importlib import import_module

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from fitted_studies import Z, assert_within_error, capital, correlated, run
from scrflow.core.errors import ScrflowError

pytestmark = pytest.mark.usefixtures("here")


def trending_accounts(years):
    time, (first, second) = np.arange(years), correlated(years, 0.5)
    shared = 3 * np.random.default_rng(1).normal(size=years)
    return pd.concat(
        pd.DataFrame(
            {
                "line": line,
                "period": 1900 + time,
                "earned_premium": 500 + 2 * time + shared,
                "incurred_losses": 300 + time + shared + 4 * noise,
            }
        )
        .assign(expenses=50.5, other_expenses=0.5)
        .round(6)
        for line, noise in (("Fire", first), ("Motor", second))
    )


@pytest.mark.parametrize(("variance", "deviation"), [("residual", 34**0.5), ("net_result", 4)])
def test_net_result_recovers_trend_variance_and_correlation(variance, deviation):
    (market,) = run("net_result", trending_accounts(190), variance=variance, degrees_of_freedom=[])[
        0
    ].markets
    assert [line.mean for line in market.lines] == approx([149 + 190] * 2, abs=1.8)
    assert [line.deviation for line in market.lines] == approx([deviation] * 2, rel=0.16)
    assert market.estimated[0][1] == approx(0.5, abs=0.17)


def test_the_prediction_variance_is_that_of_least_squares():
    accounts = trending_accounts(8)
    ours = run("net_result", accounts, degrees_of_freedom=[])[1].tables["components"].iloc[0]
    design = np.column_stack([np.ones(9), np.arange(9)])
    fit = (
        import_module("statsmodels.api")
        .OLS(accounts.earned_premium[:8].to_numpy(), design[:8])
        .fit()
    )
    prediction = fit.get_prediction(design[8:])
    assert [ours.prediction, ours.prediction_deviation] == approx(
        [prediction.predicted_mean[0], prediction.se_obs[0]]
    )
    with pytest.raises(ScrflowError, match="'Fire' has 4 whole years"):
        run("net_result", trending_accounts(4))


def test_the_grid_in_closed_form():
    def line(variation):
        return {
            "earned_premium": [100, variation],
            "incurred_losses": [0, 0],
            "premium_volume": 100,
            "reserve_volume": 0,
        }

    own = {"names": ["motor", "fire"], "rows": [[1, -0.5], [-0.5, 1]]}
    _, results = run(
        "net_result",
        parameters={"lines": {"Fire": line(0.03), "Motor": line(0.04)}},
        correlation=own,
        draws=2**16,
    )
    t4 = stats.t.ppf(0.995, 4) / 2**0.5
    for scenario, deviation in (
        ("independent", 5),
        ("base", 31**0.5),
        ("comonotonic", 7),
        ("own", 13**0.5),
    ):
        for method, factor in (("gaussian_gaussian", Z), ("t4_t4", t4)):
            assert_within_error(
                capital(results, scenario=scenario, method=method, measure="var"),
                factor * deviation,
            )
    assert_within_error(
        capital(results, scenario="comonotonic", method="gaussian_t4", measure="var"), 7 * t4
    )
    assert_within_error(
        capital(results, scenario="comonotonic", method="t4_gaussian", measure="var"), 7 * Z
    )
    assert results.tables["sensitivities"].change.item() == approx(Z * (37**0.5 - 31**0.5))


def test_the_volume_is_the_largest_of_written_and_earned_premiums():
    def volumes(accounts):
        model, _ = run("net_result", accounts, premium_volume="largest", degrees_of_freedom=[])
        return [line.premium_volume for line in model.markets[0].lines]

    accounts = trending_accounts(8)
    time = accounts.period - 1900
    assert volumes(accounts.assign(written_premium=600 + 10 * time)) == approx([680] * 2)
    assert volumes(accounts.assign(written_premium=700 - 10 * time)) == approx([630] * 2)
    earned = np.polyval(np.polyfit(time[:8], accounts.earned_premium[:8], 1), 8)
    assert volumes(accounts.assign(written_premium=450 + time)) == approx([earned] * 2)
    with pytest.raises(ScrflowError, match="no written_premium for 1900"):
        volumes(accounts)


def test_the_geographical_factor_by_hand():
    def results(name, regions):
        line = {"earned_premium": [100, 0.1], "incurred_losses": [0, 0]}
        lines = {name: line | {"premium_volume": 100, "reserve_volume": 0}}
        keys = {"parameters": {"lines": lines}, "regions": regions, "degrees_of_freedom": []}
        return run("net_result", **keys)[1]

    spread = {"Spain": 3, "Chile": 1}  # W = (9 + 1) / 16
    charge = capital(results("Fire", {"fire": spread}), scenario="base", measure="scr").value
    rho = np.exp(Z * np.log(1.01) ** 0.5) / 1.01**0.5 - 1
    assert charge == approx(rho * 100 * (0.75 + 0.25 * 10 / 16))
    credit = results("Credit", {"Credit": spread})
    assert "regions_not_counted" in [notice.kind for notice in credit.notices]
    with pytest.raises(ScrflowError, match="Did you mean 'Fire'"):
        results("Fire", {"Fier": spread})
