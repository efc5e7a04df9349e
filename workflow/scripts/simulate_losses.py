"""Simulate one entity's losses under one method."""

from functools import partial
from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.copulas.results import Vine
from scrflow.pipeline.jobs import run_job
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.sample_files import save_samples
from scrflow.studies.premium_risk.scenario_settings import Bounds, ScenarioSettings
from scrflow.studies.premium_risk.simulation import simulate_losses


def main(
    vine: Path,
    exposure: Path,
    losses: Path,
    book: Path,
    method: str,
    draws: int,
    seed: int,
    shock: float,
    scenarios: dict[str, ScenarioSettings],
    mix: dict[str, Bounds] | None,
    **line_models: list[Path],
) -> None:
    margins = partial(LineModels.load(**line_models).margins, method)
    samples, simulated = simulate_losses(
        margins,
        load(vine, Vine),
        load(exposure, Exposure),
        method,
        draws=draws,
        seed=seed,
        shock=shock,
        scenarios=scenarios,
        mix=mix,
    )
    save_samples(losses, samples)
    save(book, simulated)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
