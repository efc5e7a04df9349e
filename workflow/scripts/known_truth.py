"""Sum up the experiment on known truths."""

from pathlib import Path

import pandas as pd

from scrflow.core.storage import read_csv, write_csv
from scrflow.pipeline.jobs import run_job
from scrflow.validation.known_truth import summarise_truth


def main(panels: list[Path], summary: Path) -> None:
    write_csv(summary, summarise_truth(pd.concat(map(read_csv, panels))))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
