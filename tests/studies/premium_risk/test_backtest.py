import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from scrflow.core.periods import Period
from scrflow.models.margins.calibrated.backtest import fit_and_backtest_book
from scrflow.models.margins.generic import fit_and_backtest
from scrflow.models.margins.history import History
from scrflow.models.margins.hybrid.selection import select_network
from scrflow.models.margins.sarima.selection import select_sarima
from scrflow.models.margins.series import checked_series
from scrflow.studies.premium_risk.backtest import (
    QUANTILE_COLUMNS,
    exact_interval,
    held_out_forecasts,
    summarise_backtest,
)
from scrflow.studies.premium_risk.full_backtest import full_backtest
from scrflow.studies.premium_risk.settings import PremiumRiskStudy

STUDY = PremiumRiskStudy(
    model="premium_risk",
    data={"source": "schedule_p"},
    seed=1,
    draws=1000,
    figures={"dpi": 50, "formats": ["png"]},
    holdout=3,
    network={"starts": 2, "max_hidden": 2},
)
START = Period(2000, 1, 1)


def history_of(series):
    return History("A", "x", series.start, [1.0] * len(series.ratios), series.ratios)


def calibrated(series):
    return fit_and_backtest_book([history_of(series)]).lines[0].backtest


def held_out(method, transform):
    def forecasts(series):
        model = select_sarima(series, 1, STUDY.sarima_options("x", transform), backtest=True)
        options = STUDY.network_options("x", transform)
        choice = None if method == "sarima" else select_network(model, options)
        return held_out_forecasts(method, model, choice)

    return forecasts


def full(series):
    options = {"none": (STUDY.sarima_options("x", "none"), STUDY.network_options("x", "none"))}
    made = full_backtest(series, ["sarima", "hybrid"], options)
    return [each for forecasts in made.values() for each in forecasts]


def by_protocol(series):
    return fit_and_backtest("calibrated", history_of(series), "").backtest


@pytest.mark.parametrize(
    "backtest",
    [
        calibrated,
        held_out("sarima", "none"),
        held_out("hybrid", "none"),
        held_out("hybrid_boxcox", "boxcox"),
        full,
        by_protocol,
    ],
    ids=["calibrated", "sarima", "hybrid", "hybrid_boxcox", "full", "by protocol"],
)
def test_changing_the_future_changes_no_forecast(backtest):
    ratios, seen = 0.8 + 0.1 * np.random.default_rng(0).normal(size=24), 21
    changed = np.r_[ratios[:seen], 4.0, 9.0, 2.0]
    before, after = (backtest(checked_series("A", "x", START, r)) for r in (ratios, changed))
    pairs = list(zip(before, after, strict=True))
    past = [(a, b) for a, b in pairs if a.origin < START + seen]
    assert past and all(a.quantiles == b.quantiles for a, b in past)
    assert before[-1].quantiles != after[-1].quantiles


def test_each_forecast_stands_beside_the_ratio_of_its_period():
    ratios = np.random.default_rng(1).normal(size=20)
    start = Period(2000, 1, 4)
    made = calibrated(checked_series("A", "x", start, ratios))
    assert len(made) == 7 * 4 + 3 + 2 + 1
    for each in made:
        assert each.observed == approx(ratios[each.period.ordinal - start.ordinal])
        assert 1 <= each.period.ordinal - each.origin.ordinal <= 4
        assert (each.pit > 0.5) == (each.observed > each.quantiles[0])


@pytest.mark.parametrize(("breaches", "count"), [(0, 40), (3, 200), (5, 5)])
def test_the_interval_is_scipys_exact_one(breaches, count):
    expected = stats.binomtest(breaches, count).proportion_ci(method="exact")
    assert exact_interval(breaches, count) == approx(tuple(expected))


def test_breaches_and_pinball_by_hand():
    rows = [("a", "1", 3.0), ("a", "2", 0.0), ("b", "2", 0.0)]
    table = pd.DataFrame(rows, columns=["method", "period", "observed"]).assign(
        entity="A", line="x", origin="0", **dict.fromkeys(QUANTILE_COLUMNS, 1.0)
    )
    row = summarise_backtest(table).query("method == 'a' and level == 0.9").iloc[0]
    assert [row.forecasts, row.breaches] == [2, 1]
    assert [row.pinball, row.common_pinball] == approx([(0.9 * 2 + 0.1) / 2, 0.1])
