from decimal import Decimal, localcontext
from itertools import product

import numpy as np
import pytest
import pyvinecopulib as pv
from pytest import approx

from scrflow.models.copulas.h_functions import FAMILIES
from scrflow.models.copulas.rosenblatt import BATCH, EDGE, InverseRosenblatt, conditionals

ROTATIONS = (0, 90, 180, 270)
TAILS = np.array([EDGE, 1e-7, 1e-4, 0.03, 0.5, 0.97, 1 - 1e-4, 1 - 1e-7, 1 - EDGE])


def pair_at(name, shares, rotation=0):
    """With each parameter at that share of the way between its bounds."""
    family = getattr(pv.families, name)
    lowest = pv.Bicop(family=family).parameters_lower_bounds
    highest = pv.Bicop(family=family).parameters_upper_bounds
    parameters = lowest + np.array(shares)[: len(lowest), None] * (highest - lowest)
    rotation = 0 if family in pv.families.rotationless else rotation
    return pv.Bicop(family=family, rotation=rotation, parameters=parameters)


def usual_pair(name, rng, rotation):
    """Up to a tau of about 0.8. Far beyond that, pyvinecopulib itself loses its digits."""
    symmetric = name in ("gaussian", "student", "frank")
    shares = rng.uniform(0.25, 0.75, 3) if symmetric else rng.uniform(0.01, 0.25, 3)
    return pair_at(name, shares, rotation)


def assert_as_the_library(pair, points, tolerance):
    first, second = points.T
    of_first, of_second = conditionals(pair)
    assert of_first.h(first, second) == approx(pair.hfunc2(points), abs=tolerance)
    assert of_second.h(second, first) == approx(pair.hfunc1(points), abs=tolerance)
    ours = of_first.inverse(first, second), of_second.inverse(second, first)
    theirs = pair.hinv2(points), pair.hinv1(points)
    # Near (1, 1) the library's inverse of Gumbel's misses its own h-function, by up to 0.07.
    sound = np.ones((2, len(points)), dtype=bool)
    if pair.family == pv.families.gumbel:
        sound[0] = abs(pair.hfunc2(np.c_[theirs[0], second]) - first) < 1e-7
        sound[1] = abs(pair.hfunc1(np.c_[first, theirs[1]]) - second) < 1e-7
        assert sound.mean() > 0.95
    assert np.array(ours)[sound] == approx(np.array(theirs)[sound], abs=tolerance)


@pytest.mark.parametrize("name", [*FAMILIES, "tawn"])
def test_each_family_and_rotation_has_the_librarys_h_functions(name):
    rng = np.random.default_rng(0)
    points = np.vstack([rng.random((50, 2)), list(product([1e-4, 0.03, 0.97, 0.999], repeat=2))])
    for rotation in ROTATIONS * 2:
        assert_as_the_library(usual_pair(name, rng, rotation), points, 1e-7)


@pytest.mark.parametrize("name", ["gaussian", "student"])
def test_the_elliptical_families_are_the_librarys_at_their_bounds_and_in_far_tails(name):
    for shares in product([1e-6, 0.3, 0.999], [0, 0.01, 1]):
        pair, points = pair_at(name, shares), np.array(list(product(TAILS, repeat=2)))
        assert_as_the_library(pair, points, 1e-8)
        drawn = conditionals(pair)[1].inverse(points[:, 1], points[:, 0])
        assert drawn == approx(pair.hinv1(points).clip(EDGE, 1 - EDGE), rel=1e-6, abs=0)


@pytest.mark.parametrize(("name", "shares"), [("gaussian", [1]), ("student", [0, 0.1])])
def test_perfect_dependence_is_left_to_the_library(name, shares):
    assert_as_the_library(pair_at(name, shares), np.random.default_rng(0).random((20, 2)), 1e-9)


def joe(u, theta):
    return 1 - (1 - u) ** theta


def unjoe(level, theta):
    return 1 - (1 - level) ** (1 / theta)


def norm(x, y, power):
    return (x**power + y**power) ** (1 / power)


