from functools import cache

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from scrflow.core.segments import SEGMENTS
from scrflow.models.standard_formula.allocation import allocate
from scrflow.models.standard_formula.assessment import assess
from scrflow.models.standard_formula.calibration import load_calibration
from scrflow.models.standard_formula.charges import PARTS
from scrflow.models.standard_formula.company import (
    COUNTERPARTY_KINDS,
    HOLDING_KINDS,
    Business,
    CashFlow,
    Company,
    Counterparty,
    Credit,
    Curve,
    Holding,
    Operations,
    PremiumParts,
    Volume,
)

seeds = st.integers(0, 10**6)
calibrations = st.sampled_from(["2015", "2020", "2027"]).map(cache(load_calibration))
quick = settings(max_examples=30)
PATHS = 3


def random_company(seed, scale=1.0, path=0, order=list, growth=None):
    """The same seed gives the same company; `path=slice(None)` gives all its paths as arrays."""
    rng = np.random.default_rng(seed)

    def money(factor=1.0):
        return factor * scale * (rng.lognormal(3, 1.5, PATHS) * (rng.random(PATHS) > 0.1))[path]

    def pick(options):
        return options[rng.integers(len(options))]

    def credit():
        return pick(
            [Credit(), Credit(solvency_ratio=rng.uniform(0.7, 2.2)), *map(Credit, range(7))]
        )

    def holding():
        kind, years = pick(HOLDING_KINDS), rng.uniform(0.1, 40)
        flows = [(years / 2, 0.1), (years, 1)] * ("bond" in kind)
        return Holding(pick("abcd"), kind, money(), credit(), years, flows, pick(["", "USD"]))

    def volume(segment):
        factor = (growth or {}).get(segment, 1.0)
        parts = PremiumParts(*(money(factor) for _ in range(5)))
        return Volume(segment, parts, money(factor), pick("xy"), money(), money())

    return Company(
        volumes=order([volume(pick(SEGMENTS)) for _ in range(8)]),
        charges={name: money() for name in ("lapse", "natural", "man_made", "health_catastrophe")},
        holdings=order([holding() for _ in range(10)]),
        liabilities=order(
            [CashFlow(rng.uniform(0, 30), money(), pick(["", "USD"])) for _ in range(3)]
        ),
        curves={
            c: Curve([1, 20], list(rng.uniform(-0.01, 0.06, (2, PATHS))[:, path]))
            for c in ("", "USD")
        },
        symmetric_adjustment=rng.uniform(-0.2, 0.2, PATHS)[path],
        counterparties=order(
            [
                Counterparty(
                    pick("pq"), pick(COUNTERPARTY_KINDS), money(), credit(), money(), money()
                )
                for _ in range(5)
            ]
        ),
        intangibles=money(),
        operations=Operations(Business(money(), money(), money())),
        adjustment=-money(0.001),
        mcr_floor=money(),
    )


def charges(calibration, *arguments, **options):
    found = assess(random_company(*arguments, **options), calibration).charges
    return {name: np.asarray(charge)[()] for name, charge in found.items()}


@quick
@given(calibrations, seeds, st.floats(1e-6, 1e9))
def test_scaling_all_money_scales_every_charge(calibration, seed, scale):
    scaled = {name: value / scale for name, value in charges(calibration, seed, scale).items()}
    assert scaled == approx(charges(calibration, seed), rel=1e-9)


@quick
@given(calibrations, seeds)
def test_the_order_of_rows_does_not_matter(calibration, seed):
    assert charges(calibration, seed, order=lambda rows: rows[::-1]) == approx(
        charges(calibration, seed), rel=1e-11
    )


@quick
@given(calibrations, seeds)
def test_the_array_form_equals_the_scalar_form(calibration, seed):
    arrays = charges(calibration, seed, path=slice(None))
    for path in range(PATHS):
        picked = {name: np.broadcast_to(value, PATHS)[path] for name, value in arrays.items()}
        assert picked == approx(charges(calibration, seed, path=path), rel=1e-11)


@quick
@given(calibrations, seeds)
def test_diversified_capital_is_at_most_the_sum_and_allocations_add_up(calibration, seed):
    assessment = assess(random_company(seed), calibration)
    found, allocated = assessment.charges, allocate(assessment, calibration)
    for parent, parts in PARTS.items():
        if not set(parts) & set(found):  # given, or not assessed
            continue
        present = [part for part in parts if part in found]
        assert found[parent] <= sum(found[part] for part in present) * (1 + 1e-12)
        assert sum(allocated[part] for part in present) == approx(allocated[parent])
    premium_reserve = [name for name in found if name.endswith("premium_reserve")]
    assert sum(found[name] for name in premium_reserve) <= sum(
        3 * risk.deviation for risk in assessment.segments.values()
    ) * (1 + 1e-12)
    assert sum(allocated[s] for s in assessment.segments) == approx(
        sum(allocated[name] for name in premium_reserve)
    )


@quick
@given(calibrations, seeds)
def test_a_segments_share_is_the_basic_scrs_slope_in_its_size(calibration, seed):
    assessment = assess(random_company(seed), calibration)
    segment = next(iter(assessment.segments))
    up, down = (charges(calibration, seed, growth={segment: g})["bscr"] for g in (1.0001, 0.9999))
    assert allocate(assessment, calibration)[segment] == approx(
        (up - down) / 0.0002, rel=1e-5, abs=1e-7
    )
