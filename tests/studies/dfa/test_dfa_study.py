import json
from pathlib import Path

import numpy as np
import pytest
from pydantic_core import to_jsonable_python
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.studies.dfa.settings_parts import Strategy
from small_company import FIRE, OWN, study_of, write_triangle
from support import CHECKOUT, result, run_fitted, said, scrflow

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("ignore:::chainladder")]


def test_an_own_triangle_gives_macks_figures():
    write_triangle()
    _, results = run_fitted(study_of(triangles="paid.csv", lines={"Fire": OWN}))
    reserve = results.tables["reserves"].iloc[0]
    # Mack (1993), Tables 2 and 3: 18,681 thousand, with a standard error of 2,447 thousand.
    assert [reserve.undiscounted, reserve.reserve_cv] == approx([18.681, 2.447 / 18.681], rel=5e-4)
    assert "goes into the first year's result" in said(results, "warning")
    development = results.tables["projection"].query("item == 'reserve_development'")
    assert development["mean"].iloc[0] == approx(reserve.chain_ladder - 30, abs=0.6)


def test_a_history_calibrates_the_economy():
    rates = [4.1, 4.6, 5.2, 4.4, 3.9, 3.1, 2.8, 3.3, 3.6, 4.2, 4.0, 3.5]
    rows = [f"{2009 + n}-12-31,{rate}%,{1 + rate / 2}%" for n, rate in enumerate(rates)]
    Path("rates.csv").write_text("\n".join(["period,short_rate,inflation", *rows[::-1]]))
    _, results = run_fitted(study_of(history="rates.csv"))
    fitted = (
        results.tables["parameters"].query("source == 'calibrated'").set_index("parameter").value
    )
    assert [fitted["start"], fitted["slope"]] == approx([np.log(1.035), 0.5 * 1.04], rel=0.01)

    for broken, message in (
        (rows[:5] + rows[6:], "2015 follows 2013"),
        ([row.replace("%", "") for row in rows], "above 100%"),
        ([*rows, "2021-12-31,-0.2%,1%"], "positive rates only"),
        (rows[:-1], "ends in 2019"),
    ):
        Path("rates.csv").write_text("\n".join(["period,short_rate,inflation", *broken]))
        with pytest.raises(ScrflowError, match=message):
            run_fitted(study_of(history="rates.csv"))


def test_the_grid_its_frontier_and_the_scenarios():
    grid = {
        "cover": {
            "none": {},
            "fair": {"quota_share": 0.5},
            "dear": {"quota_share": 0.5, "commission": 0},
        },
        "policy": {"keep": {"dividends": 0}},
    }
    scenarios = {"nothing": {}, "soft": {"market": "soft"}, "rates": {"short_rate": 0.02}}
    tables = run_fitted(study_of(grid=grid, scenarios=scenarios, strategy={"dividends": 1}))[
        1
    ].tables
    frontier = tables["strategies"].set_index("strategy").frontier
    assert frontier["cover: none, policy: keep"] and not frontier["cover: dear, policy: keep"]
    first = tables["projection"].query("year == 2021").set_index(["item", "scenario"])["mean"]
    assert first["own_funds", "nothing"] == first["own_funds", "base"]
    assert first["written_premium", "soft"] < first["written_premium", "base"]
    # To first order: the bonds' value times B(1) and B(5), times the rise that is left after a
    # year.
    lost = first["unrealised_gains", "base"] - first["unrealised_gains", "rates"]
    assert lost == approx((40 * 0.94 + 20 * 3.73) * 0.02 * np.exp(-0.12) - 20 * 0.019, rel=0.1)
    breaches = tables["breaches"].astype({"so_far": float})
    assert (breaches.so_far >= breaches.probability).all() and breaches.so_far.max() > 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"balance_sheet": {"cash": 11}}, "does not balance.*should be 61, not 60"),
        (
            {"strategy": {"mix": {"bonds": 0.5, "cash": 0.4}}},
            "`strategy.mix`: the shares add up to 0.9",
        ),
        (
            {"economy": {"cycle": {"transitions": [[1, 0, 0], [0.5, 0.6, 0], [0, 0, 1]]}}},
            "transitions.1`.* 1.1",
        ),
        ({"lines": {"Fire": {"pattern": [0.5, 0.4]}}}, "add up to 0.9"),
        ({"lines": {"Fire": {"pattern": "wkcmp"}}}, "Did you mean 'wkcomp'"),
        ({"lines": {"Fire": {"pattern": None}}}, "needs a `pattern`"),
        ({"lines": {"Fire": OWN}, "triangles": "paid.csv"}, "holes: 2013 in development year 4"),
        ({"strategy": {"quota_share": {"Fier": 0.1}}}, "Did you mean 'Fire'"),
        ({"strategy": {"dividends": "exces"}}, "Did you mean 'excess'"),
        ({"grid": {"a": {"x": {"growth": 0.1}}, "b": {"y": {"growth": 0}}}}, "two choices"),
        ({"scenarios": {"down": {"short_rate": -0.02}}}, "lowest is -0.009"),
        ({"calibration": "qis5"}, "underwriting only"),
        ({"draws": 10**6}, "lower `draws`"),
    ],
)
def test_mistakes_are_named(changes, message):
    write_triangle(hole=True)
    with pytest.raises(ScrflowError, match=message):
        run_fitted(study_of(**changes))


