from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import scrflow
from scrflow.cli.diff import differences
from triangle_books import triangle_rows, wide

pytestmark = pytest.mark.usefixtures("here")
FIRE, MOTOR = triangle_rows("Fire"), triangle_rows("Motor liability", 10, seed=1, size=2000)
BOOK = pd.concat([FIRE, MOTOR], ignore_index=True)


def run(rows=BOOK, **keys):
    rows.to_csv("triangles.csv", index=False)
    study = {"model": "underwriting_risk", "triangles": "triangles.csv", "draws": 8192}
    return scrflow.run_study(study | {"methods": "merz_wuthrich"} | keys)


def figure(results, risk, measure="var", scenario="base"):
    query = "risk == @risk and measure == @measure and scenario == @scenario"
    return results.capital.query(query).iloc[0]


def kinds(results):
    return {notice.kind for notice in results.notices}


def booked(rows):
    return (rows["incurred"] - rows["paid"])[rows["origin"] + rows["development"] == 2025].sum()


def lognormal_bound(reserve, error):
    variance = np.log1p((error / reserve) ** 2)
    return reserve * (stats.lognorm.ppf(0.995, variance**0.5, scale=np.exp(-variance / 2)) - 1)


def test_the_standard_formula_by_hand():
    results = run(growth={"Fire": -0.2, "Motor liability": 0.1})
    # Art. 116(3) takes the larger of two years' premiums. Both have the 80% for reinsurance.
    premium = np.array([0.064 * 1000, 0.08 * 2200])
    reserve = np.array([0.1 * booked(FIRE), 0.09 * booked(MOTOR)])
    total = np.sqrt(premium**2 + premium * reserve + reserve**2)
    for risk, (fire, motor) in {"premium": premium, "reserve": reserve, "total": total}.items():
        expected = 3 * (fire**2 + 2 * 0.25 * fire * motor + motor**2) ** 0.5
        assert figure(results, risk, "scr").value == approx(expected)


def test_each_reserve_has_its_closed_form_and_the_allocation_adds_up():
    results = run(draws=32_768)
    alone = results.allocation.query("risk == 'reserve'")
    for row, line in zip(alone.itertuples(), results.reserves.itertuples(), strict=True):
        expected = lognormal_bound(line.booked, line.one_year_error)
        assert row.standalone == approx(expected, abs=4 * row.standalone_mc_error)
    premium, reserve, total = (figure(results, r).value for r in ("premium", "reserve", "total"))
    assert results.allocation["allocated"].sum() == approx(total)
    assert max(premium, reserve) < total < premium + reserve
    assert list(results.correlations["prior"]) == [0.25, 0.5, 0.125, 0.125, 0.5, 0.25]


def test_all_methods_share_their_premium_risk_and_agree_with_the_python_function():
    results = run(FIRE, methods=["calibrated", "bootstrap"])
    capital = results.capital.query("measure == 'var'")
    assert capital.query("risk == 'premium'")["value"].nunique() == 1
    for row in capital.query("risk == 'reserve'").itertuples():
        keys = {"incurred": wide(FIRE, "incurred"), "segment": "fire", "method": row.method}
        drawn = scrflow.simulate_run_off(wide(FIRE), **keys, draws=200_000)
        assert row.value == approx(np.quantile(drawn, 0.995) - drawn.mean(), abs=4 * row.mc_error)
    ranged = capital.dropna(subset="low")
    assert set(ranged["method"]) == {"calibrated"} and len(ranged) == 3
    assert (ranged.eval("low <= value <= high") & ranged.eval("low < high")).all()
    expected = capital.query("method == 'calibrated'").set_index("risk")["expected_result"]
    assert expected["reserve"] == approx(-figure(results, "reserve", "mean").value)
    assert expected["total"] == approx(expected["premium"] + expected["reserve"])
    assert list(results.backtest["year"].unique()) == [2021, 2022, 2023, 2024]


