"""Write the methods' capital beside the standard formula's."""

from pathlib import Path

from scrflow.core.storage import load
from scrflow.pipeline.jobs import run_job
from scrflow.studies.underwriting_risk.capital import gather_capital
from scrflow.studies.underwriting_risk.model import UnderwritingModel
from scrflow.studies.underwriting_risk.robustness import Range
from scrflow.studies.underwriting_risk.settings import FormulaSettings
from scrflow.studies.underwriting_risk.simulation import Simulated


def main(
    model: Path,
    simulations: list[Path],
    ranges: list[Path],
    tables: list[Path],
    notices: Path,
    settings: FormulaSettings,
) -> None:
    simulated = [load(path, Simulated) for path in simulations]
    found = load(ranges[0], list[Range]) if ranges else []
    gather_capital(load(model, UnderwritingModel), simulated, found, settings).write(
        tables, notices
    )


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
