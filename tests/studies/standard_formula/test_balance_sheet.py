"""Given charges, lapse, deferred taxes, the risk margin, own funds and the templates."""

import math

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import scrflow
from formula_studies import assessed, charges, kinds
from scrflow.core.errors import ScrflowError
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.standard_formula.report import compose

pytestmark = pytest.mark.usefixtures("here")
FIRE = "segment,premium_volume,reserve_volume,written_premium,provisions\nfire,0,1000,0,1000\n"
MODULES = {"market": 300, "default": 40, "non_life": 400, "intangibles": 5, "operational": 20}
BASIC = math.sqrt(300**2 + 40**2 + 400**2 + 0.5 * 300 * (40 + 400) + 40 * 400) + 5


def test_a_published_report_needs_no_tables():
    stated = MODULES | {"adjustment": -50, "add_on": 7}
    results = assessed(company={"charges": stated})
    assert charges(results)["scr"] == approx(BASIC + 20 - 50 + 7)
    assert results.tables["solvency"].complete.all()
    assert not kinds(results)


@pytest.mark.parametrize(
    ("scenario", "market"), [("up", 50), ("down", 3700**0.5), (None, 3700**0.5)]
)
def test_a_given_interest_charge_picks_its_matrix(scenario, market):
    company = {"charges": {"interest": 30, "equity": 40}, "interest_scenario": scenario}
    results = assessed(company=company)
    assert charges(results)["market"] == approx(market)
    assert ("interest_scenario_assumed" in kinds(results)) == (scenario is None)


@pytest.mark.parametrize(
    "name", "scr bscr market property default_type_2 non_life non_life_premium_reserve hail".split()
)
def test_a_given_charge_replaces_the_computed_one(name):
    tables = {"path": FIRE, "holdings": "name,kind,value\nOffice,property,100\n"}
    tables["counterparties"] = "name,kind,value\nBrokers,receivable,10\n"
    tables["exposures"] = "peril,region,premium\nhail,5,10\n"
    results = assessed(tables, company={"charges": {name: 77}})
    assert charges(results)[name] == 77
    assert "given_charge_replaces" in kinds(results)


def test_only_profitable_policies_lapse():
    groups = [("Profitable", 100, 150), ("Loss-making", 100, 20)]
    keys = ("name", "provisions", "provisions_if_ended")
    lapse = [dict(zip(keys, group, strict=True)) for group in groups]
    found = charges(assessed(company={"lapse": lapse, "health_lapse": lapse[0]}))
    assert [found["non_life_lapse"], found["health_lapse"]] == approx([20, 20])


@pytest.mark.parametrize(("cap", "relief"), [(1000, 0.25 * 400), (60, 60)])
def test_deferred_taxes_up_to_their_cap(cap, relief):
    stated = {"bscr": 400, "operational": 30, "adjustment_provisions": -30}
    company = {"charges": stated, "deferred_taxes": {"rate": 0.25, "cap": cap}}
    assert charges(assessed(company=company))["scr"] == approx(400 - relief)


def test_the_worked_risk_margin_and_tiers():
    company = {"charges": {"scr": 1000, "linear_mcr": 400}, "mcr_floor": 0}
    company["risk_margin"] = {"scr": [1000, 600, 300, 100], "rates": [0.02, 0.022, 0.024, 0.025]}
    company["own_funds"] = {"unrestricted": 700, "restricted": 200, "tier_2": 400, "tier_3": 200}
    results = assessed(company=company, calibration=[2020, 2027])
    margins = [charges(results, name)["risk_margin"] for name in ("base", "calibration_2027")]
    assert margins == approx([115.489819, 88.801507], abs=1e-6)
    funds = results.tables["own_funds"].query("scenario == 'base'")
    assert list(funds.eligible_for_scr) == approx([700, 175, 425, 75, 1375])
    solvency = results.tables["solvency"].iloc[0]
    assert [solvency.own_funds, solvency.mcr_own_funds] == approx([1375, 955])


def test_negative_and_ancillary_own_funds():
    company = {"charges": {"scr": 1000, "linear_mcr": 400}, "mcr_floor": 0}
    company["own_funds"] = {"unrestricted": -10, "restricted": 30, "ancillary_tier_2": 100}
    solvency = assessed(company=company).tables["solvency"].iloc[0]
    assert [solvency.own_funds, solvency.mcr_own_funds] == approx([120, 20])


def test_the_risk_margin_leaves_out_market_risk_and_tax_and_runs_off_with_the_payments():
    tables = {"path": FIRE, "holdings": "name,kind,value\nOffice,property,900\nBank,cash,500\n"}
    tables["cash_flows"] = "maturity,value\n1,550\n2,605\n"
    tables["yield_curve"] = "maturity,rate\n1,0.1\n"
    company = {"risk_margin": {}, "deferred_taxes": {"rate": 0.3, "cap": 999}}
    company["own_funds"] = {"unrestricted": 500, "before_risk_margin": True}
    results = assessed(tables, company=company)
    # Reserve risk is 300, and the best estimate falls from 1000 to 550.
    margin = 0.06 * (300 / 1.1 + 165 / 1.21)
    assert charges(results)["risk_margin"] == approx(margin)
    assert list(results.tables["segments"].risk_margin) == approx([margin])
    assert results.tables["solvency"].own_funds[0] == approx(500 - margin)
    assert "partial_risk_margin" in kinds(results)


