"""Fit the vine of one entity's residuals under one method."""

from pathlib import Path

from scrflow.dependence.vine import fit_vine
from scrflow.pipeline.jobs import run_job
from scrflow.premium_risk.margins import common_residuals, method_margins
from scrflow.storage import load, save
from scrflow.timeseries.hybrid import NetworkChoice
from scrflow.timeseries.results import SarimaModel


def main(sarima: list[Path], networks: list[Path], vine: Path) -> None:
    models = [load(path, SarimaModel) for path in sarima]
    margins = method_margins(models, [load(path, NetworkChoice) for path in networks])
    lines = [margin.line for margin in margins]
    save(vine, fit_vine(common_residuals(margins), lines, models[0].series.entity))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
