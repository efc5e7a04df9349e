"""Measure the simulated losses, and put the standard formula beside them."""

from collections import defaultdict
from pathlib import Path

import pandas as pd

from scrflow.capital.sample_files import load_samples
from scrflow.errors import Notice
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.premium_risk.capital import compute_capital, own_sigma
from scrflow.premium_risk.exposure import Exposure
from scrflow.storage import load, save, write_csv
from scrflow.timeseries.results import SarimaModel


def main(
    exposures: list[Path],
    sarima: list[Path],
    losses: list[Path],
    notices: Path,
    settings: Settings,
    **tables: Path,
) -> None:
    """`losses` runs over entities and, within each, over the methods."""
    options, sigmas = dict(settings), defaultdict[str, dict[str, float]](dict)
    methods, files = options.pop("methods"), iter(losses)
    for model in (load(path, SarimaModel) for path in sarima):
        sigmas[model.series.entity][model.series.line] = own_sigma(model)
    results = []
    for exposure in (load(path, Exposure) for path in exposures):
        samples = {method: load_samples(next(files)) for method in methods}
        results.append(compute_capital(exposure, sigmas[exposure.entity], samples, **options))
    for name, path in tables.items():
        write_csv(path, pd.DataFrame(row for result in results for row in result.tables[name]))
    save(notices, [notice for result in results for notice in result.notices], list[Notice])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
