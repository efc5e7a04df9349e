"""Back-test one line by Hasgül's methods, choosing anew at every origin."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.options import NetworkOptions, SarimaOptions
from scrflow.models.margins.series import Series
from scrflow.pipeline.jobs import run_job
from scrflow.pipeline.left_out import left_out_reason
from scrflow.studies.premium_risk.backtest import forecast_rows
from scrflow.studies.premium_risk.full_backtest import full_backtest
from scrflow.studies.premium_risk.tables import PastForecastRow


def main(
    series: Path,
    forecasts: Path,
    methods: list[str],
    options: dict[str, tuple[SarimaOptions, NetworkOptions]],
) -> None:
    if left_out_reason(series):  # Hasgül's methods cannot take this line
        save(forecasts, [], list[PastForecastRow])
        return
    history, rows = load(series, Series), list[PastForecastRow]()
    for method, made in full_backtest(history, methods, options).items():
        rows += forecast_rows(history.entity, method, made)
    save(forecasts, rows, list[PastForecastRow])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
