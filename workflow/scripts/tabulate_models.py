"""Write the fitted models and their back-tests as tables."""

from pathlib import Path

from scrflow.dependence.results import VineCheck
from scrflow.pipeline.jobs import run_job
from scrflow.premium_risk.margins import LineModels
from scrflow.premium_risk.model_notices import backtest_notices, model_notices
from scrflow.premium_risk.model_tables import COLUMNS, model_rows
from scrflow.storage import load
from scrflow.study_results import StudyResults
from scrflow.validation.backtest import summarise_backtest


def main(
    sarima_models: list[Path],
    network_choices: list[Path],
    calibrated_models: list[Path],
    checks: list[Path],
    notices: Path,
    **tables: Path,
) -> None:
    models = LineModels.load(sarima_models, network_choices, calibrated_models)
    vines = [load(path, VineCheck) for path in checks]
    made = dict(StudyResults.of(model_rows(models, vines), COLUMNS, []).tables)
    made["backtest"] = summarise_backtest(made["backtest_forecasts"])
    StudyResults(made, model_notices(models, vines) + backtest_notices(made)).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
