"""Fit and back-test an entity's calibrated margins, which share a job as each takes little time."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.series import Series
from scrflow.pipeline.jobs import run_job


def main(series: list[Path], model: Path, unseen: float | None) -> None:
    histories = [load(path, Series).projected_from(unseen) for path in series]
    save(model, fit_calibrated(histories, histories[0].per_year))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
