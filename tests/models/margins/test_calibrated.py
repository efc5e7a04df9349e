import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from scipy.special import ndtr

from scrflow.core.periods import Period
from scrflow.models.copulas.blended import fit_blended_vines
from scrflow.models.copulas.vine import sampler
from scrflow.models.margins.calibrated.averaging import Ensemble
from scrflow.models.margins.calibrated.model import CalibratedMargin
from scrflow.models.margins.calibrated.tails import SCORE_GRID, quantile_table, shapes, weigh_tails
from scrflow.models.margins.margin import Margin
from scrflow.validation.known_truth import measure_truth
from scrflow.validation.worlds import DEVIATIONS, WORLDS, draw_world

ORIGIN = Period(2020, 4, 4)


def margin_of(values, per_year=4):
    posterior = Ensemble(values, per_year, per_year).posterior()
    return Margin("x", ORIGIN, per_year, CalibratedMargin(posterior.mixture(per_year), []))


def test_the_bound_holds_on_markets_whose_truth_is_known():
    panels = measure_truth("normal", "calibrated", range(500, 512), draws=4096, futures=20_000)
    assert panels.exceedance.mean() < 0.008
    assert 1 < panels.capital_ratio.median() < 1.5


def test_short_white_noise_is_covered_where_a_plugged_in_normal_is_not():
    series = np.random.default_rng(0).normal(size=(300, 10))
    ours = [margin_of(values, 1).quantiles(0.995)[0] for values in series]
    plugged = series.mean(axis=1) + stats.norm.ppf(0.995) * series.std(axis=1, ddof=1)
    assert stats.norm.sf(ours).mean() < 0.005 < 0.015 < stats.norm.sf(plugged).mean()


def test_a_long_random_walk_spreads_with_the_root_of_time():
    values = np.random.default_rng(1).normal(size=200).cumsum()
    margin = margin_of(values)
    spread = (margin.quantiles(ndtr(1)) - margin.quantiles(ndtr(-1))) / 2
    assert spread / np.diff(values).std() == approx(np.sqrt([1, 2, 3, 4]), rel=0.2)
    assert margin.centre == approx(values[-1], abs=0.8)


def test_seasons_are_forecast():
    pattern = np.array([0.6, 0.7, 0.8, 1.2])
    values = np.tile(pattern, 10) + 0.02 * np.random.default_rng(2).normal(size=40)
    assert margin_of(values).centre == approx(pattern, abs=0.03)


@settings(max_examples=15)
@given(st.floats(-5, 5), st.floats(0.01, 100), st.integers(0, 99))
def test_shifting_and_scaling_the_history_does_the_same_to_the_forecast(shift, scale, seed):
    values = np.random.default_rng(seed).normal(size=20)
    moved = (margin_of(shift + scale * values).quantiles(0.9) - shift) / scale
    assert moved == approx(margin_of(values).quantiles(0.9), abs=0.03)


def test_every_law_of_the_shocks_has_mean_0_and_variance_1():
    density = stats.norm.pdf(SCORE_GRID) * (SCORE_GRID[1] - SCORE_GRID[0])
    for law in zip(shapes().degrees, shapes().skews, strict=True):
        shocks = quantile_table(*law)
        assert [density @ shocks, density @ shocks**2] == approx([0, 1], abs=0.005)
    assert quantile_table(6.0, 1.0)[900] == approx(stats.t.ppf(ndtr(2.5), 6) / 1.5**0.5)


@pytest.mark.parametrize(
    ("law", "degrees", "skews"),
    [
        (stats.norm(), (20, 100), (0.9, 1.15)),
        (stats.t(3), (3, 5), (0.85, 1.2)),
        (stats.gamma(2), (3, 100), (1.6, 2)),
    ],
)
def test_the_tails_are_learnt(law, degrees, skews):
    sample = stats.zscore(law.rvs(600, random_state=3))
    weights = weigh_tails(sample, 4)[0].sum(axis=(1, 2))
    assert degrees[0] <= weights @ shapes().degrees <= degrees[1]
    assert skews[0] <= weights @ shapes().skews <= skews[1]


@pytest.mark.parametrize(("periods", "expected"), [(12, 0.25), (240, 0.02)])
def test_the_dependence_moves_from_the_regulators_to_the_datas(periods, expected):
    rng = np.random.default_rng(4)
    uncorrelated = np.linalg.qr(stats.zscore(rng.normal(size=(periods, 2))))[0]
    vine = fit_blended_vines(uncorrelated, ["Motor TPL", "Other motor"], {})
    scores = stats.norm.ppf(sampler(vine)(rng.random((32 * 512, 2))))
    assert np.corrcoef(scores.T)[0, 1] == approx(expected, abs=0.1)


@pytest.mark.parametrize("world", ["normal", "student", "skewed"])
def test_the_worlds_shocks_are_standard(world):
    shocks = WORLDS[world].shocks(np.random.default_rng(0), (100_000, len(DEVIATIONS)))
    assert [shocks.mean(), shocks.std()] == approx([0, 1], abs=0.02)
    history, futures = draw_world(world, 0, 100)
    assert history.shape == (40, 6) and futures.shape == (100,)
