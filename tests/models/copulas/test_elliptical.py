import numpy as np
import pytest
from pytest import approx
from scipy import stats

from scrflow.models.copulas.elliptical import loadings, with_margins


@pytest.mark.parametrize("matrix", [np.eye(3), np.ones((3, 3)), 0.5 + 0.5 * np.eye(3)])
def test_loadings_give_the_matrix_and_put_the_sum_first(matrix):
    weights = np.array([1.0, 2.0, 3.0])
    factor = loadings(matrix, weights)
    assert factor @ factor.T == approx(matrix)
    assert weights @ factor == approx([(weights @ matrix @ weights) ** 0.5, 0, 0], abs=1e-7)


def test_the_tables_equal_scipys_distribution_functions():
    scores = np.linspace(-5, 5, 101)
    assert with_margins(scores, None, 4) == approx(
        stats.t.ppf(stats.norm.cdf(scores), 4) / 2**0.5, rel=1e-6, abs=1e-7
    )
    assert with_margins(9 * scores, 4, None) == approx(
        stats.norm.ppf(stats.t.cdf(9 * scores, 4)), rel=1e-6, abs=1e-7
    )
