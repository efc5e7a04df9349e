"""Read a study's tables and assess each company under each calibration."""

from pathlib import Path

from scrflow.pipeline.jobs import Settings, run_job
from scrflow.studies.standard_formula.assessing import assess_companies


def main(notices: Path, settings: Settings, **tables: Path) -> None:
    assess_companies(settings).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
