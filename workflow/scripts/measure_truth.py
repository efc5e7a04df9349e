"""Run one method on the panels of one world whose truth is known."""

from pathlib import Path

from scrflow.core.storage import write_csv
from scrflow.pipeline.jobs import run_job
from scrflow.validation.known_truth import measure_truth


def main(
    panels: Path,
    world: str,
    method: str,
    seed_count: int,
    first_seed: int,
    draws: int,
    futures: int,
) -> None:
    seeds = range(first_seed, first_seed + seed_count)
    write_csv(panels, measure_truth(world, method, seeds, draws, futures))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