def test_a_severity_in_another_unit_is_warned_of():
    _, results = run_fitted(study_of(lines={"Fire": FIRE | {"severity": 600}}))
    assert "Is `severity` in the unit" in said(results, "warning")


@pytest.mark.workflow
def test_the_shipped_study_runs_to_its_report(here):
    shipped = (CHECKOUT / "config/studies/dahamani2016.yaml").read_text()
    (here / "config/studies").mkdir(parents=True)
    (here / "config/studies/study.yaml").write_text(shipped.replace("draws: 10000", "draws: 1000"))
    assert "Chance of a solvency ratio below 125%" in scrflow("run", "-d", here)
    opening = result(here, "projection").query("scenario == 'base' and year == 2015")
    sheet = opening.query("statement == 'balance_sheet'")["mean"]
    assert sheet.sum() == approx(2 * 461_913)
    means = opening.query("statement != 'capital'").set_index("item")["mean"]
    assert means["total_assets"] == approx(461_913)
    assert means["total_liabilities"] == approx(461_913 - 66_453)
    assert len(result(here, "strategies")) == 13
    assert len(list(here.glob("results/study/figures/**/*.png"))) == 4


def test_a_partial_block_keeps_its_own_defaults():
    study = study_of(
        economy={"property": {"income": 0.03}}, lines={"Fire": {"inflation": {"intercept": 0.01}}}
    )
    assert (study.economy.property.beta, study.lines["Fire"].inflation.slope) == (0.6, 1)


def test_borrowing_in_a_scenario_is_warned_of():
    _, results = run_fitted(study_of(scenarios={"bad": {"claims": 3}}))
    assert "borrows: 'bad'" in said(results, "warning")


def as_sent_to_a_job(settings):
    return type(settings).model_validate(json.loads(json.dumps(to_jsonable_python(settings))))


def test_an_option_changes_only_the_keys_that_it_names_even_through_json():
    strategy = {"dividends": "excess", "quota_share": {"Fire": 0.3}, "maturities": {3: 1}}
    # Two options name a key only to set it back to its default.
    options = {"same": {}, "grow": {"growth": 0.1}, "keep": {"dividends": 0}}
    options["gross"] = {"quota_share": None}
    settings = study_of(strategy=strategy, grid={"policy": options}).for_simulation()
    sent = as_sent_to_a_job(settings)
    assert sent == settings
    expected = {f"policy: {name}": Strategy(**strategy | keys) for name, keys in options.items()}
    assert sent.strategies == {"base": Strategy(**strategy)} | expected


def test_a_fit_knows_through_json_whether_inflation_was_stated():
    plain = study_of(history="rates.csv").for_fit()
    stated = study_of(history="rates.csv", economy={"inflation": {"slope": 0.4}}).for_fit()
    assert [as_sent_to_a_job(plain), as_sent_to_a_job(stated)] == [plain, stated]
    assert stated.inflation_stated and not plain.inflation_stated


def test_a_triangles_notices_name_its_line():
    rows = ["origin,1,2,3,4", "2017,30,48,47,55", "2018,31,50,48", "2019,29,47", "2020,33"]
    Path("paid.csv").write_text("\n".join(rows))
    _, results = run_fitted(study_of(triangles="paid.csv", lines={"Fire": OWN}))
    found = {(notice.kind, notice.entity, notice.line) for notice in results.notices}
    for kind in ("development_factors_raised", "no_tail_factor", "booked_reserve_differs"):
        assert (kind, "Company", "Fire") in found
