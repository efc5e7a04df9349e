"""Catastrophe scenarios from a study's files. The worked figures were computed independently."""

import math

import pytest
from pytest import approx

from formula_studies import ONE_UNIT_OF_FIRE, assessed, charges, kinds
from scrflow.core.errors import ScrflowError
from support import said

pytestmark = pytest.mark.usefixtures("here")
HEADER = "peril,region,zone,fire,onshore,motor,premium\n"
SPANISH_WIND = HEADER + "windstorm,ES,8,3e7,,,\nwindstorm,ES,28,4e7,,,\nwindstorm,ES,46,2e7,,,\n"
TURKISH = HEADER + "windstorm,5,,,,,4000\nearthquake,Türkiye,,,,,30000\nflood,TR,,,,,9000\n"
TURKISH += "hail,5,,,,,5000\nearthquake,9,,,,,10000\n"
LAYER = {"covers": "windstorm", "retention": 2000, "limit": 5000}
LAYER |= {"reinstatements": 1, "reinstatement_premium": 500}


def natural(exposures, **settings):
    return assessed({"exposures": exposures}, **settings)


def row(results, measure, part=""):
    table = results.tables["catastrophe"]
    return table[(table.measure == measure) & (table.part == part)].iloc[0]


def test_windstorm_in_spain_with_a_layer():
    results = natural(SPANISH_WIND, company={"reinsurance": [LAYER]})
    spain = row(results, "windstorm", "ES")
    assert [spain.gross, spain.net] == approx([10117.786319, 5617.786319], abs=1e-6)
    assert (spain.worst_sequence, spain.verified) == ("B", "implementations")
    steps = results.tables["trace"].set_index("item").value
    assert steps["windstorm, ES, scenario A: net"] == approx(4500)
    assert charges(results)["windstorm"] == spain.net


@pytest.mark.parametrize(
    ("zones", "expected"), [((25, 50), [2299.151148, 3267.968176]), (("", ""), [20040, 28056])]
)
def test_hail_in_spain_with_motor(zones, expected):
    rows = f"hail,ES,{zones[0]},2e6,,3e5,\nhail,ES,{zones[1]},4e6,,5e5,\n"
    results = natural(HEADER + rows, calibration=[2020, 2027])
    found = [charges(results, scenario)["hail"] for scenario in ("base", "calibration_2027")]
    assert found == approx(expected, abs=1e-6)
    assert ("zones_grouped" in kinds(results)) == (zones[0] == "")


def test_a_turkish_insurer_with_man_made_and_other_scenarios():
    premiums = {"professional": 2000, "employers": 1000, "other": 6000}
    man_made = {"motor": {"vehicles": 300_000}, "vessels": 9000, "aircraft": 3000, "fire": 12000}
    man_made["liability"] = {group: {"premium": premium} for group, premium in premiums.items()}
    man_made["credit"] = {"premium": 2000, "exposures": [3000, 8000, 5000]}
    parts = {"man_made": man_made, "np_property": {"premium": 1000}}
    parts["other"] = {"transport": 1500, "miscellaneous": 4000}
    found = charges(natural(TURKISH, company={"catastrophe": parts}))
    expected = {"windstorm": 7000, "earthquake": 39000, "flood": 9900, "hail": 1500}
    expected |= {"natural": 40868.814517, "man_made_motor": 27386.127875}
    expected |= {"man_made_liability": 7304.792947, "man_made_credit": 2385.372088}
    expected |= {"man_made": 32296.284616, "other_catastrophe": 2193.171220}
    expected |= {"np_property_catastrophe": 2500, "non_life_catastrophe": 54117.594852}
    assert {name: found[name] for name in expected} == approx(expected, abs=1e-6)


def test_health_in_spain():
    injuries = ["death", "permanent_disability", "temporary_disability", "medical"]
    totals = dict(zip(injuries, [5e6, 6e6, 4e5, 2e5], strict=True))
    building = dict(zip(injuries, [60, 80, 12, 2], strict=True)) | {"people": 400}
    medical = {"ES": {"people": 200_000, "hospital": 4, "consultation": 0.05}}
    health = {"mass_accident": {"Spain": totals, "TR": totals}}
    health |= {"accident_concentration": {"ES": building}}
    health |= {"pandemic": {"income_protection": 3e6, "medical": medical}}
    results = assessed(company={"health_catastrophe": health})
    names = [*health, "health_catastrophe"]
    assert [charges(results)[name] for name in names] == approx([836, 4552, 4225, 6266.595966])
    assert "no mass accident for TR" in said(results, "warning")


