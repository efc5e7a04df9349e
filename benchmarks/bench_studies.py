"""Whole runs: the shipped studies, a run with nothing to do, a restatement, and a market."""

import shutil
import sys

import pandas as pd
from measure import scratch_project, timed_run

from scrflow.resources import ROOT
from scrflow.validation.worlds import draw_world

INSURERS = 50


def synthetic_market(insurers: int) -> pd.DataFrame:
    """Six lines and 40 quarters for each."""
    ratios = {f"Synthetic {n}": draw_world("normal", n, 1)[0].stack() for n in range(insurers)}
    table = pd.concat(ratios, names=["entity", "period", "line"]).rename("incurred_losses")
    return (1000 * table).reset_index().assign(earned_premium=1000)


def shipped() -> None:
    with scratch_project() as folder:
        shutil.copytree(ROOT / "config", folder / "config", dirs_exist_ok=True)
        shutil.copytree(ROOT / "resources/examples", folder / "resources/examples")
        timed_run("turkey-synthetic from nothing", folder, "turkey-synthetic")
        timed_run("All other shipped studies", folder)
        timed_run("Nothing to do", folder)


def restated() -> None:
    table = synthetic_market(1)
    with scratch_project(
        one={"model": "premium_risk", "data": {"source": "table", "path": "a.csv"}}
    ) as folder:
        for label in ("Six lines from nothing", "One of them restated"):
            table.to_csv(folder / "a.csv", index=False)
            timed_run(label, folder)
            table.loc[len(table) - 1, "incurred_losses"] += 20


def market() -> None:
    study = {"model": "premium_risk", "data": {"source": "table", "path": "a.csv"}}
    with scratch_project(market=study | {"methods": ["calibrated"]}) as folder:
        synthetic_market(INSURERS).to_csv(folder / "a.csv", index=False)
        timed_run(f"{INSURERS} insurers, calibrated", folder)


if __name__ == "__main__":
    for part in (shipped, restated, market):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
