"""Try each method of reserve risk, alone and with premium risk, on every company of Schedule P."""

from pathlib import Path

from scrflow.core.storage import write_csv
from scrflow.pipeline.jobs import run_job
from scrflow.validation.real_run_offs import run_off_cases
from scrflow.validation.run_off_trials import try_run_offs


def main(tables: list[Path]) -> None:
    results = try_run_offs(run_off_cases())
    for path in tables:
        write_csv(path, results[path.stem])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
