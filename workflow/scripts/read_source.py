"""Read one source file, so that a new quarter parses one workbook."""

from pathlib import Path

from scrflow.core.storage import save
from scrflow.data.sources.registry import read_source
from scrflow.data.sources.source import ReaderSettings
from scrflow.pipeline.jobs import run_job


def main(extract: Path, path: Path, settings: ReaderSettings) -> None:
    save(extract, read_source(path, settings))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
