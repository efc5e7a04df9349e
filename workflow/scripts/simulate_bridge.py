"""Simulate the steps between the sarima figure and the calibrated one, on sarima's vine."""

from pathlib import Path

from scrflow.core.storage import load
from scrflow.models.copulas.results import Vine
from scrflow.models.margins.calibrated.model import CalibratedModel
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.studies.premium_risk.exposure import Exposure
from scrflow.studies.premium_risk.sample_files import save_samples
from scrflow.studies.premium_risk.simulation import simulate_steps


def main(model: Path, vine: Path, exposure: Path, losses: Path, settings: Settings) -> None:
    lines = load(model, CalibratedModel).lines
    stages = {"model": "model", "parameter": "parameter", "tail": None}
    steps = {step: [line.margin(stage) for line in lines] for step, stage in stages.items()}
    save_samples(
        losses, simulate_steps(steps, load(vine, Vine), load(exposure, Exposure), **settings)
    )


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
