"""Join the extracts of a study's files into its panel."""

from pathlib import Path

from scrflow.core.notices import Notice
from scrflow.core.storage import load, save, write_csv
from scrflow.data.panel.build import build_panel
from scrflow.data.settings import PanelSettings
from scrflow.data.sources.extract import Extract
from scrflow.pipeline.jobs import run_job


def main(extracts: list[Path], panel: Path, notices: Path, settings: PanelSettings) -> None:
    built = build_panel([load(path, Extract) for path in extracts], settings)
    write_csv(panel, built.table)
    save(notices, built.notices, list[Notice])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
