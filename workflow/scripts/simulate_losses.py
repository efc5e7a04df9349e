"""Simulate one entity's losses under one method."""

from functools import partial
from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.copulas.results import Vine
from scrflow.pipeline.jobs import run_job
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.network_seeds import simulate_other_seeds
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
    models = LineModels.load(**line_models)
    fitted_vine, at_stake = load(vine, Vine), load(exposure, Exposure)
    samples, simulated = simulate_losses(
        partial(models.margins, method),
        fitted_vine,
        at_stake,
        method,
        draws=draws,
        seed=seed,
        shock=shock,
        scenarios=scenarios,
        mix=mix,
    )
    samples |= simulate_other_seeds(models, fitted_vine, at_stake, method, draws, seed)
    save_samples(losses, samples)
    save(book, simulated)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