def man_made(scenarios, treaties=(), **settings):
    company = {"catastrophe": {"man_made": scenarios}, "reinsurance": list(treaties)}
    return assessed(company=company, **settings)


def test_the_motor_scenario_is_set_in_euros():
    fleet = {"vehicles": 300_000, "limit": 30_000}
    results = man_made({"motor": fleet}, calibration=[2020, 2027])
    assert charges(results)["man_made_motor"] == approx(27386.127875)
    assert charges(results, "calibration_2027")["man_made_motor"] == approx(9219.544457)
    assert row(results, "man_made_motor").verified == "law"
    assert "motor_amounts_unverified" in kinds(results)
    in_lira = man_made({"motor": {"vehicles": 10}}, unit="million TRY", euro_rate=40)
    assert charges(in_lira)["man_made_motor"] == approx(6 * 40)
    assert charges(man_made({"motor": {"vehicles": 0}}))["man_made_motor"] == 0
    with pytest.raises(ScrflowError, match="euro_rate"):
        man_made({"motor": fleet}, unit="million TRY")


def test_single_risks_are_chosen_net_and_small_vessels_do_not_count():
    scenarios = {"fire": [{"gross": 900, "net": 100}, 300], "vessels": 249, "platforms": 40}
    results = man_made(scenarios)
    assert [row(results, "man_made_fire").gross, charges(results)["man_made_fire"]] == [900, 300]
    assert charges(results)["man_made_marine"] == 40
    homes = man_made({"fire": 300, "homes": {"mean_sum_insured": 100, "market_share": 0.01}})
    assert charges(homes)["man_made_fire"] == approx(500 * 100 * 0.05)


def test_layers_meet_each_liability_and_credit_claim_but_no_recession():
    # 2300 / (1.15 · 1000) is 2, and the next whole number above it is 3.
    scenarios = {"liability": {"other": {"premium": 2300, "limit": 1000}}}
    scenarios["credit"] = {"premium": 2000, "exposures": [8000, 5000]}
    found = charges(man_made(scenarios, [{"covers": "man_made", "retention": 100}]))
    assert found["man_made_liability"] == approx(3 * 100)
    assert found["man_made_credit"] == approx(math.hypot(2 * 100, 2000))


def wind(rows, header="peril,region,zone,postal_code,fire\n", **settings):
    return charges(natural(header + rows, **settings))["windstorm"]


@pytest.mark.parametrize(
    ("place", "same"),
    [
        ("ES,,08001", "ES,8,"),
        ("ES,,8001", "ES,8,"),
        ("ES,,8001.0", "ES,8.0,"),
        ("CZ,,110 00", "CZ,2,"),
        ("PL,,00-950", "PL,1,"),
        ("España,28013,", "ES,28,"),
        ("ES,,52001", "ES,11,"),
        ("ES,51,", "ES,11,"),
        ("DE,,06108", "DE,5,"),
        ("GB,,b1 1aa", "UK,3,"),
        ("NL,,1012 AB", "NL,1,"),
        ("Monaco,,", "FR,6,"),
        ("LU,,", "LU,1,"),
    ],
)
def test_postal_codes_and_small_states_find_their_zone(place, same):
    assert wind(f"windstorm,{place},1e6\n") == wind(f"windstorm,{same},1e6\n") > 0


@pytest.mark.parametrize(
    ("code", "other", "zone", "warns"),
    [
        ("10", "20", 11, False),
        ("10", "20121", 1, True),
        ("10", "184", 1, True),
        ("10", "00184", 11, True),
        ("08", "20121", 9, False),
    ],
)
def test_two_digits_among_whole_italian_codes(code, other, zone, warns):
    results = natural(f"peril,region,postal_code,fire\nflood,IT,{code},1e6\nflood,IT,{other},0\n")
    steps = results.tables["trace"].set_index("item").value
    assert steps[f"flood, IT, zone {zone}: fire"] == 1e6
    assert ("short_postal_code" in kinds(results)) == warns


