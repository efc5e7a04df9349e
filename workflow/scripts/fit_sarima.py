"""Choose and fit one line's SARIMA model."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.options import SarimaOptions
from scrflow.models.margins.sarima.selection import select_sarima
from scrflow.models.margins.series import Series
from scrflow.pipeline.jobs import run_job


def main(series: Path, model: Path, options: SarimaOptions) -> None:
    history = load(series, Series)
    save(model, select_sarima(history, history.per_year, options, backtest=True))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
