"""Weighted draws give the figures of plain ones, whichever way they are shifted."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from scrflow.models.risk.allocation import weights_between
from scrflow.models.risk.condensing import WHOLE, condense
from scrflow.models.risk.importance_sampling import ImportanceShifts
from scrflow.models.risk.measures import LossSample
from scrflow.models.risk.sobol import sobol_coordinates

SIZE = 9


def shifted(shifts, loss, draws=2**17):
    sampler = ImportanceShifts(
        np.array(shifts, dtype=float), np.full(len(shifts[0]), 1 / len(shifts[0]))
    )
    points = sobol_coordinates(draws, sampler.shifts.shape[2] + 1, 1, "tilt")
    moved = (sampler.apply(each[0], stats.norm.ppf(each[1:])) for each in points)
    return LossSample.of(
        [condense(loss(stats.norm.cdf(scores.T)), weights) for scores, weights in moved]
    )


def normal_sum(uniforms):
    return stats.norm.ppf(uniforms).sum(axis=1) / SIZE**0.5


@pytest.mark.parametrize(
    ("shifts", "most_error"),
    [
        ([[[0.8] * SIZE]], 0.001),
        ([[[-0.8] * SIZE]], 0.02),
        ([[[0.8] * SIZE, [0] * SIZE], [[3] + [0] * (SIZE - 1), [0.5] * SIZE]], 0.003),
    ],
    ids=["towards the tail", "away from it", "two runs"],
)
def test_a_normal_sum_keeps_its_measures(shifts, most_error):
    sample, z = shifted(shifts, normal_sum), stats.norm.ppf(0.995)
    for measure, exact in (("var", z), ("tvar", stats.norm.pdf(z) / 0.005)):
        found = sample.measure(measure, less_mean=True)
        assert abs(found.value - exact) < 4 * found.mc_error < 4 * most_error * exact
    for bound in (-1, 1, 3.5):
        chance = sample.exceedance(bound, less_mean=False)
        assert abs(chance.value - stats.norm.sf(bound)) < 4 * chance.mc_error


def test_students_tail_and_the_stored_quantiles_are_within_their_errors():
    student = stats.t(3)
    sample = shifted([[[2.5]]], lambda uniforms: student.ppf(uniforms[:, 0]))
    var = student.ppf(0.995)
    found = sample.measure("tvar", less_mean=False)
    assert abs(found.value - (3 + var**2) / 2 * student.pdf(var) / 0.005) < 4 * found.mc_error
    levels = np.r_[np.linspace(0.02, 0.98, 25), 0.99, 0.995, 0.999, 0.9998]
    quantiles, errors = sample.quantiles(levels, less_mean=False)
    assert (np.abs(quantiles - student.ppf(levels)) < 4 * np.array(errors)).all()


@given(st.integers(0, 1000), st.integers(1, 3000))
def test_regrouping_keeps_the_weighted_mean_and_the_order(seed, size):
    stream = np.random.default_rng(seed)
    losses, weights = stream.standard_t(3, (size, 2)), stream.uniform(0.001, 2, size)
    values, counts = condense(losses, weights)
    assert counts.sum() == WHOLE and (np.diff(values) >= 0).all()
    assert values @ counts / WHOLE == approx(np.average(losses.mean(axis=1), weights=weights))


def test_capped_losses_stay_exactly_at_their_cap():
    sample = shifted([[[0.8] * SIZE]], lambda uniforms: normal_sum(uniforms).clip(max=0.1), 2**14)
    assert sample.measure("var", less_mean=False).value == 0.1
    assert sample.exceedance(0.1, less_mean=False).value == 0


def test_a_band_of_chances_takes_parts_of_the_draws_at_its_ends():
    shares = weights_between(np.array([1.0, 3, 2, 0]), np.array([2.0, 1, 1, 6]), (0.05, 0.25))
    assert shares == approx([0.25, 0.25, 0.5, 0])
