"""The formula on 50,000 balance sheets, 50,000 holdings and 100,000 rows of exposures."""

import os
import time
from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np
from long_lists import write_long_lists
from measure import run_parts, scratch_project, timed_run, write_study

from scrflow import run_study
from scrflow.core.resources import ROOT
from scrflow.models.standard_formula.assessment import assess
from scrflow.models.standard_formula.calibration import load_calibration
from scrflow.models.standard_formula.catastrophe.tables import zones_of
from scrflow.studies.project import load_study
from scrflow.studies.standard_formula.companies import read_companies

PATHS = 50_000
EXPOSURE_ROWS = 100_000
FIXED = {"years", "maturities", "flows", "duration", "step", "solvency_ratio", "limit", "euro"}
random = np.random.default_rng(1)


def on_paths(value: Any) -> Any:
    if is_dataclass(value) and not isinstance(value, type):
        names = [field.name for field in fields(value) if field.name not in FIXED]
        return replace(value, **{name: on_paths(getattr(value, name)) for name in names})
    if isinstance(value, list):
        return list(map(on_paths, value))
    if isinstance(value, dict):
        return {key: on_paths(each) for key, each in value.items()}
    return value * random.lognormal(0, 0.2, PATHS) if isinstance(value, float) else value


def balance_sheets() -> None:
    """The example company with random amounts."""
    os.chdir(ROOT)
    (inputs,) = read_companies(load_study("made-up-insurer").for_assessment(), [])
    company, calibration = on_paths(inputs.company), load_calibration("2027")
    start = time.perf_counter()
    scr = assess(company, calibration).charges["scr"]
    print(f"{np.size(scr):,} balance sheets: {time.perf_counter() - start:.2f} s")


def long_lists() -> None:
    with scratch_project() as folder:
        write_study(folder, "long", write_long_lists(folder, holdings=50_000, others=10_000))
        timed_run("50,000 holdings to the report", folder)


def exposures() -> None:
    """Policies spread over every peril, region and zone of 2020, from the file to the tables."""
    figures = load_calibration("2020").figures.catastrophe
    assert figures
    places = [
        f"{peril},{region},{zone + 1}"
        for peril, of_peril in figures.perils.items()
        for region in of_peril.factors
        for zone in range(len(zones_of(peril, region, figures).weights))
    ]
    sums = random.lognormal(8, 1, (EXPOSURE_ROWS, 3))
    rows = [
        f"{places[n % len(places)]},{a:.2f},{b:.2f},{c:.2f}" for n, (a, b, c) in enumerate(sums)
    ]
    with scratch_project() as folder:
        file = folder / "exposures.csv"
        file.write_text("\n".join(["peril,region,zone,fire,onshore,motor", *rows]))
        start = time.process_time()
        run_study({"model": "standard_formula", "data": {"exposures": str(file)}})
        print(
            f"{len(rows):,} exposures in {len(places):,} zones: {time.process_time() - start:.1f} s"
        )


if __name__ == "__main__":
    run_parts(balance_sheets, long_lists, exposures)
