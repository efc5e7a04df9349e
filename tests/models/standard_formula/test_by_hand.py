"""The parts that no published case covers, worked out from the articles."""

import pytest
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.models.standard_formula.assessment import assess
from scrflow.models.standard_formula.calibration import load_calibration, shipped_calibrations
from scrflow.models.standard_formula.company import (
    AdverseDevelopmentCover,
    CashFlow,
    Company,
    Counterparty,
    Credit,
    Curve,
    Holding,
    OwnDeviation,
    PremiumParts,
    Volume,
)
from scrflow.models.standard_formula.interest import rate_down, rate_up
from scrflow.models.standard_formula.spread import spread_stress

CALIBRATIONS = {name: load_calibration(name) for name in shipped_calibrations()}
FLAT = {"": Curve([1], [0.02]), "USD": Curve([1], [0.0])}


def charges(year="2020", volumes=(), **company):
    return assess(Company(volumes, **company), CALIBRATIONS[year]).charges


def segment(volumes, year="2020", **company):
    return next(iter(assess(Company(volumes, **company), CALIBRATIONS[year]).segments.values()))


@pytest.mark.parametrize(
    ("year", "rate", "years", "up", "down"),
    [
        ("2020", 0.03, 5, 0.03 * 1.55, 0.03 * 0.54),
        ("2020", 0.01, 0.5, 0.02, 0.0025),
        ("2020", -0.004, 3, 0.006, -0.004),
        ("2020", 0.05, 55, 0.05 * 1.23, 0.05 * 0.755),
        ("2027", 0.03, 10, 0.03 * 1.3 + 0.0105, 0.03 * 0.6 - 0.0061),
        ("2027", -0.01, 1, -0.0161 + 0.0214, -0.0125),
        ("2027", 0.0, 55, 0.00365, -0.0009),
        ("2027", 0.02, 70, 0.02 * 1.205, 0.02 * 0.575),
    ],
)
def test_shocked_rates(year, rate, years, up, down):
    figures = CALIBRATIONS[year].figures.market.interest
    assert [rate_up(rate, years, figures), rate_down(rate, years, figures)] == approx([up, down])


def test_the_direction_of_the_interest_shock_picks_the_correlation():
    shares = Holding("x", "strategic_type_1", 100.0, Credit(exempt=True))
    bond = Holding("state", "government_bond", 1000.0, flows=[(5, 1)])
    rising = charges(holdings=[shares, bond], curves=FLAT)
    assert rising["interest"] == approx(1000 * (1 - (1.02 / 1.031) ** 5))
    assert rising["market"] == approx((rising["interest"] ** 2 + 22**2) ** 0.5)
    falling = charges(holdings=[shares], liabilities=[CashFlow(5, 1000)], curves=FLAT)
    loss = 1000 * (1.0108**-5 - 1.02**-5)
    assert [falling["interest"], falling["market"]] == approx(
        [loss, (loss**2 + loss * 22 + 22**2) ** 0.5]
    )


@pytest.mark.parametrize(
    ("year", "kind", "credit", "duration", "stress"),
    [
        ("2020", "bond", Credit(2), 0.2, 0.014),
        ("2020", "bond", Credit(3), 7, 0.155),
        ("2020", "bond", Credit(1), 12, 0.095),
        ("2015", "bond", Credit(1), 12, 0.094),
        ("2027", "bond", Credit(4), 22, 0.476),
        ("2020", "bond", Credit(), 17, 0.319),
        ("2020", "bond", Credit(6), 100, 1.0),
        ("2020", "bond", Credit(solvency_ratio=1.855), 4, 4 * 0.0125),
        ("2020", "other_government_bond", Credit(2), 12, 0.094),
        ("2020", "other_government_bond", Credit(1), 12, 0),
        ("2020", "government_bond", Credit(5), 12, 0),
        ("2020", "covered_bond", Credit(0), 8, 0.05),
        ("2020", "covered_bond", Credit(2), 3, 0.042),
    ],
)
def test_spread_stress(year, kind, credit, duration, stress):
    assert spread_stress(
        Holding("x", kind, 1, credit), duration, CALIBRATIONS[year].figures.market
    ) == approx(stress)


@pytest.mark.parametrize("name", ["2015", "2020", "2027"])
def test_each_spread_band_starts_where_the_last_ended(name):
    for steps in CALIBRATIONS[name].figures.market.spread.values():
        for bands in steps.values():
            for (start, stress, slope), (end, following, _) in zip(bands, bands[1:], strict=False):  # noqa: RUF007
                # The printed cells are rounded to a tenth of a point.
                assert stress + slope * (end - start) == approx(following, abs=0.0011)


def test_equity_property_and_currency():
    holdings = [
        Holding("a", "equity_type_1", 100, currency="USD"),
        Holding("b", "equity_type_2", 50),
        Holding("c", "infrastructure", 10),
        Holding("d", "property", 80),
    ]
    company = {"holdings": holdings, "symmetric_adjustment": 0.12, "curves": FLAT}
    found = charges(**company, liabilities=[CashFlow(1, 140, "USD")])
    first, second = 49, 29.5 + 3.77
    assert found["equity"] == approx((first**2 + 1.5 * first * second + second**2) ** 0.5)
    assert [found["property"], found["currency"]] == approx([20, 10])
    assert charges("2027", holdings=holdings[:1], symmetric_adjustment=0.12)["equity"] == approx(51)


