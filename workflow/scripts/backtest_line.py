"""Back-test one line by the thesis's methods, choosing anew at every origin."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.series import Series
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.studies.premium_risk.backtest import forecast_rows
from scrflow.studies.premium_risk.full_backtest import full_backtest


def main(series: Path, forecasts: Path, settings: Settings) -> None:
    history = load(series, Series)
    made = full_backtest(history, settings)
    save(
        forecasts,
        [row for m, own in made.items() for row in forecast_rows(history.entity, m, own)],
        list,
    )


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
