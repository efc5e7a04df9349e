import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import LossSample
from scrflow.models.risk.sobol import replicate_plan, sobol_replicates


def sample_of(replicates):
    return LossSample.of([condense(losses) for losses in replicates])


def test_measures_of_a_counted_sample():
    sample = sample_of(np.arange(1.0, 2001).reshape(1000, 2).T)
    assert sample.measure("var", less_mean=False).value == 1990
    assert sample.measure("tvar", less_mean=False).value == approx(1995.5)
    assert sample.measure("var", less_mean=True).value == approx(1990 - 1000.5)
    assert sample.exceedance(1990, less_mean=False).value == approx(0.005)


def test_tvar_is_right_where_most_losses_are_zero():
    sample = sample_of([np.r_[np.zeros(999), 100.0]] * 2)
    assert sample.measure("var", less_mean=False).value == 0
    assert sample.measure("tvar", less_mean=False).value == approx(100 * 0.001 / 0.005)


@given(st.integers(0, 1000))
def test_a_var_that_many_draws_share_is_never_exceeded(seed):
    sample = sample_of(np.random.default_rng(seed).normal(-0.3, 1, (4, 300)).clip(max=0.7))
    capital = sample.measure("var", less_mean=True).value
    assert sample.exceedance(capital, less_mean=True).value == 0


@given(st.integers(0, 1000), st.integers(50, 6000))
def test_condensing_keeps_mean_and_tail(seed, size):
    losses = np.random.default_rng(seed).lognormal(size=(4, size))
    sample = sample_of(losses)
    assert sample.mean().value == approx(losses.mean())
    exact = np.quantile(losses, 0.995, method="inverted_cdf")
    assert sample.measure("var", less_mean=False).value == approx(exact)


@given(st.integers(1000, 10**8))
def test_the_plan_covers_the_draws_in_powers_of_two(draws):
    count, size = replicate_plan(draws)
    assert count >= 16 and size & (size - 1) == 0 and 0 <= count * size - draws < size


@pytest.mark.parametrize("measure", ["var", "tvar"])
def test_mc_error_matches_the_spread_over_seeds(measure):
    estimates = [
        sample_of(
            stats.norm.ppf(uniforms).sum(axis=1)
            for uniforms in sobol_replicates(2**15, 6, seed, "x")
        ).measure(measure, less_mean=True)
        for seed in range(60)
    ]
    spread = np.std([estimate.value for estimate in estimates], ddof=1)
    # The spread of 60 values is itself uncertain by 9%; allow three times that.
    assert np.mean([estimate.mc_error for estimate in estimates]) == approx(spread, rel=0.27)


def test_a_chance_in_the_body_is_within_its_error():
    sample = sample_of(uniforms[:, 0] for uniforms in sobol_replicates(2**17, 1, 0, "x"))
    for level in np.linspace(0.1, 0.97, 30):
        chance = sample.exceedance(level, less_mean=False)
        assert abs(chance.value - (1 - level)) <= 3 * chance.mc_error
