"""Draw a study's figures from its stored results."""

from functools import partial
from importlib import import_module
from pathlib import Path

from scrflow.core.storage import read_tables
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.report.gallery import save_gallery


def main(
    tables: list[Path],
    details: list[Path],
    folder: Path,
    catalogue: Path,
    settings: Settings,
    threads: int,
) -> None:
    kind = import_module(f"scrflow.report.{settings['model']}.figures")
    drawings = kind.drawings(read_tables(tables), {**settings, "details": details})
    save_gallery(drawings, folder, catalogue, settings, threads)


if __name__ == "__main__":
    job = globals()["snakemake"]
    run_job(partial(main, threads=job.threads), job)
