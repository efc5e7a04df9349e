"""Fit and back-test an entity's calibrated margins, which lend each other evidence."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.calibrated.backtest import fit_and_backtest_book
from scrflow.models.margins.history import History, before_holdout
from scrflow.pipeline.jobs import run_job


def main(histories: list[Path], model: Path, unseen: float | None) -> None:
    seen = before_holdout([load(path, History) for path in histories], unseen)
    save(model, fit_and_backtest_book(seen))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
