"""Forecast each past run-off from the triangles of a year before."""

from pathlib import Path

from scrflow.core.storage import load, write_csv
from scrflow.pipeline.jobs import run_job
from scrflow.studies.underwriting_risk.backtest import backtest
from scrflow.studies.underwriting_risk.model import UnderwritingModel


def main(model: Path, table: Path, methods: list[str], seed: int) -> None:
    write_csv(table, backtest(load(model, UnderwritingModel), methods, seed).tables["backtest"])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
