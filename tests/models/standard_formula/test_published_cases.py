"""Cases from public sources, to the digits that they give. None is a regulator's own example."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from pytest import approx

from scrflow.core.segments import SEGMENTS
from scrflow.models.standard_formula.assessment import assess
from scrflow.models.standard_formula.calibration import load_calibration
from scrflow.models.standard_formula.company import (
    Business,
    Company,
    Counterparty,
    Credit,
    Operations,
    PremiumParts,
    Volume,
)
from scrflow.models.standard_formula.default import type_1_variance
from scrflow.models.standard_formula.market import equity_shocks, symmetric_adjustment
from scrflow.models.standard_formula.specific_parameters import (
    blended,
    fit_lognormal,
    one_year_error,
)
from scrflow.models.standard_formula.trace import Trace

CALIBRATION = load_calibration("2020")


def digits(printed):
    """Equal when rounded as printed; a float itself holds no more than 15 digits."""
    return approx(float(printed), abs=0.5 * 10.0 ** Decimal(printed).as_tuple().exponent, rel=1e-14)


# Lloyd's 2020 year-end workbook with sample data: premium in each of three regions, and reserves.
LLOYDS = {
    "motor_liability": (
        6000,
        [10000, 10000, 0],
        "0.379501385042",
        "0.0739918390349",
        "32105.2631579",
    ),
    "other_motor": (3000, [5000, 5000, 0], "0.379501385042", "0.069314011087", "16052.6315789"),
    "fire": (20000, [7000] * 3, "0.333333333333", "0.064410378395", "67500.0000000"),
    "general_liability": (2000, [1000, 1000, 0], "0.34375000000", "0.1006093932", "6687.50000000"),
    "assistance": (1000, [2000, 2000, 0], "0.387755102041", "0.141437517755", "5928.57142857"),
    "medical_expense": (4000, [3000, 3000, 0], "0.351851851852", "0.045885122256", "15083.3333333"),
}
PROVISIONS = {
    "medical_expense": 6000,
    "motor_liability": 20000,
    "other_motor": 10000,
    "fire": 21000,
}
PROVISIONS |= {"general_liability": 2000, "assistance": 4000}
TYPE_1 = [(0, 288963.754972), (0, 500), (3, 500), (6, 500)]
LLOYDS_COMPANY = Company(
    volumes=[
        *(
            Volume(segment, PremiumParts(premium), reserve, str(region), 0.0, 0.0)
            for segment, (premium, reserves, *_) in LLOYDS.items()
            for region, reserve in enumerate(reserves)
        ),
        *(Volume(s, PremiumParts(0), 0, "0", 500, PROVISIONS.get(s, 0)) for s in SEGMENTS),
    ],
    charges={"catastrophe": 1221.89433101, "lapse": 0},
    counterparties=[
        *(
            Counterparty(str(n), "other_type_1", lgd, Credit(step))
            for n, (step, lgd) in enumerate(TYPE_1)
        ),
        Counterparty("brokers", "overdue_intermediary", 200),
        Counterparty("others", "receivable", 500),
    ],
    operations=Operations(
        Business(500, 200, 63000), Business(1000, 500, 1600), Business(300, 200, 400), 250
    ),
    life_linear_mcr=41.4,
    mcr_floor=3363.63636364,
)
# The first LGD is itself printed to 12 digits, which reaches the 12th digit of two results.
FIRST, *OTHERS = LLOYDS_COMPANY.counterparties
ROUNDED = [
    replace(LLOYDS_COMPANY, counterparties=[replace(FIRST, value=FIRST.value + rounding), *OTHERS])
    for rounding in (-5e-7, 0, 5e-7)
]


@pytest.mark.parametrize("segment", LLOYDS)
def test_lloyds_segments(segment):
    risk = assess(LLOYDS_COMPANY, CALIBRATION).segments[segment]
    assert [risk.diversification, risk.sigma, risk.volume] == list(map(digits, LLOYDS[segment][2:]))


@pytest.mark.parametrize(
    ("item", "printed"),
    [
        ("non_life: volume", "128273.966165"),
        ("non_life: sigma", "0.0531360349525"),
        ("non_life_premium_reserve", "20447.909849"),
        ("health_premium_reserve", "2076.30178208"),
        ("non_life", "20787.0785708"),
        ("default_type_1", "3903.26189827"),
        ("default_type_2", "255.000000"),
        ("default", "4097.98439755"),
        ("bscr", "23294.7760352"),
        ("operational: on premiums", "64.400000"),
        ("operational: on provisions", "1895.400000"),
        ("operational", "1957.900000"),
        ("scr", "25252.6760352"),
        ("linear_mcr", "6528.000000"),
        ("mcr", "6569.400000"),
    ],
)
def test_lloyds_modules(item, printed):
    traces = [Trace() for _ in ROUNDED]
    for company, trace in zip(ROUNDED, traces, strict=True):
        assess(company, CALIBRATION, trace)
    assert digits(printed) in [trace.steps[item].value for trace in traces]


def test_lloyds_default_variance_and_equity_shocks():
    variances = [
        type_1_variance(c.counterparties[:4], CALIBRATION.figures.default)[0] for c in ROUNDED
    ]
    assert digits("1692828.16072") in variances
    # The index's mean is printed to eight decimals, which leaves the adjustment open by 9e-12.
    market = CALIBRATION.figures.market
    high, low = (symmetric_adjustment(586.82, 573.79703466 + end, market) for end in (-5e-9, 5e-9))
    assert low < -0.0286519408837 < high
    shocks = equity_shocks(-0.0286519408837, market)
    kinds = ["equity_type_1", "equity_type_2", "infrastructure", "infrastructure_corporate"]
    printed = ["0.361348059116", "0.461348059116", "0.27793800552", "0.333640214387"]
    assert [shocks[kind] for kind in kinds] == list(map(digits, printed))


@pytest.mark.parametrize("calibration", ["2015", "2020"])
def test_krieles_example(calibration):
    volumes = [
        ("fire", 445, 191.4323803),
        ("general_liability", 235, 140.8277162),
        ("miscellaneous", 77, 19.2506635),
    ]
    company = Company(
        [Volume(s, PremiumParts(p), r) for s, p, r in volumes],
        charges={"catastrophe": 247.05, "lapse": 0},
    )
    charges = assess(company, load_calibration(calibration)).charges
    assert charges["non_life_premium_reserve"] == digits("210.9544")
    assert charges["non_life"] == digits("362.76")


def test_counterparty_default_of_solvency2sf():
    exposures = [
        Counterparty("a", "cash", 1e6, Credit(6)),
        Counterparty("b", "cash", 1e6, Credit(4)),
        Counterparty("c", "cash", 1e7, Credit(1)),
        Counterparty("d", "reinsurance", 5e6, Credit(1), risk_mitigation=8e6),
        Counterparty("e", "overdue_intermediary", 5e5),
        Counterparty("f", "receivable", 1e6),
    ]
    charges = assess(Company([], counterparties=exposures), CALIBRATION).charges
    assert charges["default_type_1"] == digits("882053.1516282775")
    assert charges["default_type_2"] == digits("600000.0000")
    assert charges["default"] == digits("1389915.680450734")


GROWING = [80, 100, 140, 200, 300]


@pytest.mark.parametrize(
    ("losses", "exposures", "sigma", "delta", "gamma"),
    [
        ([75, 110, 85, 280, 140], GROWING, 0.3763436440304585, "1.00000", "-0.878126"),
        ([60, 120, 100, 190, 250], GROWING, 0.13678134629636945, "0.00000", "-1.858965"),
        (
            [25, 92.3, 42.43, 132.72, 232.71, 147.73, 498.38, 276.93, 367.05, 338.75],
            [50, 80, 100, 140, 200, 250, 300, 350, 400, 500],
            0.33058863834350677,
            "0.35739",
            "-1.012621",
        ),
        ([80, 90, 100, 110, 120], [100] * 5, 0.14407174640272832, None, "-1.937540"),
    ],
)
def test_lognormal_estimator(losses, exposures, sigma, delta, gamma):
    fit = fit_lognormal(np.array(exposures, float), np.array(losses, float), "case")
    # These come from a numerical search too, and are stated to agree to about 1e-8.
    assert fit.sigma == approx(sigma, abs=3e-8)
    assert fit.gamma == digits(gamma) and (delta is None or fit.delta == digits(delta))


def test_credibility_blend():
    assert blended(0.1 * 1.5**0.5, 0.2, "fire", 5, CALIBRATION) == digits("0.17364132562731402")


def triangle(text):
    rows = [list(map(float, row.split())) for row in text.split("/")]
    return np.array([row + [np.nan] * (len(rows) - len(row)) for row in rows])


def test_reserve_method_2():
    small = triangle("100 150 190 210 220 / 120 180 230 255 / 90 140 185 / 110 170 / 130")
    assert one_year_error(small, "case").sigma == digits("0.03431376114205189")


def test_merz_and_wuthrich_2008():
    paid = triangle(
        """2202584 3210449 3468122 3545070 3621627 3644636 3669012 3674511 3678633 /
        2350650 3553023 3783846 3840067 3865187 3878744 3898281 3902425 /
        2321885 3424190 3700876 3798198 3854755 3878993 3898825 /
        2171487 3165274 3395841 3466453 3515703 3548422 / 2140328 3157079 3399262 3500520 3585812 /
        2290664 3338197 3550332 3641036 / 2148216 3219775 3428335 / 2143728 3158581 / 2144738"""
    )
    error = one_year_error(paid, "case")
    assert [error.reserve, error.standard_error, error.sigma] == list(
        map(digits, ["2237826.107", "81080.5468", "0.0362318352"])
    )
