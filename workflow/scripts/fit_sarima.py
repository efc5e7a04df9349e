"""Choose and fit one line's SARIMA model."""

from pathlib import Path

from scrflow.pipeline.jobs import Settings, run_job
from scrflow.storage import load, save
from scrflow.timeseries.sarima_selection import select_sarima
from scrflow.timeseries.series import Series


def main(series: Path, model: Path, settings: Settings) -> None:
    history = load(series, Series)
    save(model, select_sarima(history, horizon=history.per_year, backtest=True, **settings))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
