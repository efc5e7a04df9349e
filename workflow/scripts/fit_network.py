"""Search for a network on one line's SARIMA residuals."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.models.margins.hybrid.selection import select_network
from scrflow.models.margins.options import NetworkOptions
from scrflow.models.margins.sarima.results import SarimaModel
from scrflow.pipeline.jobs import run_job


def main(sarima: Path, network: Path, options: NetworkOptions) -> None:
    save(network, select_network(load(sarima, SarimaModel), options))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
