"""Fit and back-test one line with a MarginModel that has no rules of its own."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.generic import fit_and_backtest
from scrflow.models.margins.history import History, before_holdout
from scrflow.pipeline.jobs import run_job


def main(history: Path, model: Path, method: str, unseen: float | None, package: str) -> None:
    (seen,) = before_holdout([load(history, History)], unseen)
    save(model, fit_and_backtest(method, seen, package))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
