import numpy as np
from pytest import approx
from scipy import stats

from scrflow.core.resources import read_resource
from scrflow.data.synthetic.turkey_market import published_vine
from scrflow.models.copulas.vine import describe, fit_vine, gaussian_copula, sampler
from support import said

CORRELATION = np.array([[1, 0.6, -0.3], [0.6, 1, 0.2], [-0.3, 0.2, 1]])


def draws(vine, count=20_000):
    return sampler(vine)(np.random.default_rng(1).random((count, len(vine.lines))))


def test_a_gaussian_vine_has_its_correlations():
    normal = stats.norm.ppf(draws(describe(gaussian_copula(CORRELATION), "abc", 0, [])))
    assert np.corrcoef(normal, rowvar=False) == approx(CORRELATION, abs=0.025)


def test_a_fitted_vine_keeps_the_tail_of_clayton():
    rng = np.random.default_rng(0)
    frailty = rng.gamma(1 / 2, size=(1500, 1))
    vine = fit_vine((1 + rng.exponential(size=(1500, 2)) / frailty) ** (-1 / 2), ["a", "b"], "x")
    assert vine.edges[0].tau == approx(2 / (2 + 2), abs=0.04)
    both_low = (draws(vine) < 0.05).all(axis=1).mean()
    assert both_low == approx((2 * 0.05**-2 - 1) ** (-1 / 2), abs=0.005)


def test_a_short_sample_is_not_silently_independent():
    rng = np.random.default_rng(0)
    vine = fit_vine(
        rng.normal(size=(8, 1)) + 0.1 * rng.normal(size=(8, 12)), "abcdefghijkl", "Acme"
    )
    assert "Acme" in said(vine, "warning") and "Gaussian" in said(vine)
    assert np.corrcoef(draws(vine, 2000), rowvar=False).min() > 0.7


def test_the_synthetic_markets_vine_has_the_taus_of_table_5_9():
    sample = draws(describe(published_vine(), "123456", 0, []))
    for edge in read_resource("papers/hasgul2023.yaml")["vine"][0]:
        if edge["parameters"]:
            first, second = (sample[:, line - 1] for line in edge["pair"])
            # Parameters are printed to one decimal, which moves tau by up to 0.02.
            assert stats.kendalltau(first, second).statistic == approx(edge["tau"], abs=0.035)
