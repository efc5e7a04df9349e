"""Whole runs: the shipped studies, a run with nothing to do, and a restatement."""

import shutil
import sys

import pandas as pd
from measure import scratch_project, timed_run

from scrflow.resources import ROOT
from scrflow.validation.worlds import draw_world


def synthetic_table() -> pd.DataFrame:
    """Six lines and 40 quarters."""
    ratios = draw_world("normal", 0, 1)[0].stack().rename_axis(["period", "line"])
    table = (1000 * ratios).rename("incurred_losses").reset_index()
    return table.assign(entity="Synthetic", earned_premium=1000)


def shipped() -> None:
    with scratch_project() as folder:
        shutil.copytree(ROOT / "config", folder / "config", dirs_exist_ok=True)
        shutil.copytree(ROOT / "resources/examples", folder / "resources/examples")
        timed_run("turkey-synthetic from nothing", folder, "turkey-synthetic")
        timed_run("All other shipped studies", folder)
        timed_run("Nothing to do", folder)


def restated() -> None:
    table = synthetic_table()
    with scratch_project(
        one={"model": "premium_risk", "data": {"source": "table", "path": "a.csv"}}
    ) as folder:
        for label in ("Six lines from nothing", "One of them restated"):
            table.to_csv(folder / "a.csv", index=False)
            timed_run(label, folder)
            table.loc[len(table) - 1, "incurred_losses"] += 20


if __name__ == "__main__":
    for part in (shipped, restated):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
