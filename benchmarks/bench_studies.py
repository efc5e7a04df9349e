"""Whole runs: the shipped studies, a restatement, one company, and a whole market against R."""

import re
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
from measure import ask_r, run_parts, scratch_project, timed_run
from synthetic_market import synthetic_market, table_study

from scrflow.core.resources import ROOT

IDLE_RUNS = 5
REPEATS = 3
INSURERS, QUARTERS = 50, 44


@contextmanager
def shipped_project() -> Iterator[Path]:
    with scratch_project() as folder:
        shutil.copytree(ROOT / "config", folder / "config", dirs_exist_ok=True)
        shutil.copytree(ROOT / "resources/examples", folder / "resources/examples")
        yield folder


def shipped() -> None:
    with shipped_project() as folder:
        timed_run("All shipped studies", folder)
        pairs = [(timed_run("Nothing to do", folder).seconds, _empty()) for _ in range(IDLE_RUNS)]
    ours, empty = map(statistics.median, zip(*pairs, strict=True))
    print(f"  median {ours:.1f} s; an empty workflow {empty:.1f} s")


def _empty() -> float:
    with scratch_project() as folder:
        (folder / "Snakefile").write_text("rule all:\n    input: 'Snakefile'\n")
        start = time.perf_counter()
        command = [sys.executable, "-m", "snakemake", "--cores", "2"]
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return time.perf_counter() - start


def starting() -> None:
    """Every process reports its imports to Snakemake's log."""
    for label, no_fork in (("With workers", ""), ("With an interpreter a job", "1")):
        with shipped_project() as folder:
            usage = timed_run(label, folder, PYTHONPROFILEIMPORTTIME="1", SCRFLOW_NO_FORK=no_fork)
            log = (folder / "results/.logs/snakemake.log").read_text(encoding="utf-8")
        seconds = sum(map(int, re.findall(r"import time: +(\d+) \|", log))) / 1e6
        print(f"  imports: {seconds:.0f} s, {seconds / usage.processor_seconds:.0%} of the work")


def restated() -> None:
    shares = []
    for _ in range(REPEATS):
        table, seconds = synthetic_market(), []
        with scratch_project(one=table_study()) as folder:
            for label in ("Six lines from nothing", "One of them restated"):
                table.to_csv(folder / "data.csv", index=False)
                seconds.append(timed_run(label, folder).seconds)
                table.loc[len(table) - 1, "incurred_losses"] += 20
        shares.append(seconds[1] / seconds[0])
    print(f"  median {statistics.median(shares):.0%} of the full build")


@contextmanager
def calibrated_project(table: pd.DataFrame) -> Iterator[Path]:
    with scratch_project(market=table_study(methods="calibrated")) as folder:
        table.to_csv(folder / "data.csv", index=False)
        yield folder


def company() -> None:
    seconds = []
    for _ in range(REPEATS):
        with calibrated_project(synthetic_market(quarters=QUARTERS)) as folder:
            seconds.append(timed_run("One company of six lines, calibrated", folder).seconds)
    print(f"  median {statistics.median(seconds):.1f} s")


def market() -> None:
    table = synthetic_market(INSURERS, quarters=QUARTERS)
    with calibrated_project(table) as folder:
        ours = timed_run(f"{INSURERS} insurers, calibrated", folder)
        capital = pd.read_csv(folder / "results/market/capital.csv").query(
            "scenario == 'base' and basis == 'unexpected' and measure == 'var'"
        )
    errors = capital["mc_error"] / capital["value"]
    print(f"  {len(errors)} VaRs, error {errors.median():.2%}, at most {errors.max():.2%}")
    if not shutil.which("Rscript"):
        print("The comparison needs R with the packages forecast and jsonlite.")
        return
    ratios = table["incurred_losses"] / table["earned_premium"]
    histories = [line.tolist() for _, line in ratios.groupby([table["entity"], table["line"]])]
    theirs = ask_r("auto_arima.R", histories=histories, levels=[0.995])["seconds"]
    print(f"R's auto.arima on the same {len(histories)} series, on one core: {theirs:.1f} s")
    print(
        f"  the run took {ours.seconds / theirs:.2f} times R's time, and "
        f"{ours.processor_seconds / theirs:.2f} times in processor time"
    )


if __name__ == "__main__":
    run_parts(shipped, starting, restated, company, market)