def test_swedish_zones_are_not_the_county_codes():
    assert "zones_are_not_codes" in kinds(natural(HEADER + "windstorm,SE,3,1,,,\n"), "note")


def test_a_forgotten_peril_and_an_idle_limit_are_named():
    results = natural("peril,region,premium,limit\nearthquake+flood,TR,100,5\n")
    assert charges(results)["earthquake"] == approx(120)
    assert "no row for windstorm in region 5, hail in region 5," in said(results, "note")
    assert "limit_not_counted" in kinds(results)


def test_zero_says_that_there_is_no_such_business():
    segments = ["motor_liability", "general_liability", "credit_suretyship", "income_protection"]
    volumes = "segment,premium_volume,reserve_volume\n" + "".join(f"{s},1,0\n" for s in segments)
    company = {"catastrophe": {"man_made": {"motor": 0, "liability": 0, "credit": 0}}}
    company["health_catastrophe"] = {"mass_accident": 0, "accident_concentration": 0, "pandemic": 0}
    found = charges(assessed({"path": volumes}, company=company))
    names = ["man_made_motor", "man_made_liability", "man_made_credit"]
    assert [found[name] for name in (*names, *company["health_catastrophe"])] == [0] * 6


def test_one_country_has_one_accident_concentration():
    buildings = {country: {"people": 10, "death": 10} for country in ("ES", "Spain")}
    with pytest.raises(ScrflowError, match="one country as both"):
        assessed(company={"health_catastrophe": {"accident_concentration": buildings}})


@pytest.mark.parametrize("unit", ["mil TRY", "MM TRY", "Tsd. TRY"])
def test_amounts_in_euros_need_a_clear_scale(unit):
    with pytest.raises(ScrflowError, match="which is not clear"):
        man_made({"motor": {"vehicles": 10}}, unit=unit, euro_rate=40)


@pytest.mark.parametrize(("effect", "warns"), [(0, True), (800, False)])
def test_a_single_risk_cover_needs_its_effect_stated(effect, warns):
    tables = {"counterparties": f"name,kind,value,risk_mitigation\nRe,reinsurance,1,{effect}\n"}
    company = {"catastrophe": {"man_made": {"fire": {"gross": 900, "net": 100}}}}
    assert ("single_risk_mitigation_missing" in kinds(assessed(tables, company=company))) == warns


def test_a_given_default_charge_needs_no_reinsurers():
    results = natural(SPANISH_WIND, company={"reinsurance": LAYER, "charges": {"default": 40}})
    assert "reinsurers_missing" not in kinds(results)


def test_groups_of_zones_and_limits():
    # Weights: 1.3 in zone 8, 1.1 in 28, 0.8 in 46, and at most 2.5.
    assert wind("windstorm,ES,28+46,,1e6\n") == approx(1.2 * 110)
    assert wind("windstorm,ES,8,,1e6\nwindstorm,ES,,,1e6\n") == approx(1.2 * (130 + 250))
    assert wind("windstorm,ES,8,1e6,50\n", "peril,region,zone,fire,limit\n") == approx(1.2 * 50)


def test_regions_are_correlated_after_reinsurance_and_the_rest_of_the_world_is_not():
    belgium, luxembourg = wind("windstorm,BE,1,,1e6\n"), 1.2 * 1200
    rows = "windstorm,BE,1,1e6,,,\nwindstorm,LU,,1e6,,,\nwindstorm,6,,,,,1000\n"
    treaty = {"covers": "natural", "regions": "BE", "ceded_share": 0.5}
    expected = (belgium / 2) ** 2 + 2 * 0.75 * belgium / 2 * luxembourg + luxembourg**2 + 1750**2
    assert wind(rows, HEADER, company={"reinsurance": treaty}) == approx(math.sqrt(expected))


def test_many_zones_equal_the_same_zones_spelt_out(monkeypatch):
    rows = "".join(f"windstorm,DE,{zone},,{zone}e5\n" for zone in range(1, 31))
    in_bulk = wind(rows)
    monkeypatch.setattr("scrflow.models.standard_formula.catastrophe.natural.MAX_PAIRED_ZONES", 99)
    assert wind(rows) == approx(in_bulk, rel=1e-12)


