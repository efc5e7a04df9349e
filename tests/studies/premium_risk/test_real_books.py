"""Books that grow, shrink, start late or meet a storm, through a whole study."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import scrflow
from support import synthetic_panel, synthetic_ratios

pytestmark = pytest.mark.filterwarnings("ignore::scrflow.ScrflowWarning")
STUDY = {"model": "premium_risk", "methods": "calibrated", "draws": 8192}
PANEL = synthetic_panel(periods=12, freq="Y")
LAST_YEAR = {"Fire": 1110.25, "Motor": 2110.5}


def run(panel=PANEL, **keys):
    return scrflow.run_study(STUDY | keys, panel=panel)


def capital(results, method="calibrated", scenario="base"):
    rows = results.capital.query("basis != 'excess' and measure in ('var', 'scr')")
    return rows.set_index(["method", "scenario"]).loc[method, scenario]


def notices(results, kind):
    return [notice for notice in results.notices if notice.kind == kind]


def changed(panel, line, period, **amounts):
    panel = panel.copy()
    for column, amount in amounts.items():
        panel.loc[(panel.line == line) & (panel.period == period), column] = amount
    return panel


def book_capital(ratios, premiums, volumes):
    paths = scrflow.forecast_loss_ratios(
        ratios, method="calibrated", draws=2**15, premiums=premiums, volumes=volumes
    )
    losses = paths.mean(axis=1) @ [volumes[line] for line in ratios]
    return np.quantile(losses, 0.995) - losses.mean()


@pytest.fixture(scope="module")
def plain():
    return run()


@settings(max_examples=8)
@given(st.integers(0, 99), st.integers(1, 32))
def test_a_negligible_line_changes_the_capital_negligibly(seed, age):
    ratios = synthetic_ratios(["a", "b", "c", "new"], 32, seed=seed)
    ratios["new"] = (5 * ratios["new"] - 3).where(np.arange(32) >= 32 - age)
    premiums = ratios.notna() * [1000, 500, 300, 0.45]
    volumes = (4 * premiums.iloc[-1]).to_dict()
    old = ["a", "b", "c"]
    without = book_capital(ratios[old], premiums[old], {line: volumes[line] for line in old})
    # Each figure has a Monte Carlo error of about 1.3%.
    assert book_capital(ratios, premiums, volumes) == approx(without, rel=0.06)


@settings(max_examples=20)
@given(st.integers(0, 99), st.integers(0, 31), st.sampled_from([-300, -1, 0, 0.01, 4, 100]))
def test_no_single_thin_period_doubles_the_capital(seed, period, premium):
    ratios = synthetic_ratios(["a", "b"], 32, seed=seed)
    premiums, volumes = 1000.0 + 0 * ratios, {"a": 4000, "b": 4000}
    thin = premiums.copy()
    thin.iloc[period, 0] = premium
    ordinary = book_capital(ratios, premiums, volumes)
    assert 0.7 < book_capital(ratios * premiums / thin, thin, volumes) / ordinary < 1.5


def test_a_negative_premium_runs_and_the_thesis_methods_say_that_they_cannot():
    results = run(
        changed(PANEL, "Fire", "2020", earned_premium=-35), methods=["calibrated", "sarima"]
    )
    (notice,) = notices(results, "methods_left_out")
    assert notice.arguments["methods"] == ["sarima"] and "-35 in 2020" in notice.text
    assert set(results.allocation.method) == {"calibrated"} and results.bridge.empty
    assert results.loss_ratios.loss_ratio.isna().sum() == 1


def test_a_young_line_joins_on_the_prior(plain):
    young = synthetic_panel(["Pets"], 12, "Y", seed=3).tail(2)
    results = run(pd.concat([PANEL, young]))
    assert notices(results, "line_on_prior")[0].arguments["lines"] == ["Pets"]
    assert capital(results).value > capital(plain).value
    assert results.kendall.query("line == 'Fire' and other_line == 'Motor'").residuals.item() == (
        plain.kendall.residuals.item()
    )
    with pytest.raises(scrflow.ScrflowError, match="'Pets' is too short"):
        run(pd.concat([PANEL, young]), methods="sarima")


def test_growth_sets_the_volume_and_a_stated_volume_wins(plain):
    assert plain.volumes.set_index("line").volume.to_dict() == LAST_YEAR
    assert "Last year's premium is taken for the coming year" in plain._document.scope
    grown = run(growth=0.3, lines={"Fire": {"volume": 900}}, other_lines="keep").volumes
    assert grown.volume.tolist() == approx([900, 1.3 * 2110.5])
    assert grown.basis.tolist() == ["stated", "growth"]
    trend = run(growth={"motor": "trend"}).volumes
    assert trend.volume.tolist() == approx([1110.25, 2110.5 * (2110.5 / 2100.5) ** 0.5])


def test_without_growth_a_moving_premium_is_warned_of(plain):
    panel = changed(PANEL, "Fire", "2023", earned_premium=1500)
    assert "Fire +36%" in notices(run(panel), "premium_moved")[0].text
    assert not notices(run(panel, growth=0), "premium_moved") + notices(plain, "premium_moved")


def test_the_formula_takes_the_larger_of_next_and_last_years_premium(plain):
    scenarios = {"up": {"volumes": {n: 2 * v for n, v in LAST_YEAR.items()}}}
    scenarios["ceded"] = {"quota_share": dict.fromkeys(LAST_YEAR, 0.25)}
    halved, scr = run(growth=-0.5, scenarios=scenarios), capital(plain, "standard_formula").value
    found = [capital(halved, "standard_formula", name).value for name in ("base", "up", "ceded")]
    assert found == approx([scr, 2 * scr, 0.75 * scr])
    assert capital(plain).value / 2 < capital(halved).value < capital(plain).value


def test_a_scenarios_volume_sizes_the_risk_as_a_stated_one_does():
    scenario = run(scenarios={"half": {"volumes": {n: v / 2 for n, v in LAST_YEAR.items()}}})
    one, other = capital(scenario, scenario="half"), capital(run(growth=-0.5))
    assert one.value == approx(other.value, abs=3 * np.hypot(one.mc_error, other.mc_error))


def test_the_range_names_the_storm_and_marking_it_shows_the_capital_both_ways():
    stormy = changed(PANEL, "Motor", "2021", incurred_losses=6000)
    unmarked = run(stormy)
    assert notices(unmarked, "one_year_decides")[0].arguments["year"] == "2021"
    assert notices(unmarked, "total_breached")[0].arguments["periods"] == ["2021"]
    marked = run(stormy, events={"storm": {"lines": "motor", "periods": 2021}})
    before, after = capital(unmarked), capital(marked)
    assert before.low < before.value / 2 < before.value <= before.high
    assert after.value == approx(before.low, rel=0.15)
    unmarked_again = marked.sensitivity.query("case == 'unmarked' and measure == 'var'")
    # From other draws, no fewer than the study's.
    assert unmarked_again.value.item() == approx(before.value, abs=3 * 2**0.5 * before.mc_error)
    assert "With no event marked" in str(marked._document.opening)


def test_an_event_strikes_its_lines_together_once_in_its_return_period():
    stormy = changed(
        changed(PANEL, "Motor", "2021", incurred_losses=22_000),
        "Fire",
        "2021",
        incurred_losses=11_000,
    )
    results = run(stormy, events={"storm": {"periods": 2021, "return_period": 100}})
    # Half of the storms lie beyond the VaR, so it is the storm on an ordinary year, less its mean.
    cost = (22_000 / 2090.5 - 0.8) * 2110.5 + (11_000 / 1090.25 - 0.8) * 1110.25
    assert capital(results).value == approx(0.99 * cost, rel=0.02)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"events": {"x": {"periods": 1999}}}, "no period within 1999"),
        ({"events": {"x": {"periods": 2020, "lines": "Fier"}}}, "Did you mean 'Fire'"),
        ({"events": {"x": {"periods": 2020, "entities": "Acne"}}}, "Did you mean 'Acme'"),
        ({"events": {"x": {"periods": 2020}, "y": {"periods": 2020}}}, "another event marks"),
        ({"growth": "trnd"}, "Did you mean 'trend'"),
        ({"growth": 30}, "`growth`.*less than or equal to 10"),
        ({"growth": {"Fier": 0.1}}, "Did you mean 'Fire'"),
    ],
)
def test_slips_are_refused(keys, message):
    with pytest.raises(scrflow.ScrflowError, match=message):
        run(**keys)


def test_the_backtest_counts_each_observation_once():
    panel = synthetic_panel(periods=24)
    for line in ("Fire", "Motor"):
        panel = changed(panel, line, "2017Q2", incurred_losses=9000)
    results = run(panel)
    row = results.backtest.query("level == 0.995").iloc[0]
    assert [row.observations, row.observed_breaches, row.breaches] == [24, 2, 8]
    periods = notices(results, "backtest_failed")[0].arguments["periods"]
    assert periods == ["Fire 2017Q2", "Motor 2017Q2"]
    totals = results.backtest_total.set_index("period").observed
    year = panel[panel.period >= "2017"]
    assert list(totals.index) == ["2015Q4", "2016Q4", "2017Q4"]
    assert totals["2017Q4"] == approx(year.incurred_losses.sum() / year.earned_premium.sum())
