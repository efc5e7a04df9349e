"""Simulate premium and reserve risk together, with one method for the reserves."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.pipeline.jobs import run_job
from scrflow.studies.underwriting_risk.model import UnderwritingModel
from scrflow.studies.underwriting_risk.settings import SimulationSettings
from scrflow.studies.underwriting_risk.simulation import simulate


def main(model: Path, simulated: Path, method: str, settings: SimulationSettings) -> None:
    save(simulated, simulate(load(model, UnderwritingModel), method, settings))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
