"""Read one source file, so that a new quarter parses one workbook."""

from pathlib import Path

from scrflow.core.storage import save
from scrflow.data.sources.registry import read_source
from scrflow.pipeline.jobs import Settings, run_job


def main(extract: Path, settings: Settings) -> None:
    save(extract, read_source(Path(settings["path"]), settings))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