def test_what_the_formula_does_not_charge_is_named():
    rows = "earthquake,ES,28,1e6,,,\nflood,IE,1,1e6,,,\nflood,IE,2,1e6,,,\nsubsidence,5,,9,,,\n"
    results = natural(HEADER + rows, calibration=[2020, 2027, 2015])
    assert charges(results)["natural"] == 0 < charges(results, "calibration_2027")["flood"]
    assert "earthquake in ES, flood in IE, subsidence in region 5" in said(results, "warning")
    assert {"zone_matrix_unknown", "no_catastrophe_figures"} <= kinds(results)


def test_a_scenario_that_the_business_calls_for_makes_the_scr_partial():
    volumes = ONE_UNIT_OF_FIRE + "motor_liability,1,0\n"
    company = {"catastrophe": {"man_made": {"fire": 10}}}
    results = assessed({"path": volumes, "exposures": SPANISH_WIND}, company=company)
    assert "man_made_motor" in said(results, "warning")
    assert "man_made_marine" not in said(results, "warning")
    assert "man_made" in said(natural(SPANISH_WIND), "warning")


@pytest.mark.parametrize("reinsurer", [{"reinsurer": "RE"}, {}])
def test_the_risk_mitigating_effect_enters_the_loss_given_default(reinsurer):
    counterparties = "name,kind,value,rating\nRe,reinsurance,100,5\n"
    tables = {"exposures": SPANISH_WIND, "counterparties": counterparties}
    results = assessed(tables, company={"reinsurance": [LAYER | reinsurer]})
    assert list(results.tables["risk_mitigation"].effect) == approx([4500])
    # At step 5 a single name's charge is its whole LGD.
    assert charges(results)["default_type_1"] == approx(0.5 * (100 + 0.5 * 4500))


def test_treaties_that_are_shared_idle_or_without_a_reinsurer_are_named():
    treaties = [LAYER | {"covers": "natural"}, {"covers": "pandemic", "ceded_share": 0.5}]
    results = natural(TURKISH, company={"reinsurance": treaties})
    assert {"layer_shared", "treaty_unused", "reinsurers_missing"} <= kinds(results)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("windstorm,ES,77,1,,,", "row 2.*'77' is not a zone of ES"),
        ("windstorm,ES,10-12,1,,,", "join the zones of a group with"),
        ("windstorm,NL,28 46,1,,,", "'28 46' is not a zone of NL"),
        ("windstorm,NO,0010,1,,,", "'0010' is not a zone of NO"),
        ("flood,TR,,1000,,,0", "on premiums, not on sums insured"),
        ("windstorm,ES,0,1,,,", "'0' is not a zone of ES"),
        ("windstorm,DE,99,1,,,", "'99' is not a zone of DE"),
        ("earthquake,IT,08,1,,,", "can be zone 8 of IT, or the postal code of zone 9"),
        ("earthquake,RO,45,1,,,", "RO has no earthquake zone 45"),
        ("windstorm,XX,1,1,,,", "'XX' is not a known region"),
        ("windstorm,3,,,,,1", "such as Serbia"),
        ("tornado,ES,1,1,,,", "'tornado' is not a known peril"),
        (",ES,1,1,,,", "`peril` is missing"),
        ("earthquake,TR,,1000,,,", "on premiums, not on sums insured"),
        ("earthquake,MA,,,,,1000", "on sums insured, not on premiums"),
        ("windstorm,ES,1,-1,,,", "cannot be below 0"),
    ],
)
def test_bad_exposures(line, message):
    with pytest.raises(ScrflowError, match=message):
        natural(f"{HEADER}{line}\n")


@pytest.mark.parametrize(
    ("treaties", "message"),
    [
        ([LAYER, LAYER | {"retention": 6000}], "overlap above 6,000"),
        ([{"covers": "all", "ceded_share": 0.6}] * 2, "cede 120%"),
        ([{"covers": "all", "limit": 5}], "needs its `retention`"),
        ([LAYER | {"regions": "Turkey"}], "one joint loss"),
        ([LAYER | {"reinsurer": "Other Re"}], "which `data.counterparties` lacks"),
    ],
)
def test_bad_treaties(treaties, message):
    tables = {"exposures": SPANISH_WIND, "counterparties": "name,kind,value\nRe,reinsurance,1\n"}
    with pytest.raises(ScrflowError, match=message):
        assessed(tables, company={"reinsurance": treaties})
