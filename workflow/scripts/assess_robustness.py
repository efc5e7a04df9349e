"""Refit an entity's calibrated model without each year, and back-test its yearly total."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.history import History, before_holdout
from scrflow.pipeline.jobs import run_job
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.premium_risk.robustness import assess_robustness


def main(
    histories: list[Path],
    exposure: Path,
    robustness: Path,
    unseen: float | None,
    segments: dict[str, str],
    seed: int,
) -> None:
    seen = before_holdout([load(path, History) for path in histories], unseen)
    save(robustness, assess_robustness(seen, load(exposure, Exposure), segments, seed))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
