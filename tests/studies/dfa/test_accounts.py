import numpy as np
import pytest
from pytest import approx

from scrflow.models.reserving.chain_ladder import chain_ladder_of_pattern
from scrflow.studies.dfa.reserving import ClaimsBook
from small_company import FIRE, projected

pytestmark = pytest.mark.usefixtures("here")
ASSETS = ("bonds", "equities", "property", "cash", "recoverables", "other_assets")
LIABILITIES = ("claims_provisions", "unearned_premium", "other_liabilities")
MOTOR = FIRE | {"pattern": [0.3, 0.3, 0.2, 0.1, 0.1], "unearned": 25, "reinsured_share": 0.2}
FULL = {
    "lines": {"Motor TPL": MOTOR | {"growth": 0.05, "inflation": {"volatility": 0.02}}},
    "balance_sheet": {"property": 45, "receivables": 9, "other_liabilities": 5},
    "catastrophes": {
        "Storm": {"frequency": 1, "mean": 15, "cv": 2, "lines": {"Fire": 0.7, "Motor TPL": 0.3}}
    },
    "credit": {"corporate_share": 0.5, "corporate_spread": 0.01},
    "degrees_of_freedom": 5,
}
COVERED = {"quota_share": {"Fire": 0.4}, "excess_of_loss": {"retention": 10, "limit": 50}}
STILL = {
    "years": 2,
    "calibration": "2020",
    "target": 0.5,
    "balance_sheet": {"bonds": {2: 60, 6: 0}, "equities": 20, "cash": 20, "own_funds": 50},
    "economy": {
        "interest": {"mean": np.log(1.05).item(), "start": np.log(1.05).item(), "volatility": 0},
        "inflation": {"intercept": 0.02, "slope": 0, "volatility": 0},
        "equities": {"volatility": 0, "income": 0.03},
        "cycle": {"transitions": [[1, 0, 0]] * 3, "levels": [1.1, 1, 0.9]},
    },
    "lines": {
        "Fire": dict.fromkeys(
            ["reserve_cv", "payment_noise", "frequency_cv", "count_dispersion", "severity_cv"], 0
        )
        | {"pattern": [0.75, 0.25], "reserve": 20, "unearned": 30, "growth": 0.1}
    },
    "strategy": {"quota_share": 0.2, "commission": 0.25, "dividends": 0.5},
}


def close(first, second):
    return np.allclose(first, second, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("strategy", "stress"),
    [
        ({"dividends": 0.5}, {}),
        (COVERED | {"dividends": "excess"}, {"short_rate": 0.02}),
        ({}, {"claims": 3}),
    ],
    ids=["plain", "reinsured", "ruined"],
)
def test_the_books_close_on_every_path_in_every_year(strategy, stress):
    f = projected(stress=stress, strategy=strategy, **FULL)
    assert close(
        sum(f[item] for item in ASSETS), sum(f[item] for item in LIABILITIES) + f["own_funds"]
    )
    assert close(f["total_assets"] - f["total_liabilities"], f["own_funds"])
    assert close(
        np.diff(f["own_funds"], axis=0),
        (f["net_income"] + f["unrealised_gains"] - f["dividends"])[1:],
    )
    costs = (
        f["ceded_premium"]
        + f["current_claims"]
        + f["reserve_development"]
        + f["expenses"]
        + f["tax"]
    )
    assert close(
        f["net_income"][1:],
        (f["earned_premium"] + f["investment_income"] + f["discounting"] - costs)[1:],
    )
    received = f["written_premium"] + f["recoveries"] + f["investment_income"]
    spent = sum(
        f[item]
        for item in ("ceded_premium", "claims_paid", "expenses", "tax", "dividends", "purchases")
    )
    assert close(np.diff(f["cash"], axis=0), (received - spent)[1:])
    assert np.isfinite(f["scr_scr"]).all() and (f["bonds"] >= 0).all() and (f["tax"][1:] >= 0).all()
    assert not f["dividends"][f["above_target"] < 0].any()
    if stress.get("claims"):
        assert (f["own_funds"][-1] < 0).all() and (f["cash"][-1] < 0).any()


def test_payments_add_up_to_the_ultimate_losses():
    stream, paths = np.random.default_rng(0), 200
    cost_ratio, losses, storms = stream.lognormal(size=(3, paths))
    book = ClaimsBook(chain_ladder_of_pattern([0.4, 0.3, 0, 0.3]), 10, 10, 0.5, cost_ratio)
    none = np.zeros(paths)
    paid = book.advance(losses, np.array([storms, 0.1 * storms]), 0.8, none, 0.1, stream)
    for _ in range(3):
        paid += book.advance(none, np.zeros((2, paths)), 0.8, none, 0.1, stream)
    opening = 10 * (0.6 + 0.3 + 0.3) * cost_ratio
    assert close(paid[0], opening + losses + storms)
    assert close(paid[1], 0.5 * opening + 0.8 * losses + 0.1 * storms)
    assert close(book.expected, 0)


