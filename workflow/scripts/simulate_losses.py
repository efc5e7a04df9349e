"""Simulate one entity's losses under one method, and check the draws against the residuals."""

from pathlib import Path

from scrflow.capital.sample_files import save_samples
from scrflow.dependence.results import Vine, VineCheck
from scrflow.dependence.vine import contours
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.premium_risk.exposure import Exposure
from scrflow.premium_risk.margins import method_margins
from scrflow.premium_risk.simulation import check_kendall, simulate_losses
from scrflow.storage import load, save
from scrflow.timeseries.hybrid import NetworkChoice
from scrflow.timeseries.results import SarimaModel


def main(
    sarima: list[Path],
    networks: list[Path],
    vine: Path,
    exposure: Path,
    losses: Path,
    check: Path,
    settings: Settings,
) -> None:
    models = [load(path, SarimaModel) for path in sarima]
    margins = method_margins(models, [load(path, NetworkChoice) for path in networks])
    copula, at_stake = load(vine, Vine), load(exposure, Exposure)
    save_samples(losses, simulate_losses(margins, copula, at_stake, **settings))
    names = (at_stake.entity, settings["method"])
    taus = check_kendall(margins, copula, settings["seed"], *names)
    save(check, VineCheck(*names, copula.edges, taus, contours(copula)))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
