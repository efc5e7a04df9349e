"""Ties must not invent dependence, and a young line must not cut the others' history."""

import numpy as np
import pytest
import pyvinecopulib as pv
from pytest import approx
from scipy import stats

from scrflow.models.copulas.histories import pairwise_correlation, side_by_side
from scrflow.models.copulas.named import compare_copulas, empirical_copula
from scrflow.models.copulas.ranks import pseudo_observations, with_near_ties
from scrflow.models.copulas.vine import fit_vine, sampler

# Of Kendall's tau between 32 independent pairs.
TAU_ERROR = np.sqrt(2 * (2 * 32 + 5) / (9 * 32 * 31))


def normal(periods, size, correlation=0.6, seed=0):
    matrix = correlation + (1 - correlation) * np.eye(size)
    return np.random.default_rng(seed).multivariate_normal(np.zeros(size), matrix, periods)


def rare_losses(seed):
    """Two lines, each with two events of its own in 32 periods."""
    rng, losses = np.random.default_rng(seed), np.zeros((32, 2))
    losses[rng.choice(32, 4, replace=False), [0, 0, 1, 1]] = rng.uniform(1, 3, 4)
    return losses


def test_without_large_ties_the_ranks_are_pyvinecopulibs():
    values = normal(50, 3)
    values[:20, 1], values[3, 0] = np.nan, values[4, 0]
    np.testing.assert_array_equal(pseudo_observations(values), pv.to_pseudo_obs(values))
    np.testing.assert_array_equal(with_near_ties(values), values)


@pytest.mark.parametrize("seed", range(6))
def test_ties_invent_no_dependence(seed):
    losses, drift = rare_losses(seed), np.linspace(0, 1, 32)[:, None]
    # Exact ties, rounding, and residuals about a mean that decays after each event.
    decaying = losses - (1 + losses.cumsum(axis=0)) / np.arange(2, 34)[:, None]
    for residuals, observed in ((losses, None), (losses + 1e-7 * drift, None), (decaying, losses)):
        vine = fit_vine(residuals, ["Quake", "Flood"], "Acme", observed)
        assert abs(vine.edges[0].tau) < 2 * TAU_ERROR
        assert [notice.kind for notice in vine.notices] == ["mostly_tied"]
    for values in (losses, losses + 1 + 1e-15 * drift):
        assert all(abs(fit.tau) < 2 * TAU_ERROR for fit in compare_copulas(values).values())
        ranks = np.array(empirical_copula(values).ranks)
        assert abs(stats.kendalltau(*ranks.T).statistic) < TAU_ERROR
        assert (np.arange(32) == np.sort(ranks, axis=0).T).all()


def test_dependence_survives_rounding():
    values = (2 * normal(2000, 2)).round()
    # Rounding to half a deviation costs 2% of the correlation; its standard error is 0.015.
    assert compare_copulas(values)["gaussian"].parameter == approx(0.6 * 0.98, abs=0.045)


@pytest.mark.parametrize("young", [8, 14])
@pytest.mark.parametrize("seed", range(3))
def test_young_lines_leave_the_old_lines_vine_alone_and_are_joined_to_it(seed, young):
    values = normal(40, 5, 0.8, seed)
    values[:-young, 0], values[:-20, 3] = np.nan, np.nan
    whole, old = fit_vine(values, "abcde", "Acme"), fit_vine(values[:, [1, 2, 4]], "bce", "Acme")

    def among_old(vine):
        edges = [edge for edge in vine.edges if {*edge.lines, *edge.given} <= set("bce")]
        return {frozenset(edge.lines): edge.tau for edge in edges}

    assert among_old(whole) == approx(among_old(old), abs=1e-3)
    draws = sampler(whole)(np.random.default_rng(0).random((2000, 5)))
    assert stats.spearmanr(draws[:, 0], draws[:, 1:].sum(axis=1)).statistic > 0.3
    assert bool(whole.notices) == (young < 10)


@pytest.mark.parametrize("seed", range(20))
def test_pairwise_correlations_are_possible_and_exact_for_the_oldest(seed):
    values, counts = normal(12, 6, seed=seed), [5, 12, 12, 8, 12, 5]
    table = side_by_side([column[-n:] for column, n in zip(values.T, counts, strict=True)])
    matrix, change = pairwise_correlation(table, range(6))
    assert np.linalg.eigvalsh(matrix).min() > -1e-8
    assert matrix[1, 2] == approx(stats.pearsonr(*values[:, 1:3].T).statistic)
    assert abs(matrix[3, 1] - stats.pearsonr(*values[-8:, [3, 1]].T).statistic) <= change + 1e-12
