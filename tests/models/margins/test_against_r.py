"""Results of R, stored by tests/oracle/timeseries.R."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from scrflow.core.streams import random_stream
from scrflow.models.margins.hybrid.nnar import Shape, fit_network
from scrflow.models.margins.sarima.boxcox import guerrero_lambda
from scrflow.models.margins.sarima.diagnostics import (
    correlogram,
    residual_tests,
    stationarity_tests,
)
from scrflow.models.margins.sarima.estimation import fit_sarima
from scrflow.models.margins.sarima.results import Order

R = json.loads((Path(__file__).parents[2] / "oracle" / "timeseries.json").read_text())
each_series = pytest.mark.parametrize("name", R["series"])
each_model = pytest.mark.parametrize("r", R["models"], ids=lambda r: f"{r['series']}{r['order']}")


def series(name):
    return np.array(R["series"][name]["values"]), R["series"][name]["per_year"]


@each_model
def test_fixed_order_model(r):
    values, season = series(r["series"])
    fit = fit_sarima(values, Order(*r["order"], r["constant"]), season, horizon=6)
    assert fit.loglik == approx(r["loglik"], abs=0.05)
    assert [fit.aic, fit.aicc, fit.bic] == approx([r["aic"], r["aicc"], r["bic"]], abs=0.1)
    ours = {c.name.replace("mean", "intercept"): c for c in fit.coefficients}
    assert {n: c.estimate for n, c in ours.items()} == approx(dict(r["coefficients"]), abs=2e-3)
    assert {n: c.std_error for n, c in ours.items()} == approx(dict(r["std_errors"]), rel=0.03)
    assert fit.forecast == approx(r["forecast"], abs=2e-4)
    assert fit.residuals == approx(r["residuals"], abs=2e-4)


@each_model
def test_shocks_persist_as_in_rs_intervals(r):
    values, season = series(r["series"])
    fit = fit_sarima(values, Order(*r["order"], r["constant"]), season, horizon=6)
    deviations = np.sqrt(np.square(fit.persistence).sum(axis=1))
    assert deviations == approx(r["relative_deviations"], rel=0.002)


@each_model
def test_residual_tests(r):
    p, _, q, seasonal_p, _, seasonal_q = r["order"]
    season = series(r["series"])[1]
    ours = residual_tests(np.array(r["residuals"]), season, p + q + seasonal_p + seasonal_q)
    assert vars(ours) == approx({test: r[test] for test in vars(ours)}, abs=1e-6)


@each_series
def test_stationarity_tests(name):
    ours = vars(stationarity_tests(*series(name)))
    assert ours == approx({test: R["series"][name][test] for test in ours}, abs=1e-6)


@each_series
def test_boxcox_lambda(name):
    # R's optimiser stops within 1.2e-4.
    assert guerrero_lambda(*series(name)) == approx(R["series"][name]["lambda"], abs=2e-4)


@each_series
def test_correlogram(name):
    ours = correlogram(*series(name))
    assert ours.acf[:8] == approx(R["series"][name]["acf"], abs=1e-8)
    assert ours.pacf[:8] == approx(R["series"][name]["pacf"], abs=1e-8)


@pytest.mark.parametrize("r", R["networks"], ids=lambda r: f"{r['series']}{r['shape']}")
def test_network_lies_within_the_spread_of_nnetar(r):
    values, season = series(r["series"])
    runs = []
    for seed in range(9):
        network = fit_network(values, Shape(*r["shape"]), season, 20, random_stream(seed))
        fitted = network.fitted(values)
        rmse = np.sqrt(np.mean((values[-len(fitted) :] - fitted) ** 2))
        runs.append([rmse, *network.forecast(values, 2)])
    median = np.median(runs, axis=0)
    assert np.all((r["lowest"] <= median) & (median <= r["highest"]))
    # A median of nine runs has a standard error of 0.42 deviations; allow three of them.
    assert np.all(np.abs(median - r["median"]) <= 1.25 * np.array(r["sd"]))
