"""Whole runs: the shipped studies, a run with nothing to do, a restatement and a whole market."""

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
from measure import run_parts, scratch_project, timed_run
from synthetic_market import synthetic_market, table_study

from scrflow.core.resources import ROOT

IDLE_RUNS = 5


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
    for label, no_fork in (("With forked jobs", ""), ("With an interpreter a job", "1")):
        with shipped_project() as folder:
            usage = timed_run(label, folder, PYTHONPROFILEIMPORTTIME="1", SCRFLOW_NO_FORK=no_fork)
            log = (folder / "results/.logs/snakemake.log").read_text(encoding="utf-8")
        seconds = sum(map(int, re.findall(r"import time: +(\d+) \|", log))) / 1e6
        print(f"  imports: {seconds:.0f} s, {seconds / usage.processor_seconds:.0%} of the work")


def restated() -> None:
    table, seconds = synthetic_market(), []
    with scratch_project(one=table_study()) as folder:
        for label in ("Six lines from nothing", "One of them restated"):
            table.to_csv(folder / "data.csv", index=False)
            seconds.append(timed_run(label, folder).seconds)
            table.loc[len(table) - 1, "incurred_losses"] += 20
    print(f"  {seconds[1] / seconds[0]:.0%} of the full build")


def market() -> None:
    for insurers in (5, 50):
        with scratch_project(market=table_study(methods="calibrated")) as folder:
            synthetic_market(insurers, quarters=44).to_csv(folder / "data.csv", index=False)
            timed_run(f"{insurers} insurers, calibrated", folder)
            capital = pd.read_csv(folder / "results/market/capital.csv").query(
                "scenario == 'base' and basis == 'unexpected' and measure == 'var'"
            )
        errors = capital["mc_error"] / capital["value"]
        print(f"  {len(errors)} VaRs, error {errors.median():.2%}, at most {errors.max():.2%}")


if __name__ == "__main__":
    run_parts(shipped, starting, restated, market)
