"""Read a study's tables and assess each company under each calibration."""

from pathlib import Path

from scrflow.pipeline.jobs import run_job
from scrflow.studies.standard_formula.assessing import assess_companies
from scrflow.studies.standard_formula.settings import AssessmentSettings


def main(tables: list[Path], notices: Path, settings: AssessmentSettings) -> None:
    assess_companies(settings).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
