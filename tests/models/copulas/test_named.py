import numpy as np
import pytest
from pytest import approx
from scipy import stats

from scrflow.core.errors import ScrflowError
from scrflow.models.copulas.named import (
    FAMILIES,
    compare_copulas,
    empirical_copula,
    given_copula,
    ranked_copulas,
)

UNIFORMS = np.random.default_rng(0).random((20_000, 2))


@pytest.mark.parametrize("family", FAMILIES)
def test_a_copula_has_its_tau_and_is_recognised(family):
    draws = given_copula(family, None, 0.5, 3, "x").dependent(UNIFORMS[:1500])
    assert stats.kendalltau(*draws.T).statistic == approx(0.5, abs=0.04)
    assert ranked_copulas(compare_copulas(draws), "sic")[0].family == family


def test_negative_dependence_is_not_offered_to_clayton_or_gumbel():
    draws = given_copula("gaussian", -0.5, None, None, "x").dependent(UNIFORMS[:200])
    assert set(FAMILIES) - set(compare_copulas(draws)) == {"gumbel", "clayton"}
    for parameter, tau in ((None, -0.2), (-1.0, None)):
        with pytest.raises(ScrflowError, match=r"Acme: .*clayton copula"):
            given_copula("clayton", parameter, tau, None, "Acme")


def test_the_empirical_copula_has_uniform_margins_and_the_datas_ranks():
    observed = given_copula("clayton", 2.0, None, None, "x").dependent(UNIFORMS[:30])
    draws = empirical_copula(observed).dependent(UNIFORMS)
    assert min(stats.kstest(column, "uniform").pvalue for column in draws.T) > 0.01
    assert stats.spearmanr(draws).statistic == approx(
        stats.spearmanr(observed).statistic, abs=0.015
    )
