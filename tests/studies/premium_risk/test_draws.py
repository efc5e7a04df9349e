"""The short cuts of the sampling give what the long way gives."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import ndtr, ndtri

from scrflow.core.periods import Period
from scrflow.models.copulas.ranks import kendall_taus
from scrflow.models.copulas.vine import sampler
from scrflow.models.margins.calibrated.averaging import median
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.history import History
from scrflow.models.margins.shared_uniforms import SCALE_CORRELATION
from scrflow.studies.common.dependence import method_vine, vine_to_draw_from
from scrflow.studies.common.draws import joined_by, pooled_points, replicates


@pytest.fixture(scope="module")
def book():
    losses = np.random.default_rng(0).normal(0.7, 0.1, (3, 12)).tolist()
    histories = [History("", str(n), Period(2010, 1, 4), [1.0] * 12, losses[n]) for n in range(3)]
    margins = [line.margin() for line in fit_calibrated(histories, 4).lines]
    return margins, method_vine(margins, "calibrated", "", {})


def test_gaussian_vines_give_the_scores_of_their_uniforms(book):
    for drawn in replicates(*book, 1000, 1):
        uniforms = sampler(book[1])(ndtr(drawn.for_shocks).reshape(-1, 3))
        assert np.allclose(drawn.scores.reshape(-1, 3), ndtri(uniforms))


@pytest.mark.parametrize("count", [1, 3])
def test_a_refit_draws_from_the_vines_of_the_method(book, count):
    margins, segments = book[0][:count], {"0": "motor_liability", "1": "motor_liability"}
    points = pooled_points(margins, 1000, 1)
    short = joined_by(vine_to_draw_from(margins, segments), points)
    long = joined_by(method_vine(margins, "calibrated", "", segments), points)
    assert (short.scores == long.scores).all()


def test_the_quick_median_is_numpys():
    values = np.random.default_rng(0).normal(size=9)
    assert all(median(values[:count]) == np.median(values[:count]) for count in range(1, 10))


def test_pooled_replicates_are_the_single_ones_end_to_end(book):
    margins, vine = book
    pooled = joined_by(vine, pooled_points(margins, 1024, 1))
    single = [drawn.ratios(margins, 0.3) for drawn in replicates(margins, vine, 1024, 1)]
    assert np.allclose(pooled.ratios(margins, 0.3), np.concatenate(single))


def test_a_stormy_year_joins_the_lines_scales_and_not_their_models(book):
    scores = ndtri(pooled_points(book[0], 2**13, 1).uniforms.own)
    for uniform, correlation in enumerate([0, SCALE_CORRELATION]):
        expected = np.where(np.eye(3), 1, correlation)
        assert np.cov(scores[:, uniform].T) == approx(expected, abs=0.02)


@pytest.mark.parametrize(("count", "decimals"), [(5, 9), (256, 9), (512, 9), (301, 0)])
def test_kendalls_tau_is_scipys_also_with_ties(count, decimals):
    sample = np.random.default_rng(count).normal(size=(count, 3)).cumsum(axis=1).round(decimals)
    expected = [[stats.kendalltau(x, y).statistic for x in sample.T] for y in sample.T]
    assert kendall_taus(sample) == approx(np.array(expected))
