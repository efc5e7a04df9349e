"""Choose and fit one line's SARIMA model."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.sarima.selection import select_sarima
from scrflow.models.margins.series import Series
from scrflow.pipeline.jobs import Settings, run_job


def main(series: Path, model: Path, settings: Settings) -> None:
    history = load(series, Series)
    save(model, select_sarima(history, horizon=history.per_year, backtest=True, **settings))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
