"""Write a study's synthetic source files."""

from pathlib import Path

from scrflow.pipeline.jobs import Settings, run_job
from scrflow.synthetic.generators import generate


def main(folder: Path, settings: Settings) -> None:
    generate(settings["generator"], folder)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
