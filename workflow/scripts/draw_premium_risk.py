"""Draw the figures of a premium_risk study from its stored results."""

from pathlib import Path

from scrflow.dependence.results import VineCheck
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.report.gallery import save_gallery
from scrflow.report.premium_risk.figures import premium_risk_figures
from scrflow.storage import load, read_tables


def main(
    tables: list[Path], checks: list[Path], folder: Path, catalogue: Path, settings: Settings
) -> None:
    vines = [load(path, VineCheck) for path in checks]
    drawings = premium_risk_figures(read_tables(tables), vines, settings["unit"])
    save_gallery(drawings, folder, catalogue, settings)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
