import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from scrflow.models.margins.distributions.diagnostics import describe, kolmogorov_smirnov
from scrflow.models.margins.distributions.families import SCIPY_FORMS, Distribution
from scrflow.models.margins.distributions.fitting import empirical, fit_distribution

R = json.loads((Path(__file__).parents[2] / "oracle" / "distributions.json").read_text())


@pytest.mark.parametrize("family", ["gamma", "lognormal", "normal", "weibull"])
@pytest.mark.parametrize("sample", R)
def test_fits_match_fitdistrplus(sample, family):
    values, r = np.array(R[sample]["values"]), R[sample]["fits"][family]
    fit = fit_distribution(values, family)
    assert fit.distribution.parameters == approx(r["parameters"], rel=1e-4)
    for name in ("loglik", "aic", "bic"):
        assert getattr(fit, name) == approx(r[name], abs=1e-5)
    assert kolmogorov_smirnov(values, fit.distribution)[0] == approx(r["ks_statistic"], abs=1e-5)
    for name in ("skewness", "kurtosis"):
        assert getattr(describe(values), name) == approx(R[sample][name])


@pytest.mark.parametrize("family", SCIPY_FORMS)
def test_each_family_recovers_its_parameters(family):
    values = Distribution(family, [3.0, 2.0]).quantiles((np.arange(20_000) + 0.5) / 20_000)
    assert fit_distribution(values, family).distribution.parameters == approx([3, 2], rel=0.005)


def test_a_large_empirical_margin_keeps_its_mean():
    values = np.random.default_rng(0).lognormal(0, 2, 123_457)
    assert empirical(values).mean == approx(values.mean())
