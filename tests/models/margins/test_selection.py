import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import approx_fprime

from scrflow.core.errors import ScrflowError
from scrflow.core.periods import Period
from scrflow.models.margins.hybrid.nnar import (
    Shape,
    lagged_inputs,
    squared_error,
    squared_error_gradient,
)
from scrflow.models.margins.hybrid.results import Performance, Trial
from scrflow.models.margins.hybrid.selection import select_network, verdict
from scrflow.models.margins.options import NetworkOptions, SarimaOptions
from scrflow.models.margins.sarima import estimation, selection
from scrflow.models.margins.sarima.boxcox import BoxCox
from scrflow.models.margins.sarima.results import Accuracy, Order
from scrflow.models.margins.series import checked_series
from scrflow.models.margins.thesis import HybridMargin, SarimaMargin
from support import said

NETWORK = NetworkOptions(max_lags=1, max_hidden=3)


def noise(count, seed=0):
    return np.random.default_rng(seed).normal(size=count)


def select(ratios, per_year=4, **options):
    series = checked_series("Acme", "Fire", Period(2010, 1, per_year), ratios)
    return selection.select_sarima(series, 4, SarimaOptions(**options))


def test_a_long_autoregression_is_recovered():
    values = 0.8 + 0.05 * estimation.lfilter([1], [1, -0.6], noise(300))
    fit = select(values, per_year=1, criterion="bic").final
    assert fit.order == Order(1, 0, 0, constant=True)
    mean, ar = fit.coefficients
    assert abs(mean.estimate - 0.8) < 3 * mean.std_error
    assert abs(ar.estimate - 0.6) < 3 * ar.std_error


def test_strong_seasons_are_projected():
    pattern = np.array([0.2, -0.1, 0.05, -0.15])
    model = select(0.8 + np.tile(pattern, 11) + 0.02 * noise(44))
    assert (model.training.periods, model.final.periods) == (40, 44)
    assert model.final.forecast == approx(0.8 + pattern, abs=0.06)
    assert len(model.final.residuals) == 44 - 4 * model.final.order.D - model.final.order.d


def test_the_held_out_periods_do_not_choose_the_orders():
    values = 0.8 + 0.1 * noise(30)
    changed = np.r_[values[:-3], 5, -5, 5]
    assert select(values).training == select(changed).training


@pytest.mark.parametrize("unit", [1e-3, 1e3])
def test_the_size_of_the_ratios_does_not_matter(unit):
    values = 0.8 + 0.1 * np.cumsum(noise(30))
    plain, scaled = select(values).final, select(values * unit).final
    assert scaled.order == plain.order
    assert np.array(scaled.forecast) / unit == approx(plain.forecast, rel=1e-4)


@pytest.mark.parametrize(
    ("ratios", "message"),
    [
        ([0.7] * 20, "constant"),
        ([0.7, 0.8, 0.6], "too short: it has 3"),
        ([0.7, 0.8, np.nan] + [0.6] * 9, "no loss ratio for 2010Q3"),
        (np.linspace(0.5, 0.9, 21), "exact pattern"),
    ],
)
def test_unusable_series_name_entity_and_line(ratios, message):
    with pytest.raises(ScrflowError, match=f"Acme, line 'Fire'.*{message}"):
        select(ratios)


def test_when_nothing_converges_the_simplest_model_is_declared(monkeypatch):
    monkeypatch.setattr(estimation, "MAX_ITERATIONS", 0)
    values = 0.8 + 0.05 * estimation.lfilter([1], [1, -0.5], noise(40, seed=2))
    model = select(values)
    assert model.final.order.p + model.final.order.q == 0
    assert "did not converge" in said(model, "warning")
    with pytest.raises(ScrflowError, match=r"Acme, line 'Fire'.*did not converge.*fixed orders"):
        select(values, fixed=Order(1, 0, 1, 0, 0, 0, True))


def test_named_candidates_are_fitted_but_other_differencing_cannot_win():
    model = select(0.8 + 0.1 * noise(30), named=[Order(0, 1, 1)])
    (named,) = [candidate for candidate in model.candidates if candidate.origin == "named"]
    assert named.fit and "do not compare" in named.outcome
    assert [candidate.outcome for candidate in model.candidates].count("chosen") == 1


