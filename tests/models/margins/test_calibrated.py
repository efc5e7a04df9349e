from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from scipy.special import ndtr
from statsmodels.tsa.statespace.structural import UnobservedComponents

from scrflow.core.periods import Period
from scrflow.models.margins.calibrated.candidates import Models
from scrflow.models.margins.calibrated.line_fit import fit_lines
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.calibrated.prior import market_prior
from scrflow.models.margins.calibrated.state_space import CYCLE_DAMPING, State
from scrflow.models.margins.calibrated.tails import SCORE_GRID, quantile_table, weigh_tails
from scrflow.models.margins.history import Event, History
from scrflow.models.margins.shared_uniforms import MARKED_EVENT

QUARTERS = Period(2010, 1, 4)


def history(ratios, premiums=1000.0, per_year=4, line="x"):
    premiums = np.broadcast_to(premiums, len(ratios))
    losses = (ratios * premiums).tolist()
    return History("A", line, Period(2010, 1, per_year), premiums.tolist(), losses)


def margin_of(line, premium=None):
    return fit_calibrated([line], line.per_year).lines[0].margin(premium)


def spread(margin, level=0.995):
    return (margin.quantiles(level) - margin.quantiles(0.5)).mean()


def noise(count, seed=0):
    return np.random.default_rng(seed).normal(size=count)


def test_the_filter_gives_statsmodels_one_step_forecasts():
    given = {
        "level_step": 0.6,
        "cycle": 1.5,
        "cycle_years": 7,
        "persistent": 0.7,
        "persistence": 0.65,
    }
    rest = dict.fromkeys(["reversal", "seasons", "season_drift", "size_exponent", "degrees"], 0.0)
    models = Models(**{name: np.array([value], float) for name, value in (given | rest).items()})
    values, state = noise(30).cumsum(), State(models, 1, np.zeros(1))
    ours = []
    for value in values:
        prediction = state.predict(0, 1.0, state.dynamics.noise)
        ours.append((prediction.means.item(), prediction.variance.item()))
        state.update(prediction, value - prediction.means[0], 1 / prediction.variance)

    unit, damping = state.dynamics.noise.item(), CYCLE_DAMPING
    theirs = UnobservedComponents(
        values, "llevel", cycle=True, stochastic_cycle=True, damped_cycle=True, autoregressive=1
    )
    theirs.initialize_known(np.zeros(4), unit * np.diag([1e6, 1.5**2, 1.5**2, 0.7**2]))
    variances = unit * np.array([1, 0.6**2, 1.5**2 * (1 - damping**2), 0.7**2 * (1 - 0.65**2)])
    filtered = theirs.filter([*variances, 2 * np.pi / 7, damping, 0.65])
    expected = np.column_stack([filtered.forecasts[0], filtered.forecasts_error_cov[0, 0]])
    assert np.array(ours)[1:] == approx(expected[1:], rel=1e-5, abs=1e-5)


