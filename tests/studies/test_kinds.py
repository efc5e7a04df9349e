"""Each kind recovers known parameters from simulated data, and matches closed forms."""

from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from scrflow.core.errors import ScrflowError
from scrflow.studies.project import load_study
from support import run_fitted, said, write_study

pytestmark = pytest.mark.usefixtures("here")
Z = stats.norm.ppf(0.995)


def run(model, frame=None, **settings):
    if frame is not None:
        frame.to_csv("data.csv", index=False)
        settings["data"] = {"source": "table", "path": "data.csv"} | settings.get("data", {})
    write_study(".", model=model, **{"draws": 2**14} | settings)
    return run_fitted(load_study("study"))


def capital(results, **where):
    rows = results.tables["capital"]
    for column, value in where.items():
        rows = rows[rows[column] == value]
    (row,) = rows.itertuples()
    return row


def assert_within_error(row, exact):
    assert abs(row.value - exact) <= 4 * row.mc_error + 1e-6 * abs(exact)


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


def correlated(count, correlation, seed=0):
    return (
        np.random.default_rng(seed)
        .multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], count)
        .T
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
