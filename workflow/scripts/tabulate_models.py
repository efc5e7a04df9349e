"""Write the fitted models and their back-tests as tables."""

from pathlib import Path

from scrflow.core.notices import each_entity_apart
from scrflow.core.storage import load
from scrflow.models.copulas.results import VineCheck
from scrflow.pipeline.jobs import run_job
from scrflow.pipeline.left_out import by_entity, require_modelled
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.backtest import summarise_backtest
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.model_notices import backtest_notices, model_notices
from scrflow.studies.premium_risk.model_tables import COLUMNS, model_rows


def main(
    sarima_models: list[Path],
    network_choices: list[Path],
    calibrated_models: list[Path],
    checks: list[Path],
    notices: Path,
    **tables: Path,
) -> None:
    split = by_entity(
        checks=checks, sarima=sarima_models, networks=network_choices, calibrated=calibrated_models
    )
    # The capital's job says which entities are left out, and why.
    kept = each_entity_apart(split, lambda key: require_modelled(split[key]["checks"]), [])

    def files(kind: str) -> list[Path]:
        return [path for key in kept for path in split[key][kind]]

    models = LineModels.load(files("sarima"), files("networks"), files("calibrated"))
    vines = [load(path, VineCheck) for path in files("checks")]
    made = dict(StudyResults.of(model_rows(models, vines), COLUMNS, []).tables)
    made["backtest"] = summarise_backtest(made["backtest_forecasts"])
    StudyResults(made, model_notices(models, vines) + backtest_notices(made)).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
