"""The calibrated model against R's auto.arima: speed, memory, and forecasts of real series."""

import os
import resource
import shutil
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any

os.environ.setdefault("OMP_NUM_THREADS", "1")

import numpy as np
import pandas as pd
from measure import ask_r
from real_series import real_series

from scrflow import forecast_loss_ratios
from scrflow.core.periods import Period
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.history import History
from scrflow.models.margins.margin import Margin
from scrflow.studies.premium_risk.backtest import pinball_loss
from scrflow.validation.worlds import draw_world

LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95, 0.995]
FIRST_ORIGIN = 20


def auto_arima(histories: list[np.ndarray]) -> dict[str, Any]:
    return ask_r("auto_arima.R", histories=[h.tolist() for h in histories], levels=LEVELS)


def as_history(ratios: np.ndarray, per_year: int = 4, line: str = "line") -> History:
    """On equal premiums, as R sees the series."""
    return History("", line, Period(2000, 1, per_year), [1.0] * len(ratios), ratios.tolist())


def fitted(ratios: np.ndarray, per_year: int = 4) -> Margin:
    return fit_calibrated([as_history(ratios, per_year)], per_year).lines[0].margin()


def monthly_memory() -> None:
    start = time.perf_counter()
    fitted(np.random.default_rng(0).normal(0.7, 0.1, size=240), 12)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / 1024 ** (2 if sys.platform == "darwin" else 1)
    print(f"240 monthly points: {time.perf_counter() - start:.1f} s, {megabytes:.0f} MB")


def speed() -> None:
    """R fits and forecasts each line. It neither joins the lines nor simulates."""
    books = [draw_world("normal", seed, 1).ratios for seed in range(5)]
    lines = [line for book in books for line in book.to_numpy().T]
    theirs = auto_arima(lines)["seconds"]

    def fit_together(book: pd.DataFrame) -> None:
        fit_calibrated([as_history(book[line].to_numpy(), line=line) for line in book], 4)

    def forecast(book: pd.DataFrame) -> None:
        forecast_loss_ratios(book, method="calibrated", draws=2000)

    def compare(label: str, work: Callable[[Any], object], cases: Sequence[Any]) -> None:
        work(cases[0])
        start = time.perf_counter()
        for case in cases:
            work(case)
        ours, each = time.perf_counter() - start, 1000 / len(cases)
        print(f"{label}: {ours * each:.1f} ms, R {theirs * each:.0f} ms, 1/{theirs / ours:.0f}")

    compare("Fit of one line of 40 quarters", fitted, lines)
    compare("Fit of six lines together", fit_together, books)
    compare("forecast_loss_ratios, six lines, 2,000 draws", forecast, books)


def rolling_origin(name: str, series: list[np.ndarray]) -> None:
    cases = [(own[:n], own[n : n + 4]) for own in series for n in range(FIRST_ORIGIN, len(own))]
    ours = []
    for past, _ in cases:
        margin = fitted(past)
        ours.append([margin.quantiles(level) for level in LEVELS])
    theirs = auto_arima([past for past, _ in cases])["quantiles"]
    observed = np.concatenate([future for _, future in cases])
    print(f"{name}: {len(series)} series, {len(observed)} forecasts")
    for method, made in (("calibrated", ours), ("auto.arima", theirs)):
        bounds = np.hstack(
            [np.array(q)[:, : len(future)] for q, (_, future) in zip(made, cases, strict=True)]
        )
        losses = pinball_loss(observed, bounds, np.array(LEVELS)[:, None])
        print(
            f"  {method}: {np.mean(observed > bounds[-1]):.2%} above the 99.5% bound, pinball "
            f"loss {losses.mean():.5f}, at 99.5% alone {losses[-1].mean():.5f}"
        )


def main() -> None:
    monthly_memory()
    if not shutil.which("Rscript"):
        print("The comparisons need R with the packages forecast and jsonlite.")
        return
    speed()
    if "SCRFLOW_REAL_DATA" not in os.environ:
        print("The real series need SCRFLOW_REAL_DATA.")
        return
    for name, series in real_series().items():
        rolling_origin(name, list(series.values()))


if __name__ == "__main__":
    main()
