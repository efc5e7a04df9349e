"""Fit and back-test one line with a MarginModel that has no rules of its own."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.generic import fit_and_backtest
from scrflow.models.margins.series import Series
from scrflow.pipeline.jobs import run_job


def main(
    series: Path, premiums: Path, model: Path, method: str, unseen: float | None, package: str
) -> None:
    history = load(series, Series).projected_from(unseen)
    save(model, fit_and_backtest(method, history, load(premiums, list[float]), package))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