def test_premium_risk_is_that_of_a_premium_risk_study_on_the_first_years():
    first = FIRE.query("development == 1")
    panel = first.rename(columns={"origin": "period", "incurred": "incurred_losses"})
    panel = panel[["entity", "line", "period", "earned_premium", "incurred_losses"]]
    study = {"model": "premium_risk", "methods": "calibrated", "draws": 32_768}
    theirs = scrflow.run_study(study, panel=panel).capital
    theirs = theirs.query("scenario == 'base' and basis == 'unexpected' and measure == 'var'").iloc[
        0
    ]
    ours = figure(run(FIRE, draws=32_768), "premium")
    assert ours.value == approx(theirs.value, abs=4 * np.hypot(ours.mc_error, theirs.mc_error))
    error = np.hypot(ours.expected_result_mc_error, theirs.expected_result_mc_error)
    assert ours.expected_result == approx(theirs.expected_result, abs=4 * error)


def test_reinsurance():
    scenarios = {
        "ceded": {"quota_share": {"fire": 0.25}, "ceded_reserves": {"Fire": 0.5}},
        "stopped": {"adverse_development": {"attachment": 1.02}},
        "layer": {"adverse_development": {"attachment": 1.02, "limit": 0.03, "share": 0.5}},
    }
    results, reserve = run(FIRE, scenarios=scenarios, calibration="2027"), booked(FIRE)

    def bound(scenario):
        return sum(figure(results, "reserve", each, scenario).value for each in ("var", "mean"))

    for measure in ("var", "scr"):
        for risk, kept in (("premium", 0.75), ("reserve", 0.5)):
            gross = figure(results, risk, measure).value
            assert figure(results, risk, measure, "ceded").value == approx(kept * gross)
    assert bound("stopped") == approx(0.02 * reserve)
    assert bound("layer") == approx(bound("base") - 0.5 * 0.03 * reserve)
    assert figure(results, "reserve", "scr", "stopped").value == approx(0.02 * reserve)
    assert "cover_not_recognised" in kinds(run(FIRE, scenarios=scenarios, calibration="2020"))


def test_a_tail_and_a_curve_by_hand():
    Path("curve.csv").write_text("maturity,rate\n1,4%\n30,4%\n")
    rows, tail = FIRE.drop(columns="incurred"), {"Fire": {"tail_factor": 1.05}}
    results, paid = run(rows, lines=tail, yield_curve="curve.csv"), wide(FIRE).to_numpy()
    factors = [paid[: 7 - j, j + 1].sum() / paid[: 7 - j, j].sum() for j in range(7)] + [1.05]
    value = 0.0
    for age in range(8):
        payments = np.diff(paid[7 - age, age] * np.cumprod([1, *factors[age:]]))
        value += payments @ 1.04 ** -(np.arange(len(payments)) + 0.5)
    assert results.reserves["reserve"][0] == approx(value)
    assert figure(results, "reserve", "scr").value == approx(0.3 * value)
    nominal = run(rows, lines=tail)
    for risk in ("premium", "reserve"):
        assert 1.04**-5 < figure(results, risk).value / figure(nominal, risk).value < 1.04**-0.5


def test_lines_of_unequal_histories():
    young, closed = triangle_rows("Marine", 1), triangle_rows("Credit").query("origin < 2022")
    results = run(pd.concat([FIRE, young, closed]), methods=["calibrated", "bootstrap"], draws=1000)
    parts = set(zip(results.allocation["line"], results.allocation["risk"], strict=True))
    assert len(parts) == 5 and ("Credit", "premium") not in parts
    assert {"triangle_too_thin", "no_premium_risk"} <= kinds(results)
    results.write("out")


def test_payments_alone_give_reserve_risk_alone():
    results = run(FIRE[["origin", "development", "paid"]], methods="calibrated", draws=1000)
    assert set(results.capital["risk"]) == {"reserve", "total"}
    assert {"no_premium_risk", "payments_alone", "unknown_segment"} <= kinds(results)
    results.write("out")


def test_an_entity_does_not_depend_on_others_and_a_faulty_one_is_left_out():
    faulty = triangle_rows("Fire", entity="Faulty").drop(10)
    with pytest.warns(scrflow.ScrflowWarning, match="Faulty.*2018 in development year 3"):
        results = run(pd.concat([BOOK, faulty, triangle_rows("Fire", entity="Other")]), draws=1000)
    ours = results.capital.query("entity == 'Synthetic'").reset_index(drop=True)
    pd.testing.assert_frame_equal(ours, run(draws=1000).capital)


