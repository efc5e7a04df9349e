"""Simulate one entity's losses under one method, and check the draws against the residuals."""

from dataclasses import replace
from pathlib import Path

from scrflow.studies.premium_risk.kendall import check_kendall

from scrflow.core.storage import load, save
from scrflow.models.copulas.results import Vine, VineCheck
from scrflow.models.copulas.vine import contours
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.studies.premium_risk.exposure import Exposure
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.sample_files import save_samples
from scrflow.studies.premium_risk.simulation import simulate_losses


def main(
    vine: Path,
    exposure: Path,
    losses: Path,
    book: Path,
    check: Path,
    settings: Settings,
    **model_files: list[Path],
) -> None:
    copula, at_stake = load(vine, Vine), load(exposure, Exposure)
    entity, method = at_stake.entity, settings["method"]
    margins = LineModels.load(**model_files).margins(entity, method)
    samples, simulated = simulate_losses(margins, copula, at_stake, **settings)
    save_samples(losses, samples)
    save(book, simulated)
    taus = check_kendall(margins, copula, settings["seed"], entity, method)
    outline = replace(copula, copula=None, bootstrap=[])
    save(check, VineCheck(entity, method, outline, taus, contours(copula)))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
