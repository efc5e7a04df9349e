import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from scrflow.core.errors import ScrflowError
from scrflow.models.copulas.elliptical import loadings, with_margins
from scrflow.models.copulas.named import NAMED, compare_copulas, empirical_copula, given_copula
from scrflow.models.margins.distributions.families import SCIPY_FORMS, Distribution
from scrflow.models.margins.distributions.fitting import (
    describe,
    empirical,
    fit_distribution,
    fit_rows,
)

R = json.loads((Path(__file__).parents[2] / "oracle" / "distributions.json").read_text())
UNIFORMS = np.random.default_rng(0).random((20_000, 2))


@pytest.mark.parametrize("family", ["gamma", "lognormal", "normal", "weibull"])
@pytest.mark.parametrize("sample", R)
def test_fits_match_fitdistrplus(sample, family):
    values, r = np.array(R[sample]["values"]), R[sample]["fits"][family]
    rows = fit_rows({}, values, [fit_distribution(values, family)], family)
    (ours,) = [row for table, row in rows if table == "distributions"]
    assert [ours["first"], ours["second"]] == approx(r["parameters"], rel=1e-4)
    for name in ("loglik", "aic", "bic", "ks_statistic"):
        assert ours[name] == approx(r[name], abs=1e-5)
    for name in ("skewness", "kurtosis"):
        assert describe(values)[name] == approx(R[sample][name])


@pytest.mark.parametrize("family", SCIPY_FORMS)
def test_each_family_recovers_its_parameters(family):
    values = Distribution(family, [3.0, 2.0]).quantiles((np.arange(20_000) + 0.5) / 20_000)
    assert fit_distribution(values, family).distribution.parameters == approx([3, 2], rel=0.005)


def test_a_large_empirical_margin_keeps_its_mean():
    values = np.random.default_rng(0).lognormal(0, 2, 123_457)
    assert empirical(values).mean == approx(values.mean())


@pytest.mark.parametrize("family", NAMED)
def test_a_copula_has_its_tau_and_is_recognised(family):
    draws = given_copula(family, None, 0.5, 3, "x").dependent(UNIFORMS[:1500])
    assert stats.kendalltau(*draws.T).statistic == approx(0.5, abs=0.04)
    assert min(compare_copulas(draws), key=lambda pair: pair[1]["sic"])[0].family == family


def test_negative_dependence_is_not_offered_to_clayton_or_gumbel():
    draws = given_copula("gaussian", -0.5, None, None, "x").dependent(UNIFORMS[:200])
    assert [row["family"] for copula, row in compare_copulas(draws) if not copula] == [
        "gumbel",
        "clayton",
    ]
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
