"""Join the extracts of a study's files into its panel."""

from pathlib import Path

from scrflow.errors import Notice
from scrflow.ingest.extract import Extract
from scrflow.ingest.panel import build_panel
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.storage import load, save, write_csv


def main(extracts: list[Path], panel: Path, notices: Path, settings: Settings) -> None:
    built = build_panel([load(path, Extract) for path in extracts], settings)
    write_csv(panel, built.table)
    save(notices, built.notices, list[Notice])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
