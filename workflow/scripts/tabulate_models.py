"""Write the fitted models as tables."""

from pathlib import Path

from scrflow.dependence.results import Vine, VineCheck
from scrflow.errors import Notice
from scrflow.pipeline.jobs import run_job
from scrflow.premium_risk.model_notices import model_notices
from scrflow.premium_risk.model_tables import FittedModels, tabulate_models
from scrflow.storage import load, save, write_csv
from scrflow.timeseries.hybrid import NetworkChoice
from scrflow.timeseries.results import SarimaModel


def main(
    sarima_models: list[Path],
    network_choices: list[Path],
    vines: list[Path],
    checks: list[Path],
    notices: Path,
    **tables: Path,
) -> None:
    fitted = FittedModels(
        [load(path, SarimaModel) for path in sarima_models],
        [load(path, NetworkChoice) for path in network_choices],
        [
            (load(vine, Vine), load(check, VineCheck))
            for vine, check in zip(vines, checks, strict=True)
        ],
    )
    for name, table in tabulate_models(fitted).items():
        write_csv(tables[name], table)
    save(notices, model_notices(fitted), list[Notice])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
