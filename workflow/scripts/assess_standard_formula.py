"""Read a study's tables and assess each company under each calibration."""

from pathlib import Path

from scrflow.pipeline.jobs import Settings, run_job
from scrflow.standard_formula.study import run_study


def main(notices: Path, settings: Settings, **tables: Path) -> None:
    run_study(settings).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