# C(u, v) as textbooks print it, for decimals of any precision.
COPULAS = {
    "clayton": lambda u, v, t: (u**-t + v**-t - 1) ** (-1 / t),
    "frank": lambda u, v, t: (
        -(1 + ((-t * u).exp() - 1) * ((-t * v).exp() - 1) / ((-t).exp() - 1)).ln() / t
    ),
    "gumbel": lambda u, v, t: (-norm(-u.ln(), -v.ln(), t)).exp(),
    "joe": lambda u, v, t: unjoe(joe(u, t) * joe(v, t), t),
    "bb1": lambda u, v, t, d: (1 + norm(u**-t - 1, v**-t - 1, d)) ** (-1 / t),
    "bb6": lambda u, v, t, d: unjoe((-norm(-joe(u, t).ln(), -joe(v, t).ln(), d)).exp(), t),
    "bb7": lambda u, v, t, d: unjoe((joe(u, t) ** -d + joe(v, t) ** -d - 1) ** (-1 / d), t),
    "bb8": lambda u, v, t, d: unjoe(joe(d * u, t) * joe(d * v, t) / joe(d, t), t) / d,
}


def exact_h(name, parameters, v, u):
    """The slope of C in u, with digits enough for (1 − u)^30 beside 1."""
    with localcontext(prec=350 if name == "joe" else 130):
        u, step, others = Decimal(u), Decimal("1e-25"), [*map(Decimal, [v, *parameters])]
        return float((COPULAS[name](u + step, *others) - COPULAS[name](u, *others)) / step)


@pytest.mark.parametrize("name", COPULAS)
def test_at_the_bounds_and_in_far_tails_the_h_function_is_the_copulas_slope(name):
    """There the library's own formulas overflow or cancel, so decimals are the oracle."""
    points = np.array(list(product([EDGE, 0.4, 1 - EDGE], [2 * EDGE, 0.39, 1 - 2 * EDGE])))
    count = len(pair_at(name, [0.5, 0.5]).parameters)
    for shares in product([1e-6, 1], repeat=count):
        pair = pair_at(name, shares)
        exact = [exact_h(name, pair.parameters.ravel().tolist(), *point) for point in points]
        assert conditionals(pair)[1].h(*points.T) == approx(np.clip(exact, EDGE, 1 - EDGE), 1e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", COPULAS)
def test_the_inverse_gives_the_level_for_any_parameters_however_far_in_the_tails(name):
    rng = np.random.default_rng(1)
    levels, u = np.vstack([list(product(TAILS, repeat=2)), rng.random((100, 2))]).T
    for shares in [*product([0, 1e-9, 1e-3, 1], repeat=2), *rng.random((20, 2))]:
        if name == "bb1" and shares[0] == 0:
            continue  # left to the library
        for conditional in conditionals(pair_at(name, shares, int(rng.choice(ROTATIONS)))):
            v = conditional.inverse(levels, u)
            slack = 1e-8 * np.minimum(v, 1 - v) + 1e-15
            low, high = (conditional.h((v + s).clip(EDGE, 1 - EDGE), u) for s in (-slack, slack))
            assert ((low <= levels + 1e-14) | (v - slack <= EDGE)).all()
            assert ((high >= levels - 1e-14) | (v + slack >= 1 - EDGE)).all()


@pytest.mark.parametrize("seed", range(12))
def test_any_vine_has_the_librarys_transform(seed):
    rng = np.random.default_rng(seed)
    size, ranks = int(rng.integers(2, 8)), pv.to_pseudo_obs(rng.random((30, 2)).cumsum(axis=1))
    nonparametric = pv.Bicop.from_data(ranks, pv.FitControlsBicop(family_set=[pv.families.tll]))

    def pair():
        if rng.random() < 0.5:
            return nonparametric if rng.random() < 0.2 else pv.Bicop()
        return usual_pair(rng.choice([*FAMILIES, "tawn"]), rng, int(rng.choice(ROTATIONS)))

    pairs = [[pair() for _ in range(size - 1 - tree)] for tree in range(size - 1)]
    structure = pv.RVineStructure.sample(size, seeds=[seed])
    copula = pv.Vinecop.from_structure(structure, pair_copulas=pairs)
    if seed % 3 == 0:
        copula.truncate(size // 2)
    uniforms = rng.random((BATCH + 100, size))
    drawn = InverseRosenblatt(copula)(uniforms)[-200:]
    assert drawn == approx(copula.inverse_rosenblatt(uniforms[-200:]), abs=1e-6)
