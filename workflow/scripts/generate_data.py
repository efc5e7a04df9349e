"""Write a study's synthetic source files."""

from pathlib import Path

from scrflow.data.synthetic.generators import generate
from scrflow.pipeline.jobs import run_job


def main(folder: Path, generator: str) -> None:
    generate(generator, folder)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
