"""Simulate the steps between the sarima figure and the calibrated one, on sarima's vine."""

from pathlib import Path

from scrflow.core.storage import load
from scrflow.models.copulas.results import Vine
from scrflow.models.margins.calibrated.model import CalibratedModel
from scrflow.pipeline.jobs import run_job
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.premium_risk.sample_files import save_samples
from scrflow.studies.premium_risk.simulation import simulate_bridge


def main(model: Path, vine: Path, exposure: Path, losses: Path, draws: int, seed: int) -> None:
    fitted = load(model, CalibratedModel), load(vine, Vine), load(exposure, Exposure)
    save_samples(losses, simulate_bridge(*fitted, draws, seed))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