def test_with_no_volatility_it_is_the_projection_by_hand():
    f = {name: values[:, 0] for name, values in projected(4, **STILL).items()}
    invested, funds, unearned, gross_due, net_due, exposure = 100, 50, 30, 21, 21, 1
    for year in (1, 2):
        earlier, exposure = exposure, 1.1 * exposure
        written = 100 * exposure * 1.02**year * 1.1
        earned, unearned = unearned + 0.7 * written, 0.3 * written
        claims = 60 * (0.3 * earlier + 0.7 * exposure) * 1.02**year
        paid = net_due + 0.8 * 0.75 * claims
        last_reserve, gross_due, net_due = net_due / 1.05, 0.25 * claims, 0.8 * 0.25 * claims
        costs = 0.2 * earned + 0.2 * written - 0.25 * 0.2 * earned + paid
        # Bonds and cash earn 5%; equities 9%, of which 3% are dividends.
        income, gains = invested * (0.8 * 0.05 + 0.2 * 0.03), invested * 0.2 * 0.06
        before_tax = earned - costs - (net_due / 1.05 - last_reserve) + income
        tax = 0.25 * (before_tax + gains)
        dividends = 0.5 * (before_tax - tax)
        funds += before_tax - tax + gains - dividends
        invested += written - costs + income + gains - tax - dividends
        ours = [f[n][year] for n in ("own_funds", "bonds", "claims_provisions", "tax", "dividends")]
        assert ours == approx([funds, 0.6 * invested, gross_due / 1.05, tax, dividends], rel=1e-9)
        assert f["reserve_development"][year] == approx(0, abs=1e-9)

    premium, reserve = 0.064 * 0.8 * earned * 1.1 * 1.02, 0.1 * net_due / 1.05
    assert f["scr_non_life"][2] == approx(3 * np.sqrt(premium**2 + premium * reserve + reserve**2))
    assert f["scr_equity"][2] == approx(0.39 * 0.2 * invested)
    rise = 0.6 * invested * (1 - (1.05 / 1.085) ** 2) - net_due * (1 / 1.05 - 1 / 1.085)
    assert f["scr_interest"][2] == approx(rise)
    assert [f["asset_duration"][2], f["liability_duration"][2]] == approx([1.2, 1])


def test_reserves_are_estimated_anew_so_that_their_risk_shows():
    line = STILL["lines"]["Fire"] | {"reserve_cv": 0.1}
    f = projected(20_000, **STILL | {"lines": {"Fire": line}, "strategy": {"quota_share": 0}})
    # The opening claims, 21 before discounting, are all paid in the first year.
    assert f["reserve_development"][1].mean() == approx(0, abs=0.06)
    assert f["reserve_development"][1].std() == approx(2.1, rel=0.03)
    assert np.corrcoef(f["reserve_development"][1], f["current_claims"][1])[0, 1] > 0.99


def test_claims_have_the_compound_distributions_moments():
    line = {"pattern": [1], "reserve": 0, "frequency_cv": 0.1, "reserve_cv": 0, "severity_cv": 2}
    changes = STILL | {"lines": {"Fire": line}, "strategy": {}, "years": 1}
    changes["balance_sheet"] = STILL["balance_sheet"] | {"own_funds": 100}
    claims = projected(40_000, **changes)["claims_paid"][1]
    assert claims.mean() == approx(61.2, rel=0.005)
    assert claims.std() == approx(61.2 * np.sqrt(0.1**2 + (1 + 2**2) / 100), rel=0.02)


def test_strategies_share_their_random_numbers():
    plain, covered = (projected(strategy=s, **FULL) for s in ({}, COVERED | {"dividends": 1}))
    assert close(plain["claims_paid"][1:], covered["claims_paid"][1:])
    assert close(plain["short_rate"], covered["short_rate"])
    assert covered["recoveries"][1:].mean() > 1.5 * plain["recoveries"][1:].mean()


def test_paying_out_the_excess_stops_at_the_target():
    f = projected(strategy={"dividends": "excess"})
    ratios = f["solvency_ratio"][f["dividends"] > 0]
    assert len(ratios) > 500 and ratios.min() >= 1.25 - 1e-9 and np.median(ratios) < 1.3


def test_a_book_can_shrink_faster_than_it_lapses():
    written = projected(4, **STILL | {"strategy": {"growth": -0.6}})["written_premium"][:, 0]
    assert written[2] / written[1] == approx(0.5 * 1.02)


def test_the_formulas_premium_is_net_of_the_cover():
    storm = {"Storm": {"frequency": 1, "mean": 20, "cv": 0, "lines": {"Fire": 1}}}
    cover = {"excess_of_loss": {"retention": 0, "limit": 20, "loading": 0}}
    line = STILL["lines"]["Fire"] | {"pattern": [1], "reserve": 0, "unearned": 0}
    f = projected(
        4,
        **STILL
        | {
            "catastrophes": storm,
            "strategy": cover,
            "lines": {"Fire": line},
            "balance_sheet": {"own_funds": 90},
        },
    )
    assert f["scr_non_life"][1] == approx(3 * 0.064 * (110 - 20) * (1.1 * 1.02) ** 2)
