"""Sum up the experiment on known truths."""

from pathlib import Path

import pandas as pd

from scrflow.core.storage import read_csv, write_csv
from scrflow.pipeline.jobs import run_job


def main(panels: list[Path], summary: Path) -> None:
    table = pd.concat(map(read_csv, panels)).groupby(
        ["world", "method"], sort=False, as_index=False
    )
    write_csv(
        summary,
        table.agg(
            panels=("seed", "size"),
            exceedance=("exceedance", "mean"),
            standard_error=("exceedance", "sem"),
            capital_ratio=("capital_ratio", "median"),
        ),
    )


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
