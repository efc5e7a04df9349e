"""Single articles whose figures depend on how names, dates and bases are read."""

import pytest
from pytest import approx

from formula_studies import ONE_UNIT_OF_FIRE, assessed, charges, kinds

pytestmark = pytest.mark.usefixtures("here")
VOLUMES = "segment,premium_volume,reserve_volume"


def invested(*rows, **settings):
    holdings = "\n".join(["name,kind,value,rating,duration,currency", *rows])
    return assessed({"path": ONE_UNIT_OF_FIRE, "holdings": holdings}, **settings)


@pytest.mark.parametrize(
    ("calibration", "first", "second", "expected"),
    [
        (2020, "other_government_bond,300,B", "bond,300,B", 0.73 * (600 - 15)),
        (2020, "other_government_bond,100,A", "bond,300,A", (0.03 + 0.1575) * (400 - 30)),
        (2020, "covered_bond,100,A", "bond,100,A", 0.21 * 70 * 2**0.5),
        (2020, "other_government_bond,50,BBB", "bond,0,BBB", 0.21 * (50 - 15)),
        (2027, "other_government_bond,50,BBB", "bond,0,BBB", 0.21 * (50 - 30)),
        (2027, "other_government_bond,300,AA", "bond,100,A", 0.21 * (100 - 30)),
    ],
)
def test_concentration_on_one_issuer(calibration, first, second, expected):
    rest = 1000 - sum(int(each.split(",")[1]) for each in (first, second))
    rows = f"X,{first},2,", f"X,{second},2,", f"Germany,government_bond,{rest},AAA,2,"
    assert charges(invested(*rows, calibration=calibration))["concentration"] == approx(expected)


@pytest.mark.parametrize(
    ("row", "unit", "doubtful"),
    [
        ("BB-,5,", "EUR", True),
        ("AA,5,USD", "EUR", True),
        ("A,5,", "TRY", True),
        ("BBB,5,", "EUR", False),
    ],
)
def test_an_exemption_outside_the_eea_gets_a_warning(row, unit, doubtful):
    results = invested(f"State,government_bond,1000,{row}", unit=unit)
    assert ("exemption_doubtful" in kinds(results)) == doubtful


@pytest.mark.parametrize(
    ("row", "doubtful"), [("BB,5,USD", True), ("BB,5,", False), ("AA,5,USD", False)]
)
def test_a_states_foreign_debt_gets_a_warning(row, doubtful):
    results = invested(f"State,other_government_bond,1000,{row}", unit="TRY")
    assert ("state_in_foreign_currency" in kinds(results)) == doubtful


@pytest.mark.parametrize(("basis", "claims"), [("net", 60), ("gross", 100)])
def test_a_matched_book_has_no_interest_or_currency_risk(basis, claims):
    tables = {
        "path": ONE_UNIT_OF_FIRE,
        "holdings": "name,kind,value,rating,maturity,coupon,currency\nX,bond,60,AA,5,0,USD\n",
        "cash_flows": f"maturity,value,currency\n5,{claims * 1.04**5},USD\n",
        "yield_curve": "maturity,rate,currency\n1,0.04,USD\n1,0.04,EUR\n",
        "counterparties": "name,kind,value,rating,currency\nRe,reinsurance,40,AA,USD\n",
    }
    found = charges(assessed(tables, cash_flow_basis=basis))
    assert [found["interest"], found["currency"]] == approx([0, 0], abs=1e-9)


@pytest.mark.parametrize(
    ("calibration", "row", "expected"),
    [
        (2015, "pledged_reinsurance,100,5,40,30", 0.9 * 120 - 0.9 * 30),
        (2020, "pledged_reinsurance,100,5,40,30", 0.9 * 120 - 0.18 * 30),
        (2020, "mortgage,800,,,1000", 0.15 * (800 - 0.8 * 750)),
    ],
)
def test_collateral(calibration, row, expected):
    counterparties = f"name,kind,value,rating,risk_mitigation,collateral\nX,{row}\n"
    tables = {"path": ONE_UNIT_OF_FIRE, "counterparties": counterparties}
    assert charges(assessed(tables, calibration=calibration))["default"] == approx(expected)


@pytest.mark.parametrize(
    "settings",
    [{"non_proportional_factor": ["fire"]}, {"company": {"non_proportional_factor": []}}],
)
def test_a_list_of_covered_segments_matters_from_2027(settings):
    tables = {"path": f"{VOLUMES}\nmotor_liability,1000,0\n"}
    results = assessed(tables, calibration=[2020, 2027], **settings)
    assert [charges(results, s)["scr"] for s in ("base", "calibration_2027")] == approx([240, 300])


@pytest.mark.parametrize(
    ("settings", "floor"),
    [
        ({"valuation_date": "2022-10-18"}, 3700),
        ({"valuation_date": "2022-10-19"}, 4000),
        ({"valuation_date": "2021-12-31", "calibration": 2020}, 3700),
        ({"valuation_date": "2021-12-31", "calibration": 2027}, 4000),
        ({"unit": "million TRY", "euro_rate": 40}, 160),
    ],
)
def test_the_floor_of_the_mcr(settings, floor):
    volumes = f"{VOLUMES},written_premium,provisions\nmotor_liability,5,5,5,5\n"
    assert charges(assessed({"path": volumes}, **settings))["mcr"] == approx(floor)


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        ("2019-06-30", set()),
        ("2019-09-30", {"calibration_amended"}),
        ("2019-12-31", {"calibration_starts_next_day"}),
    ],
)
def test_dates_near_a_change_of_the_law_get_a_warning(day, expected):
    results = assessed({"path": ONE_UNIT_OF_FIRE}, valuation_date=day)
    assert kinds(results) - {"partial_scr"} == expected


def test_the_last_variance_is_extrapolated_with_more_origins_than_ages():
    triangle = """segment,origin,1,2,3,4,5
fire,2018,100,150,180,190,200
fire,2019,110,170,200,215,250
fire,2020,120,175,215,230,232
fire,2021,105,160,190,204,
fire,2022,115,180,212,,
fire,2023,125,185,,,
fire,2024,130,,,,
"""
    results = assessed({"path": f"{VOLUMES}\nfire,0,1000\n", "triangles": triangle})
    assert results.tables["specific_parameters"].own_sigma[0] == approx(0.03963, abs=5e-6)
