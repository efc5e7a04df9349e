"""Run one method on the panels of one world whose truth is known."""

from pathlib import Path

from scrflow.core.storage import write_csv
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.validation.known_truth import measure_truth


def main(panels: Path, settings: Settings) -> None:
    seeds = range(settings["first_seed"], settings["first_seed"] + settings["panels"])
    sizes = (settings["draws"], settings["futures"])
    write_csv(panels, measure_truth(settings["world"], settings["method"], seeds, *sizes))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
