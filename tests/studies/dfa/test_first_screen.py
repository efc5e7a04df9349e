import pytest
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.studies.dfa.report import compose
from scrflow.studies.dfa.settings import DfaReportSettings
from small_company import FIRE, projected, study_of
from support import run_fitted

pytestmark = pytest.mark.usefixtures("here")
RATES = {"reversion": 0.1, "mean": 0.03, "volatility": 0.04, "start": 0.02}
QUAKE = {"peril": "earthquake", "region": 5, "premium": 20}
COMPLETE = {
    "years": 1,
    "economy": {"interest": RATES},
    "large_exposures": {},
    "catastrophes": {"Quake": {"frequency": 0.02, "mean": 20, "cv": 0.5, "lines": {"Fire": 1}}},
    "balance_sheet": {"cash": 510, "own_funds": 560},
    "lines": {"Fire": {"exposures": [QUAKE], "scenario_losses": {"man_made_fire": 0}}},
}
HEALTH = FIRE | {"reserve": 0, "segment": "medical_expense"}
BARE = {"lines": {"Fire": {}}}


def report(**changes):
    study = study_of(**COMPLETE | changes)
    return compose(run_fitted(study)[1], DfaReportSettings.of(study))


def warnings(document):
    return [notice.kind for notice in document.notices if notice.severity == "warning"]


def test_a_complete_and_sound_company_gets_no_warning_and_a_bound_on_its_chance():
    document = report()
    assert not warnings(document) and "partial" not in document.headline[0]
    assert "under 0.3%" in document.headline[0] and "no draw" not in str(document)
    assert "under 0.08%" in report(draws=4000).headline[0]


@pytest.mark.parametrize(
    ("changes", "kinds"),
    [
        (BARE, ["no_catastrophe_charge"]),
        (BARE | {"catastrophes": {}}, ["no_catastrophe_charge"]),
        (BARE | {"catastrophe_charge": 5}, ["constant_catastrophe_charge"]),
        ({"lines": {"Fire": {"exposures": []}}}, ["partial_scr"]),
        ({"lines": {"Fire": {"scenario_losses": {"man_made_fire": 1}}}}, ["partial_scr"]),
        ({"lines": COMPLETE["lines"] | {"Health": HEALTH}}, ["partial_scr"]),
        ({"large_exposures": None}, ["partial_scr"]),
        ({"economy": {}}, ["default_economy"]),
        ({"economy": {"interest": {"mean": 0.03}}}, ["default_economy"]),
        ({"catastrophes": {}}, ["mild_catastrophes"]),
        ({"mcr_floor": 600}, ["opens_below_mcr"]),
        (
            {"balance_sheet": {"other_liabilities": 30, "own_funds": 30}},
            ["opens_below_scr", "ruin_likely"],
        ),
    ],
)
def test_each_doubt_is_a_warning_and_a_missing_module_makes_the_scr_partial(changes, kinds):
    document = report(**changes)
    assert warnings(document) == kinds
    is_partial = kinds[0] in ("no_catastrophe_charge", "partial_scr")
    assert ("partial SCR" in document.headline[0]) == is_partial
    assert ("partial SCR" in str(document.key_figures)) == is_partial
    assert ("partial SCR" in document.answer) == is_partial


def test_the_default_economy_suits_the_year_of_the_thesis():
    assert not warnings(report(economy={}, first_year=2016, calibration="2020"))


def test_the_gravest_warnings_come_first():
    hail = {"peril": "hail", "region": "ES", "fire": 10}
    lines = {"Fire": {"pattern": "othliab", "reserve_cv": None, "exposures": [hail]}}
    sheet = {"other_liabilities": 40, "own_funds": 20}
    kinds = warnings(report(lines=lines, economy={}, balance_sheet=sheet))
    assert kinds[:4] == ["opens_below_scr", "ruin_likely", "partial_scr", "default_economy"]
    assert {"no_tail_factor", "market_reserve_uncertainty", "catastrophe_without_zones"} <= {*kinds}


def test_concentration_is_the_formula_by_hand_and_changes_no_other_charge():
    shared = {
        "credit": {"corporate_share": 0.5},
        "balance_sheet": {"property": 20, "own_funds": 80},
    }
    named = {"Bank": {"bonds": 8, "equities": 4, "step": 2}, "Head office": {"property": 15}}
    plain, f = projected(20, **shared), projected(20, large_exposures=named, **shared)
    # Art. 183-187, on assets of 100 without the cash.
    opening = ((0.21 * (12 - 3)) ** 2 + (0.12 * (15 - 10)) ** 2) ** 0.5
    assets = f["bonds"] + f["equities"] + f["property"]
    assert f["scr_concentration"] == approx(opening * assets / 100)
    for charge in ("scr_interest", "scr_equity", "scr_property", "scr_spread"):
        assert f[charge] == approx(plain[charge])
    assert (f["scr_scr"] > plain["scr_scr"]).all() and "scr_concentration" not in plain


@pytest.mark.parametrize(
    ("exposure", "message"),
    [
        ({"bonds": 5}, "`credit.corporate_share`"),
        ({"equities": 21}, "21 of equities.*which is 20"),
        ({"equities": 1, "property": 1}, "a name of its own"),
    ],
)
def test_large_exposures_are_a_part_of_the_investments(exposure, message):
    with pytest.raises(ScrflowError, match=message):
        study_of(large_exposures={"Bank": exposure})


def test_a_likely_ruin_is_the_first_thing_to_know_and_no_return_is_promised():
    losing = COMPLETE["lines"]["Fire"] | {"severity": 2 * FIRE["severity"]}
    sheet = {"cash": 30, "own_funds": 80}
    document = report(lines={"Fire": losing}, balance_sheet=sheet, years=3)
    assert warnings(document)[0] == "ruin_likely" and "all own funds" in document.things_to_know[0]
    assert "can expect a return" not in str(document.opening)
    assert "can expect a return" in str(report().opening)


def test_a_gain_in_the_worst_year_is_not_called_a_need():
    dear = COMPLETE["lines"]["Fire"] | {"premium": 3 * FIRE["premium"]}
    assert "own funds grow by" in report(lines={"Fire": dear}).answer
