"""The kind recovers known parameters from simulated data, and matches closed forms."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from fitted_studies import assert_within_error, capital, run
from scrflow.core.errors import ScrflowError
from support import said

pytestmark = pytest.mark.usefixtures("here")
PRICING = {"frequency": 0.1, "discount_rate": 0.09, "samples": 100, "sample_size": 100}


def clayton_claims(count=4000, theta=1.0):
    rng = np.random.default_rng(0)
    levels = (1 + rng.exponential(size=(2, count)) / rng.gamma(1 / theta, size=count)) ** (
        -1 / theta
    )
    size, delay = stats.norm.ppf(levels)
    return pd.DataFrame(
        {"claim_size": np.exp(7 + size).round(2), "delay_days": np.exp(4 + 0.5 * delay).round(2)}
    )


def test_pure_premium_recovers_margins_and_copula():
    model, results = run(
        "pure_premium", clayton_claims(), copula="best", size_margin="best", **PRICING
    )
    claims = model.classes["all"]
    assert (claims.size.family, claims.size.parameters) == ("lognormal", approx([7, 1], abs=0.05))
    assert claims.delay.parameters == approx([4, 0.5], abs=0.025)
    assert (claims.copula.family, claims.copula.parameters) == ("clayton", approx([1], abs=0.12))
    assert said(results, "warning") == ""


def test_a_margin_that_misses_the_mean_is_warned_of_and_the_empirical_one_does_not():
    claims = clayton_claims(1000)
    claims.loc[:9, "claim_size"] = 100_000.5
    assert "below that of the claims" in said(run("pure_premium", claims, **PRICING)[1], "warning")
    premium = (
        run("pure_premium", claims, size_margin="empirical", copula="empirical", **PRICING)[1]
        .tables["premium"]
        .iloc[0]
    )
    assert premium.mean_present_value == approx(
        (claims.claim_size / (1 + 0.09 * claims.delay_days / 365)).mean(), rel=0.01
    )


def test_premiums_capital_and_reserves_by_hand():
    given = {
        "size": {"family": "gamma", "parameters": [4, 0.004]},
        "delay": {"family": "lognormal", "parameters": [float(np.log(365)), 1e-9]},
        "copula": {"family": "independent"},
    }
    Path("policies.csv").write_text(
        "policy,class,gross_premium\n007,van,300\n8,VAN,380\n9,all,300\n"
    )
    settings = PRICING | {
        "discount_rate": 0.25,
        "samples": 2000,
        "loading": 2,
        "classes": {"Van": 0.2},
    }
    _, results = run("pure_premium", parameters=given, policies="policies.csv", **settings)
    assert results.tables["premium"].gross_premium.tolist() == approx([160, 320], rel=1e-3)
    assert results.tables["reserves"].reserve.tolist() == approx([10, 0, 0], abs=0.1)
    assert results.tables["reserve_run_off"].reserve.tolist()[2::10] == approx(
        [10 - 37.5 * 61 / 365, 0], abs=0.1
    )
    # The mean of 100 gamma claims is gamma.
    means = stats.gamma(400, scale=2)
    assert_within_error(capital(results, measure="sd"), 40)
    assert_within_error(
        capital(results, basis="unexpected", measure="var"), 0.3 * (means.ppf(0.95) - 800)
    )


def test_dates_give_the_delay():
    claims = clayton_claims(100).assign(
        start=pd.Timestamp("2015-01-20"), days=lambda c: c.delay_days.round()
    )
    dated = pd.DataFrame(
        {
            "Hasar tutarı": claims.claim_size,
            "start_date": claims.start,
            "settlement_date": claims.start + pd.to_timedelta(claims.days, "D"),
        }
    )
    dated["settlement_date"] = dated.settlement_date.dt.strftime("%d/%m/%Y")
    assert run("pure_premium", dated, **PRICING)[1].tables["descriptives"]["mean"][1] == approx(
        claims.days.mean()
    )
    dated.loc[4, "settlement_date"] = "19/01/2015"
    with pytest.raises(ScrflowError, match=r"row 6, column C.*settled before it began"):
        run("pure_premium", dated, **PRICING)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda c: c.assign(claim_size=c.claim_size.where(c.index != 2, 0)),
            r"row 4, column A.*not positive",
        ),
        (
            lambda c: c.assign(delay_days=(1e6 / c.claim_size).round(2)),
            "clayton copula has only positive",
        ),
        (lambda c: c[:10], "at least 30"),
        (lambda c: c.drop(columns="delay_days").assign(other=1), "expected `delay_days`"),
    ],
)
def test_bad_claims(change, message):
    with pytest.raises(ScrflowError, match=message):
        run("pure_premium", change(clayton_claims(100)), **PRICING)


def test_the_real_australian_claims(real_data):
    columns = {"claim_size": "AggClaim", "start_date": "AccDate", "settlement_date": "FinDate"}
    data = {"path": str(real_data / "australia/ausautoBI8999.csv"), "columns": columns}
    _, results = run("pure_premium", data=data, **PRICING)
    described, copulas = (
        results.tables["descriptives"].iloc[0],
        results.tables["copulas"].set_index("family"),
    )
    raw = pd.read_csv(data["path"], parse_dates=["AccDate", "FinDate"])
    tau = stats.kendalltau(raw.AggClaim, (raw.FinDate - raw.AccDate).dt.days).statistic
    assert (described["count"], described.kendall) == (22_036, approx(tau))
    assert copulas.chosen["clayton"] and copulas.aic.astype(float).idxmin() != "clayton"
    assert results.tables["distributions"].query("variable == 'size' and chosen").ks_p.item() < 1e-6
