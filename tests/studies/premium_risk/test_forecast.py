import numpy as np
import pandas as pd
import pytest
from pytest import approx

import scrflow
from support import synthetic_ratios

pytestmark = pytest.mark.filterwarnings("ignore::scrflow.ScrflowWarning")


@pytest.mark.parametrize(("freq", "periods"), [("Q", 24), ("M", 48), ("Y", 15)])
@pytest.mark.parametrize("method", ["calibrated", "sarima", "hybrid"])
def test_shape_and_level_at_each_frequency(method, freq, periods):
    history = synthetic_ratios(["b", "a"], periods, freq) + np.array([0, -1])
    paths = scrflow.forecast_loss_ratios(history, method=method, horizon=5, draws=1234)
    assert paths.shape == (1234, 5, 2) and np.isfinite(paths).all()
    assert paths.mean(axis=(0, 1)) == approx([0.8, -0.2], abs=0.2)


def test_a_long_history_gives_the_true_spread_and_dependence():
    paths = scrflow.forecast_loss_ratios(synthetic_ratios(periods=300, freq="Y"), method="sarima")
    assert paths[:, 0].std(axis=0) == approx([0.099, 0.099], rel=0.15)
    assert np.corrcoef(paths[:, 0], rowvar=False)[0, 1] == approx(0.5, abs=0.15)
    assert abs(np.corrcoef(paths[:, 0, 0], paths[:, 3, 0])[0, 1]) < 0.2


def test_the_seed_decides_and_the_order_of_rows_and_columns_does_not():
    history = synthetic_ratios(periods=12, freq="Y")

    def run(frame, seed):
        return scrflow.forecast_loss_ratios(frame, method="sarima", draws=50, seed=seed)

    assert np.array_equal(run(history, 1), run(history.iloc[::-1, ::-1], 1)[:, :, ::-1])
    assert not np.array_equal(run(history, 1), run(history, 2))


def test_one_draw_of_the_hybrid_serves_all_periods():
    paths = scrflow.forecast_loss_ratios(synthetic_ratios(["a"]), method="hybrid", draws=100)
    assert np.ptp(paths[:, 3] - paths[:, 0]) == approx(0, abs=1e-12)


def test_a_line_may_start_late_and_fallbacks_are_warned_of():
    history = synthetic_ratios(periods=14, freq="Y")
    history.iloc[:6, 0] = np.nan
    with pytest.warns(scrflow.ScrflowWarning, match="Gaussian copula"):
        scrflow.forecast_loss_ratios(history, method="sarima", draws=10)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda h: h.drop(pd.Period("2014Q2")), {}, "'Fire' has no loss ratio for 2014Q2"),
        (lambda h: h.to_timestamp(), {}, "PeriodIndex"),
        (lambda h: h.assign(Motor=0.5), {}, "'Motor' has the constant"),
        (lambda h: h.assign(Motor="x"), {}, "'Motor' holds something other"),
        (lambda h: pd.concat([h, h]), {}, "repeated"),
        (lambda h: h, {"method": "sarim"}, "Did you mean 'sarima'"),
        (lambda h: h, {"volumes": {"Fire": 1}}, "Give those too"),
        (lambda h: h, {"premiums": synthetic_ratios(["Fire"])}, "periods and lines of"),
        (lambda h: h, {"premiums": synthetic_ratios()[1:]}, "no premium for 2012Q1"),
        (lambda h: h, {"premiums": synthetic_ratios(), "volumes": {"Fier": 1}}, "mean 'Fire'"),
        (lambda h: h, {"premiums": synthetic_ratios(), "volumes": {"Fire": -1}}, "from 0 up"),
        (lambda h: h, {"draws": 0}, "`draws`"),
        (lambda h: h, {"horizon": 1.5}, "`horizon`"),
    ],
)
def test_bad_input(change, options, message):
    with pytest.raises(scrflow.ScrflowError, match=message):
        scrflow.forecast_loss_ratios(change(synthetic_ratios()), **{"method": "sarima"} | options)
