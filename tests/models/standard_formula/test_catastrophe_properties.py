"""What must hold of the catastrophe charges for any book and any programme of reinsurance."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from scrflow.models.standard_formula.assessment import assess
from scrflow.models.standard_formula.calibration import load_calibration
from scrflow.models.standard_formula.catastrophe import exposures as inputs
from scrflow.models.standard_formula.catastrophe.exposures import Exposure, Layer, Treaty
from scrflow.models.standard_formula.catastrophe.tables import postal_codes, zones_of
from scrflow.models.standard_formula.charges import CATASTROPHE_CHARGES
from scrflow.models.standard_formula.company import Company

CALIBRATIONS = [load_calibration(name) for name in ("2020", "2027")]
pytestmark = pytest.mark.parametrize("calibration", CALIBRATIONS, ids=lambda each: each.name)
seeds = pytest.mark.parametrize("seed", range(5))
# Each path is another book, so a seed tries this many.
PATHS = 200


def amounts(seed, growth=0.0, path=slice(None)):
    """Amounts over four orders of size. With `growth`, a tenth of them are larger."""
    random = np.random.default_rng(seed)
    while True:
        drawn = 10 ** random.uniform(0, 4, PATHS) * (random.random(PATHS) < 0.9)
        yield (drawn + growth * (random.random(PATHS) < 0.1) * 10 ** random.uniform(0, 4, PATHS))[
            path
        ]


def book(calibration, seed, liability_limit=None, **options):
    random, source = np.random.default_rng(seed), amounts(seed, **options)

    def amount(scale=1.0):
        return scale * next(source)

    def risks():
        return [inputs.SingleRisk(amount()) for _ in range(3)]

    figures, natural = calibration.figures.catastrophe, []
    for peril, of_peril in figures.perils.items():
        for region in map(str, random.choice(list(of_peril.factors), 3)):
            count = len(zones_of(peril, region, figures).weights)
            groups = [(), *((int(z),) for z in random.integers(1, count + 1, random.integers(20)))]
            natural += [Exposure(peril, region, g, amount(100), amount(), amount()) for g in groups]
        natural += [Exposure(peril, region, premium=amount()) for region in ("5", "9", "18")]
    injuries = list(figures.health.injuries)
    return inputs.Catastrophe(
        natural=natural,
        np_property={"1": amount(), "2": amount()},
        motor=[inputs.Fleet(amount(100)), inputs.Fleet(amount(100), 1000)],
        vessels=risks(),
        platforms=risks(),
        aircraft=risks(),
        fire=risks(),
        homes=inputs.Homes(amount(0.01)),
        liability={
            group: inputs.LiabilityBook(amount(), liability_limit)
            for group in figures.liability.factors
        },
        credit=inputs.CreditBook(amount(), risks()),
        other={group: amount() for group in figures.other.factors},
        mass_accident={country: {i: amount(100) for i in injuries} for country in ("ES", "PT")},
        accident_concentration={"ES": inputs.Building(amount(), {"death": amount(0.01)})},
        pandemic=inputs.Pandemic(amount(), {"ES": inputs.MedicalCover(amount(), {"hospital": 4})}),
        euro=0.001,
    )


def programme(seed, cut=0.0, premium=0.0, path=slice(None)):
    """A quota share and two layers. A `cut` shrinks the share, or a layer from either end."""
    random = np.random.default_rng(seed)
    ceded, placed, first, second = random.random((4, PATHS))[:, path]
    cuts = (cut * random.random((4, PATHS)) * (random.random((4, PATHS)) < 0.5))[:, path]
    start, width = 1000 * first, 3000 * second
    low = Layer(start + cuts[0] * width, (1 - cuts[0]) * (1 - cuts[1]) * width, 1, premium)
    high = Layer(start + width, 5000, 0 if cut else 2, premium, placed * (1 - cuts[2]))
    return [Treaty(ceded * (1 - cuts[3])), Treaty(layers=[low, high], reinsurer="Re")]


def assessed(catastrophe, treaties, calibration):
    return assess(Company([], catastrophe=replace(catastrophe, treaties=treaties)), calibration)


def assert_no_charge_falls(before, after):
    for name in CATASTROPHE_CHARGES:
        assert np.all(after.gross[name] >= before.gross[name] * (1 - 1e-12)), name
        assert np.all(after.charges[name] >= before.charges[name] * (1 - 1e-12) - 1e-9), name
    assert np.any(after.charges["scr"] > before.charges["scr"])


@seeds
def test_more_exposure_never_lowers_a_charge(calibration, seed):
    before, after = (
        assessed(book(calibration, seed, growth=growth), programme(seed), calibration)
        for growth in (0, 1)
    )
    assert_no_charge_falls(before, after)


@seeds
def test_less_cover_never_lowers_a_charge(calibration, seed):
    catastrophe = book(calibration, seed, liability_limit=800)
    before, after = (assessed(catastrophe, programme(seed, cut), calibration) for cut in (0, 1))
    assert_no_charge_falls(before, after)


@seeds
def test_full_cession_leaves_nothing_and_no_cover_leaves_all(calibration, seed):
    catastrophe = book(calibration, seed, liability_limit=800)
    layers = programme(seed, premium=50)[1]
    ceded = assessed(catastrophe, [Treaty(1.0), layers], calibration)
    kept = assessed(catastrophe, [], calibration)
    for name in CATASTROPHE_CHARGES:
        assert np.all(ceded.charges[name] == 0), name
        assert kept.charges[name] == approx(ceded.gross[name], rel=1e-12), name


@seeds
def test_each_path_has_the_charges_of_its_own_company(calibration, seed):
    together, alone = (
        assessed(
            book(calibration, seed, 800, path=path),
            programme(seed, premium=50, path=path),
            calibration,
        )
        for path in (slice(None), 7)
    )
    assert {n: x[7] for n, x in together.charges.items()} == approx(alone.charges, rel=1e-12)
    assert together.mitigation["Re"][7] == approx(alone.mitigation["Re"])


def test_every_region_has_its_tables_as_printed(calibration):
    figures, smallest = calibration.figures.catastrophe, []
    for peril, of_peril in figures.perils.items():
        for region in of_peril.factors:
            zones = zones_of(peril, region, figures)
            assert np.array_equal(zones.correlation, zones.correlation.T)
            assert zones.correlation.min() >= 0 and set(np.diag(zones.correlation)) == {1}
            if region in postal_codes():
                assert max(postal_codes()[region].values()) <= len(zones.weights)
            smallest.append(np.linalg.eigvalsh(zones.correlation)[0])
    assert sum(value < -1e-9 for value in smallest) >= 49