def test_a_given_charge_enters_the_risk_margin_in_full():
    margin = {"unexpired_share": 0.4, "best_estimates": [10, 5], "rates": [0, 0]}
    results = assessed(company={"charges": {"non_life": 400}, "risk_margin": margin})
    assert charges(results)["risk_margin"] == approx(0.06 * (400 + 200))
    assert "risk_margin_of_given_charges" in kinds(results)


def test_a_gross_specific_sigma_stands_in_its_template_before_the_factor():
    years = "".join(f"fire,{2020 + n},100,{80 + 10 * n}\n" for n in range(5))
    tables = {"path": FIRE, "experience": "segment,year,earned_premium,incurred_losses\n" + years}
    cells = assessed(tables, experience_basis="gross").tables["templates"]
    sigma = cells.query("template == 'S.26.05' and row == 'R0130' and column == 'C0020'").value
    # The estimate for these years is a published one, and five years have a credibility of 34%.
    assert list(sigma) == approx([0.34 * 0.1440717464 * math.sqrt(6 / 4) + 0.66 * 0.08])


@pytest.mark.parametrize(
    ("company", "message"),
    [
        ({"charges": {"market": 1, "equity": 1}}, "market or its part equity"),
        ({"charges": {"non_life_lapse": 1}, "lapse": 1}, "stated twice"),
        ({"charges": {"adjustment": 1}}, "write it as negative"),
        ({"charges": {"markt": 1}}, "market"),
        ({"adjustment": 0, "deferred_taxes": {"rate": 0.2, "cap": 1}}, "not both"),
        ({"risk_margin": {"scr": [2, 1], "rates": [0.01]}}, "spot rates for 1 to 2 years"),
        ({"risk_margin": {"reference_scr": 1}}, "needs a run-off"),
        ({"risk_margin": {}, "charges": {"bscr": 1}}, "reference_scr"),
        ({}, "`data.path` is missing"),
    ],
)
def test_bad_figures(company, message):
    with pytest.raises(ScrflowError, match=message):
        assessed(company=company)


@pytest.mark.parametrize("stated", [{"scr": 5}, {"bscr": 5}, MODULES])
def test_given_charges_alone_reach_the_report(stated):
    study = {"model": "standard_formula", "company": {"charges": stated}}
    scrflow.run_study(study | {"figures": {"formats": "png", "dpi": 50}}).write("out")
    assert "S.25.01" in CalamineWorkbook.from_path("out/results.xlsx").sheet_names


def test_results_without_the_newer_tables_still_make_a_report():
    results = assessed({"path": FIRE})
    newer = ("catastrophe", "risk_mitigation", "risk_margin", "own_funds", "templates")
    tables = {
        name: table.drop(columns=["risk_margin", "is_given"], errors="ignore").infer_objects()
        for name, table in results.tables.items()
        if name not in newer
    }
    document = compose(StudyResults(tables, []), ReportSettings(unit="EUR", draws=1000))
    assert "300.0 EUR (Partial SCR)" in document.headline[0] and not document.sheets


def test_the_workbook_has_the_templates():
    company = {"charges": {"market": 300}, "adjustment": -50, "mcr_floor": 10}
    company["reinsurance"] = {"covers": "all", "ceded_share": 0.25}
    tables = {"path": FIRE, "exposures": "peril,region,premium\nearthquake,5,250\nhail,5,4000\n"}
    found = charges(assessed(tables, company=company, figures={"formats": "png", "dpi": 50}))
    scrflow.run_study("config/studies/study.yaml").write("out")
    workbook = CalamineWorkbook.from_path("out/results.xlsx")

    def cell(template, row, column):
        header, *rows = workbook.get_sheet_by_name(template).to_python()
        return next(cells for cells in rows if row in cells)[header.index(column)]

    assert cell("S.25.01", "R0060", "C0110") == approx(found["bscr"] - 300 - found["non_life"])
    assert cell("S.25.01", "R0150", "C0100") == -50
    assert cell("S.25.01", "R0020", "C0110") == ""
    assert cell("S.26.05", "R0130", "C0070") == 1000
    assert cell("S.26.05", "R0300", "C0100") == approx(300)
    assert [cell("S.27.01", "R0030", f"C00{n}0") for n in (1, 2, 3)] == approx([300, 75, 225])
    assert cell("S.27.01", "R0070", "C0010") == approx(math.hypot(300, 1200) - 1500)
    assert cell("S.28.01", "R0010", "C0010") == approx(94)
    assert cell("S.28.01", "R0400", "C0070") == approx(0.25 * found["scr"])