def test_the_filter_conditions_the_normal_of_the_models_equations():
    """With seasons, reversal, changing premium and a gap, which statsmodels' model lacks."""
    given = [0.6, 1.5, 7, 0.7, 0.65, 0.35, 1.2, 0.5, 0, 0]
    state = State(Models(*np.array(given)[:, None]), 4, np.zeros(1))
    unit, periods = state.dynamics.noise.item(), np.arange(14)
    values, premiums, noises = noise(14), 1 + 0.3 * noise(14, 1), unit * np.exp(noise(14, 2) / 3)
    lags, earlier = np.abs(periods - periods[:, None]), np.minimum(periods, periods[:, None])
    signal = 1e6 + 0.6**2 / 4 * (earlier + 1) + 0.7**2 * 0.65**lags
    signal += 1.5**2 * CYCLE_DAMPING ** (lags / 4) * np.cos(2 * np.pi * lags / 28)
    signal += 1.2**2 * (lags % 4 == 0) * (1 + 0.5**2 * (earlier // 4 + 1))
    of_noises = np.eye(14, 15, 1) - 0.35 * np.eye(14, 15)
    joint = unit * np.outer(premiums, premiums) * signal
    joint += of_noises * np.r_[unit, noises] @ of_noises.T

    seen = []
    for now in periods:
        prediction = state.predict(now % 4, premiums[now], np.full((1, 1), noises[now]))
        slopes = np.linalg.solve(joint[np.ix_(seen, seen)], joint[seen, now])
        assert prediction.means.item() == approx(slopes @ values[seen], abs=1e-6)
        assert prediction.variance.item() == approx(joint[now, now] - slopes @ joint[seen, now])
        is_observed = now != 6
        state.update(
            prediction, values[now] - prediction.means[0], is_observed / prediction.variance
        )
        if is_observed:
            seen.append(now)


def test_lines_that_are_filtered_side_by_side_get_the_fits_that_they_get_alone():
    lines = [history(0.7 + 0.1 * noise(12, n), 1000 + 600 * noise(12, n + 9)) for n in range(9)]
    lines[1] = lines[1].between(QUARTERS + 5, QUARTERS + 11)
    lines[2] = replace(lines[2], events=[Event("storm", [QUARTERS, QUARTERS + 7])])
    for line, together in zip(lines, fit_lines(lines, 4, market_prior(4), 2011), strict=True):
        (alone,) = fit_lines([line], 4, market_prior(4), 2011)
        for name in ("weights", "innovations", "surprises", "forecasts", "loadings"):
            expected = getattr(alone.posterior, name)
            assert np.allclose(getattr(together.posterior, name), expected, equal_nan=True)


def test_short_white_noise_is_covered_where_a_plugged_in_normal_is_not():
    series = np.random.default_rng(0).normal(size=(150, 10))
    ours = [margin_of(history(0.7 + 0.1 * x, per_year=1)).quantiles(0.995)[0] for x in series]
    plugged = series.mean(axis=1) + stats.norm.ppf(0.995) * series.std(axis=1, ddof=1)
    assert stats.norm.sf(ours, 0.7, 0.1).mean() < 0.005 < 0.015 < stats.norm.sf(plugged).mean()


def test_a_long_random_walk_spreads_with_the_root_of_time():
    values = 0.6 + 0.02 * noise(200, seed=1).cumsum()
    margin = margin_of(history(values))
    width = (margin.quantiles(ndtr(1)) - margin.quantiles(ndtr(-1))) / 2
    assert width / np.diff(values).std() == approx(np.sqrt([1, 2, 3, 4]), rel=0.2)
    assert margin.centre == approx(values[-1], abs=0.8 * 0.02)


def test_seasons_are_forecast():
    pattern = np.array([0.6, 0.7, 0.8, 1.2])
    margin = margin_of(history(np.tile(pattern, 10) + 0.02 * noise(40, seed=2)))
    assert margin.centre == approx(pattern, abs=0.03)


@settings(max_examples=10)
@given(st.floats(1e-3, 1e9), st.integers(0, 99))
def test_the_unit_of_money_changes_nothing(unit, seed):
    ratios, premiums = 0.7 + 0.1 * noise(20, seed), np.linspace(500, 1500, 20)
    plain, scaled = (margin_of(history(ratios, factor * premiums)) for factor in (1, unit))
    assert scaled.quantiles(0.995) == approx(plain.quantiles(0.995))


def test_a_line_that_has_grown_is_judged_by_its_larger_periods():
    premiums = np.geomspace(10, 1000, 60)
    ratios = 0.7 + 0.05 * np.sqrt(1000 / premiums) * noise(60)
    weighed, unweighed = (margin_of(history(ratios, each)) for each in (premiums, 1000.0))
    assert 0.05 < spread(weighed, ndtr(1)) < spread(unweighed, ndtr(1))
    posterior = fit_lines([history(ratios, premiums)], 4, market_prior(4))[0].posterior
    assert posterior.weights @ (posterior.models.size_exponent == 1) > 0.5


def test_a_shrinking_book_is_riskier_and_a_growing_one_no_safer():
    line = history(0.7 + 0.1 * noise(40))
    usual, halved, doubled = (margin_of(line, premium) for premium in (4000, 2000, 8000))
    scales = [np.mean(margin.model.mixture.scales) for margin in (usual, halved, doubled)]
    factor = np.exp(market_prior(4).shrinking_exponent * (np.log(2) - 0.2))
    assert scales == approx(scales[0] * np.array([1, factor, 1]))
    # The doubt about the level is not resized.
    assert spread(doubled) == approx(spread(usual))
    assert 1.3 < spread(halved) / spread(usual) < factor


def test_a_large_loss_recurs_at_about_its_size_in_its_season():
    ratios = 0.6 + 0.05 * noise(40)
    ratios[22] = 3.0
    bounds = margin_of(history(ratios)).quantiles(0.975)
    # It has a chance of 1 in 20, so the 97.5% quantile is its median.
    assert bounds[2] == approx(0.6 + (2.4 - 5 * 0.06) * np.exp(-0.125), rel=0.1)
    assert np.delete(bounds, 2).max() < 0.8


def test_a_marked_event_is_left_out_or_recurs_as_stated():
    ratios = 0.6 + 0.05 * noise(40)
    stormy = history(np.where(np.arange(40) == 22, 3.0, ratios))
    left_out = replace(stormy, events=[Event("storm", [QUARTERS + 22])])
    assert spread(margin_of(left_out)) == approx(spread(margin_of(history(ratios))), rel=0.1)
    recurring = margin_of(replace(stormy, events=[Event("storm", [QUARTERS + 22], 50)]))
    (loss,) = recurring.model.mixture.large_losses
    assert (loss.trigger, loss.step, loss.high - loss.low) == (MARKED_EVENT, 2, approx(1 / 50))
    assert 1 - recurring.levels_of(np.full(4, 2.0))[2] == approx(1 / 50, rel=0.05)
    assert recurring.quantiles(0.99)[2] == approx(3.0, abs=0.1)


@pytest.mark.parametrize("ratios", [[0.7], [0.7, 0.72], [0.0] * 30], ids=["one", "two", "constant"])
def test_a_line_without_evidence_takes_the_markets_deviation_and_says_so(ratios):
    model = fit_calibrated([history(np.array(ratios), per_year=1)], 1)
    assert [notice.kind for notice in model.notices] == ["line_on_prior"]
    typical = np.exp(market_prior(1).log_deviation[0])
    assert 0.5 * typical < spread(model.lines[0].margin(), ndtr(1)) < 1.3 * typical


def test_every_distribution_of_the_shocks_has_mean_0_and_variance_1():
    density = stats.norm.pdf(SCORE_GRID) * (SCORE_GRID[1] - SCORE_GRID[0])
    for degrees in market_prior(4).degrees:
        for skew in market_prior(4).skews:
            shocks = quantile_table(degrees, skew)
            assert [density @ shocks, density @ shocks**2] == approx([0, 1], abs=0.005)
    assert quantile_table(6.0, 1.0)[900] == approx(stats.t.ppf(ndtr(2.5), 6) / 1.5**0.5)


@pytest.mark.parametrize(
    ("distribution", "degrees", "skews"),
    [
        (stats.norm(), (20, 100), (0.9, 1.15)),
        (stats.t(3), (3, 5), (0.85, 1.2)),
        (stats.gamma(2), (3, 100), (1.6, 2)),
    ],
)
def test_the_tails_are_learnt(distribution, degrees, skews):
    sample, prior = stats.zscore(distribution.rvs(600, random_state=3)), market_prior(4)
    weights = weigh_tails(sample, 0.07, 4, prior).weights(prior).sum(axis=(2, 3))
    assert degrees[0] <= weights.sum(axis=1) @ list(prior.degrees) <= degrees[1]
    assert skews[0] <= weights.sum(axis=0) @ list(prior.skews) <= skews[1]
