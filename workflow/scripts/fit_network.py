"""Search for a network on one line's SARIMA residuals."""

from pathlib import Path

from scrflow.pipeline.jobs import Settings, run_job
from scrflow.storage import load, save
from scrflow.timeseries.network_selection import select_network
from scrflow.timeseries.results import SarimaModel


def main(sarima: Path, network: Path, settings: Settings) -> None:
    save(network, select_network(load(sarima, SarimaModel), **settings))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
