"""Choose and fit one line's SARIMA model."""

from pathlib import Path

from scrflow.pipeline.jobs import Settings, run_job
from scrflow.storage import load, save
from scrflow.timeseries.results import Order
from scrflow.timeseries.sarima_selection import select_sarima
from scrflow.timeseries.series import Series


def main(series: Path, model: Path, settings: Settings) -> None:
    history = load(series, Series)
    orders = {
        "fixed": Order(*settings["fixed"]) if settings["fixed"] else None,
        "named": [Order(*order) for order in settings["named"]],
    }
    save(model, select_sarima(history, horizon=history.per_year, **settings | orders))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