def test_seasonal_orders_on_annual_data_are_refused():
    with pytest.raises(ScrflowError, match="annual"):
        select(noise(20), per_year=1, fixed=Order(0, 0, 0, 1, 0, 0))


def test_a_short_series_gets_no_seasons_and_no_network_and_says_so():
    model = select(0.8 + 0.1 * noise(9))
    choice = select_network(model, NETWORK)
    assert "without seasons" in said(model, "warning")
    assert choice.network is None and "too short for a network" in said(choice, "warning")


def test_boxcox_leaves_negative_ratios_untransformed_and_says_so():
    model = select(0.1 + 0.3 * noise(30), transform="boxcox", ceiling=3)
    assert model.boxcox is None and "not positive" in said(model, "warning")


@given(st.floats(-1, 2), st.floats(0.01, 9))
def test_boxcox_round_trip(power, ratio):
    boxcox = BoxCox(round(power, 6), ceiling=10)
    assert boxcox.invert(boxcox.apply(ratio)) == approx(ratio)


def test_boxcox_edges():
    assert BoxCox(0.5, 3).invert([-2.0, -9.0]).tolist() == [0, 0]
    assert BoxCox(-1, 3).invert([0.5, 0.9, 1.0, 7.0]).tolist() == approx([2, 3, 3, 3])


def test_the_gradient_is_that_of_the_loss():
    values, weights = noise(30), noise(2 * 13, seed=1).reshape(2, 13)
    inputs, targets = lagged_inputs(values, [1, 4])[:-1], values[4:]
    for row, gradient in zip(
        weights, squared_error_gradient(weights, inputs, targets), strict=True
    ):
        numeric = approx_fprime(row, lambda w: squared_error(w[None], inputs, targets)[0])
        assert gradient == approx(numeric, abs=1e-4)


def test_a_network_learns_what_sarima_cannot():
    chaos = [0.3]
    for _ in range(59):
        chaos.append(3.9 * chaos[-1] * (1 - chaos[-1]))
    model = select(chaos, per_year=1, fixed=Order(0, 0, 0, 0, 0, 0, True), holdout=2)
    choice = select_network(model, NetworkOptions(fixed=[1, 0, 3]))
    following = 3.9 * chaos[-1] * (1 - chaos[-1])
    hybrid = HybridMargin.of(model, choice.network, 1)
    assert hybrid.forecast[0] == approx(following, abs=0.02)
    assert hybrid.deviations[0] < 0.05 * SarimaMargin.of(model, None, 1).deviations[0]


def trial(sarima_p, hybrid_p, holdout, training=0.5):
    def performance(within, ahead, p_value):
        return Performance(Accuracy(*[within] * 4), Accuracy(*[ahead] * 4), p_value)

    return Trial(
        Shape(1, 0, 1), performance(1, 1, sarima_p), performance(training, holdout, hybrid_p)
    )


@pytest.mark.parametrize(
    ("line", "sarima_p", "hybrid_p", "rmse_change", "kept"),
    [
        ("accident", 0.630, 0.084, -0.22, True),
        ("fire", 0.012, 0.220, -0.63, True),
        ("health", 0.130, 0.860, 0.89, False),
        ("mtpl", 0.009, 0.410, 0.02, True),
        ("land vehicle", 0.020, 0.570, -0.01, True),
        ("miscellaneous", 0.370, 0.480, -0.10, True),
    ],
)
def test_the_rule_gives_table_5_8_from_tables_5_6_and_5_7(
    line, sarima_p, hybrid_p, rmse_change, kept
):
    assert verdict(trial(sarima_p, hybrid_p, 1 + rmse_change), boxcox_rule=False)[0] is kept


def test_normality_comes_first_and_boxcox_needs_both_samples():
    assert not verdict(trial(0.5, 0.01, holdout=0.5), boxcox_rule=False)[0]
    assert verdict(trial(0.5, 0.01, holdout=0.5), boxcox_rule=True)[0]
    assert not verdict(trial(0.01, 0.5, holdout=1.1), boxcox_rule=True)[0]
    assert not verdict(trial(0.5, 0.5, holdout=0.5, training=1.1), boxcox_rule=True)[0]