def test_quarterly_loss_ratios_from_a_panel():
    quarters = pd.period_range("2017Q1", "2024Q4", freq="Q")
    losses = np.random.default_rng(1).normal(170, 20, len(quarters))
    panel = pd.DataFrame({"period": quarters, "earned_premium": 250, "incurred_losses": losses})
    panel.assign(line="fire").to_csv("panel.csv", index=False)
    data = {"source": "table", "path": "panel.csv"}
    lines = {"Motor liability": {"tail_factor": 1.02}}
    results = run(data=data, lines=lines, other_lines="keep", draws=32_768)
    assert {"run_off_in_panel", "no_premium_risk"} <= kinds(results)
    assert list(results.volumes["line"]) == ["Fire"] and results.volumes["volume"][0] == 1000
    row, line = results.allocation.iloc[1], results.reserves.iloc[0]
    expected = lognormal_bound(line.booked, line.one_year_error)
    assert row.standalone == approx(expected, abs=4 * row.standalone_mc_error)
    with pytest.raises(scrflow.ScrflowError, match="ends in 2024Q3"):
        run(data=data | {"end": "2024Q3"})


def test_later_development_in_a_file_is_not_known_at_the_valuation():
    old = triangle_rows("Fire", 16).query("origin < 2017")
    closed = triangle_rows("Credit", 16, seed=2).query("origin < 2015")
    rows = pd.concat([old, closed])
    results, known = (
        run(rows, draws=1000),
        run(rows.query("origin + development < 2018"), draws=1000),
    )
    assert "full_rectangles" in kinds(results) - kinds(known)
    pd.testing.assert_frame_equal(results.capital, known.capital)


def test_schedule_p_by_company_and_year():
    study = {"model": "underwriting_risk", "methods": "merz_wuthrich", "draws": 1000}
    study |= {"data": {"source": "schedule_p", "end": 1997}, "lines": ["wkcomp"]}
    results = scrflow.run_study(study | {"entities": "Allstate Ins Co Grp"})
    assert results.triangles.iloc[0][["paid", "incurred"]].tolist() == [70571, 367404]
    assert results.triangles["valued"].max() == 1997 and "triangles_dropped" in kinds(results)
    with pytest.raises(scrflow.ScrflowError, match="under `entities`"):
        scrflow.run_study(study)


def test_diff_names_a_restated_cell_and_each_risk():
    run(draws=1000).write("old")
    run(BOOK.assign(incurred=BOOK["incurred"] + 200 * (BOOK.index == 35)), draws=1000).write("new")
    said = "\n".join(differences(Path("old"), Path("new"), False))
    assert "Fire, origin 2024 at 2024: incurred restated" in said
    assert "standard_formula, reserve, formula, scr" in said and "booked" in said


@pytest.mark.parametrize(
    ("rows", "keys", "message"),
    [
        (BOOK.drop(10), {}, "'Fire'.*lacks paid claims for 2018 in development year 3"),
        (BOOK.query("line != 'Fire' or origin + development < 2025"), {}, "ends in 2023"),
        (BOOK.assign(paid=BOOK["paid"].mask(BOOK.index == 8, -1)), {}, "row 10.*'Fire'.*negative"),
        (FIRE.assign(earned_premium=FIRE["earned_premium"][:-1]), {}, "premium of 2024"),
        (BOOK, {"entities": "Synthetik"}, "Did you mean 'Synthetic'"),
        (BOOK, {"scenarios": {"a": {"quota_share": {"Fir": 1}}}}, "Did you mean 'Fire'"),
        (FIRE.query("origin < 2023"), {"lines": {"Fire": {"volume": 5}}}, "has a `volume`"),
    ],
)
def test_unusable_input_is_named(rows, keys, message):
    with pytest.raises(scrflow.ScrflowError, match=message):
        run(rows, **keys)
