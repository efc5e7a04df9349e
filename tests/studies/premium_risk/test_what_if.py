"""Allocation, scenarios and the best mix, against the closed forms of a normal book."""

from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from normal_book import CORRELATION, SIGMAS, VOLUMES, Z, assert_within_error, normal_book
from scrflow.core.errors import ScrflowError

ONE_SHOCK, FORECAST = np.ones((4, 1)), [0.9] * 4
SPREADS = SIGMAS * VOLUMES


def capital(samples, scenario):
    return samples[f"{scenario}/unexpected"].measure("var", less_mean=True)


def exact(spreads, correlation=CORRELATION):
    return Z * np.sqrt(spreads @ correlation @ spreads)


def test_contributions_are_eulers_and_add_up():
    samples, book = normal_book(ONE_SHOCK, FORECAST)
    gradient = Z**2 * SPREADS * (CORRELATION @ SPREADS) / exact(SPREADS)
    for share, spread, contribution in zip(book.allocation, SPREADS, gradient, strict=True):
        assert_within_error(share.standalone, Z * spread)
        assert abs(share.allocated.value - contribution) < 4 * share.allocated.mc_error < 4
    assert sum(s.allocated.value for s in book.allocation) == approx(capital(samples, "base").value)


def test_the_only_line_is_allocated_the_var_with_its_error():
    (share,) = normal_book(ONE_SHOCK, FORECAST, lines="a")[1].allocation
    assert astuple(share.allocated) == approx(astuple(share.standalone))


def test_remote_chances_of_ruin_are_within_their_errors():
    sample = normal_book(ONE_SHOCK, FORECAST)[0]["base/unexpected"]
    for chance in np.geomspace(1e-7, 1e-3, 80):
        found = sample.exceedance(exact(SPREADS) / Z * stats.norm.isf(chance), less_mean=True)
        assert abs(found.value - chance) < 3 * found.mc_error


def test_each_stress_gives_its_closed_form():
    cases = {
        "volumes": ({"B": 0}, exact(SPREADS * [1, 0, 1])),
        "level": ({"a": 1.5}, exact(SPREADS * [1.5, 1, 1])),
        "volatility": (2.0, exact(2 * SPREADS)),
        "quota_share": ({"c": 0.75}, exact(SPREADS * [1, 1, 0.25])),
        "dependence": (0.4, exact(SPREADS, 0.6 * CORRELATION + 0.4)),
    }
    scenarios = {key: {key: setting} for key, (setting, _) in cases.items()}
    samples, _ = normal_book(ONE_SHOCK, FORECAST, scenarios=scenarios)
    for key, (_, expected) in cases.items():
        assert_within_error(capital(samples, key), expected)
    mean = {key: samples[f"{key}/unexpected"].mean().value for key in ("volatility", "level")}
    assert mean == approx({"volatility": -80, "level": -80 + 0.45 * 500}, abs=0.1)


@pytest.mark.parametrize("limit", [None, 0.05])
def test_a_stop_loss_at_the_mean(limit):
    cover = {"stop_loss": {"a": {"attachment": 0.9, "limit": limit}}}
    samples, _ = normal_book(ONE_SHOCK, FORECAST, lines="a", scenarios={"covered": cover})
    # In deviations: E[Z⁺] is 0.39894, and E[(Z − 1)⁺] is 0.08332.
    expected = 0.39894 if limit is None else Z - 1 + 0.39894 - 0.08332
    assert capital(samples, "covered").value == approx(25 * expected, rel=0.01)


def test_the_best_mix_is_that_of_least_variance():
    correlation = CORRELATION[1:, 1:] * np.outer(SIGMAS[1:], SIGMAS[1:])
    # Line a keeps its 62.5%; b and c share the rest, where their marginal variances are equal.
    with_a = 0.625 * SIGMAS[0] * SIGMAS[1:] * CORRELATION[0, 1:]
    system = np.block([[correlation, np.ones((2, 1))], [np.ones((1, 2)), np.zeros((1, 1))]])
    shares = np.r_[0.625, np.linalg.solve(system, [*-with_a, 0.375])[:2]]
    samples, book = normal_book(ONE_SHOCK, FORECAST, mix={"b": (0, 1), "c": (0, 1)})
    assert np.array(book.volumes["best_mix"]) / 800 == approx(shares, abs=0.015)
    assert_within_error(capital(samples, "best_mix"), exact(800 * shares * SIGMAS))


def test_bounds_bind_and_impossible_ones_are_refused():
    _, book = normal_book(ONE_SHOCK, FORECAST, mix={"a": (0, 0.3), "b": (0, 0.4), "c": (0, 1)})
    assert book.volumes["best_mix"] == approx([240, 320, 240], abs=0.5)
    with pytest.raises(ScrflowError, match="no mix adds up to 100%"):
        normal_book(ONE_SHOCK, FORECAST, mix={"a": (0, 0.1)})