def test_concentration():
    holdings = [
        Holding("state", "government_bond", 560),
        Holding("bank", "bond", 60, Credit(1)),
        Holding("bank", "bond", 40, Credit(4)),
        Holding("bank", "covered_bond", 200, Credit(0)),
        Holding("bank", "cash", 500, Credit(1)),
        Holding("office", "property", 140),
    ]
    # The bank's mean step of 2.2 rounds up to 3; its cash is not among the assets of 1000.
    parts = [0.27 * (100 - 15), 0.12 * (200 - 150), 0.12 * (140 - 100)]
    assert charges(holdings=holdings)["concentration"] == approx(sum(p**2 for p in parts) ** 0.5)
    bank = [Holding("bank", "bond", 100, Credit(solvency_ratio=1.0))]
    assert charges("2015", holdings=bank)["concentration"] == approx(0.645 * 98.5)
    assert charges("2020", holdings=bank)["concentration"] == approx(0.73 * 98.5)


@pytest.mark.parametrize(
    ("step", "probability", "multiple"), [(2, 0.0005, 3), (4, 0.012, 5), (5, 0.042, None)]
)
def test_one_counterparty_is_a_bernoulli_loss(step, probability, multiple):
    reinsurer = Counterparty(
        "r", "reinsurance", 300, Credit(step), risk_mitigation=40, collateral=120
    )
    expected = multiple * 100 * (probability * (1 - probability)) ** 0.5 if multiple else 100
    assert charges(counterparties=[reinsurer])["default"] == approx(expected)


def test_a_names_probability_is_the_mean_by_loss():
    mixed = [Counterparty("r", "cash", 75, Credit(1)), Counterparty("r", "cash", 25, Credit(3))]
    probability = 0.75 * 0.0001 + 0.25 * 0.0024
    assert charges(counterparties=mixed)["default"] == approx(
        300 * (probability * (1 - probability)) ** 0.5
    )


def test_loans_under_2020_and_2027():
    loans = {
        "counterparties": [Counterparty("m", "mortgage", 100, collateral=200)],
        "holdings": [Holding("d", "defaulted_loan", 50, duration=2, collateral=45)],
    }
    old, new = charges("2020", **loans), charges("2027", **loans)
    assert [old["default"], old["spread"]] == approx([0, 3])
    assert [new["default"], new["spread"]] == approx([0.15 * 5 + 18, 0])


def test_volumes_from_their_parts_and_regions():
    parts = [
        Volume("fire", PremiumParts(100, 60, 5, 7, 10), 30, "a"),
        Volume("fire", PremiumParts(20, 90), -50, "b"),
    ]
    risk = segment(parts)
    assert [risk.premium_volume, risk.reserve_volume] == approx([150 + 5 + 7 + 3, 0])
    assert risk.diversification == approx((145**2 + 90**2) / 235**2)
    assert segment(parts, "2015").premium_volume == approx(172)
    spread = [Volume("np_property", PremiumParts(1), 0, region) for region in "ab"]
    assert [segment(spread, year).diversification for year in ("2020", "2027")] == [1, 0.5]


def test_specific_parameters_replace_the_gross_or_the_net_sigma_and_fix_div():
    volumes = [Volume("fire", PremiumParts(1), 0, region) for region in "ab"]
    for gross, expected in (
        (False, 0.67 * 0.05 + 0.33 * 0.064),
        (True, 0.8 * (0.67 * 0.05 + 0.33 * 0.08)),
    ):
        risk = segment(volumes, own_deviations={("fire", "premium"): OwnDeviation(0.05, 7, gross)})
        assert [risk.premium_sigma, risk.diversification] == approx([expected, 1])
    assert segment(volumes, non_proportional=False).premium_sigma == 0.08


def test_adverse_development_cover_counts_from_2027():
    volumes, covers = (
        [Volume("fire", PremiumParts(0), 1000)],
        {"fire": AdverseDevelopmentCover(1050, 200, 0.9, 15)},
    )
    assert segment(volumes, "2020", covers=covers).reserve_sigma == 0.1
    assert segment(volumes, "2027", covers=covers).reserve_sigma == approx(
        0.1 * (300 - 180 + 15) / 300
    )
    with pytest.raises(ScrflowError, match="attaches above"):
        segment(volumes, "2027", covers={"fire": AdverseDevelopmentCover(1101, 200)})


def test_given_charges_intangibles_adjustment_and_the_mcrs_corridor():
    given = {
        "natural": 2,
        "np_property": 1,
        "man_made": 4,
        "other": 0,
        "lapse": 12,
        "health_lapse": 8,
        "health_catastrophe": 4,
    }
    found = charges(
        volumes=[Volume("fire", PremiumParts(0), 0, "", 1000, 0)],
        charges=given,
        intangibles=10,
        adjustment=-3,
    )
    assert [found["non_life"], found["health"]] == approx([13, 96**0.5])
    assert found["scr"] == approx((169 + 96) ** 0.5 + 8 - 3)
    assert [found["linear_mcr"], found["mcr"]] == approx([75, 0.45 * found["scr"]])


def test_qis5s_matrix_is_annex_iv_in_another_order():
    old, new = (CALIBRATIONS[name].figures.non_life_correlation for name in ("qis5", "2020"))
    assert old.names != new.names and (old.among(new.names) == new.among(new.names)).all()
