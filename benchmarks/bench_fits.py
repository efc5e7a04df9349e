"""The network against R's nnetar, and the order search against pmdarima's defaults."""

import os
import shutil
import warnings

os.environ.setdefault("OMP_NUM_THREADS", "1")

import numpy as np
from measure import ask_r, processor_time, run_parts
from pmdarima import auto_arima
from real_series import real_series
from synthetic_market import synthetic_ratios

from scrflow.core.periods import Period
from scrflow.models.margins.hybrid.nnar import Shape, fit_network
from scrflow.models.margins.options import SarimaOptions
from scrflow.models.margins.sarima.order_search import search_order, simplest_order
from scrflow.models.margins.sarima.selection import select_sarima
from scrflow.models.margins.series import checked_series

SEASON, STARTS, ROUNDS = 4, 20, 5
SHAPES = [(1, 1, 2), (2, 1, 3), (2, 0, 6), (2, 1, 6)]


def _network_seconds(residuals: np.ndarray, shape: Shape) -> float:
    stream = np.random.default_rng(0)
    return sum(
        processor_time(fit_network, one, shape, SEASON, STARTS, stream)[1] for one in residuals
    )


def network() -> None:
    """The two take turns and the best round of each counts, since a machine's speed drifts."""
    if not shutil.which("Rscript"):
        print("The comparison with nnetar needs R with the packages forecast and jsonlite.")
        return
    residuals = np.random.default_rng(0).normal(size=(50, 40))
    rounds = [
        (
            [_network_seconds(residuals, Shape(*numbers)) for numbers in SHAPES],
            ask_r("nnetar.R", histories=residuals.tolist(), shapes=SHAPES)["seconds"],
        )
        for _ in range(ROUNDS)
    ]
    milliseconds = np.min(rounds, axis=0) * 1000 / len(residuals)
    for numbers, ours, theirs in zip(SHAPES, *milliseconds, strict=True):
        print(f"{Shape(*numbers)}: {ours:.1f} ms, R {theirs:.1f} ms, {ours / theirs:.2f} times")


def _search_alone(past: np.ndarray) -> None:
    search_order(past, simplest_order(past, SEASON), SEASON)


def _ours(past: np.ndarray) -> list[float]:
    """The search, its neighbours, their tests and the refit, as a study runs them."""
    series = checked_series("", "line", Period(2000, 1, SEASON), past)
    model = select_sarima(series, SEASON, SarimaOptions())
    return model.final.forecast[:SEASON]


def _theirs(past: np.ndarray) -> np.ndarray:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return auto_arima(past, m=SEASON).predict(SEASON)


def _compare_searches(name: str, series: list[np.ndarray]) -> None:
    """Each forecasts the last year. An error is scaled by the mean change of the series before."""
    seconds, errors = np.zeros(3), []
    for values in series:
        past, future = values[:-SEASON], values[-SEASON:]
        timed = [processor_time(work, past) for work in (_search_alone, _ours, _theirs)]
        seconds += np.array([taken for _, taken in timed]) / len(series)
        scale = np.abs(np.diff(past)).mean()
        errors.append([np.abs(future - forecast).mean() / scale for forecast, _ in timed[1:]])
    ours, theirs = np.array(errors).T
    print(
        f"{name}, {len(series)} series: search {seconds[0]:.2f} s, whole selection "
        f"{seconds[1]:.2f} s, pmdarima {seconds[2]:.2f} s\n  scaled error {ours.mean():.3f} "
        "against "
        f"{theirs.mean():.3f}, difference ± {np.std(ours - theirs, ddof=1) / len(ours) ** 0.5:.3f}"
    )


def order_search() -> None:
    worlds = [synthetic_ratios(seed, quarters=44).to_numpy().T for seed in range(10)]
    _compare_searches("Synthetic", list(np.concatenate(worlds)))
    if "SCRFLOW_REAL_DATA" in os.environ:
        _compare_searches("Real", [one for own in real_series().values() for one in own.values()])


if __name__ == "__main__":
    run_parts(network, order_search)
