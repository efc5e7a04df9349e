"""Put the full back-tests of all lines beside the calibrated model's."""

from pathlib import Path

import pandas as pd

from scrflow.core.storage import load, read_csv, write_csv
from scrflow.pipeline.jobs import run_job
from scrflow.studies.premium_risk.backtest import summarise_backtest


def main(lines: list[Path], quick: Path, forecasts: Path, summary: Path) -> None:
    calibrated = read_csv(quick).query("method == 'calibrated'")
    rows = calibrated.to_dict("records") + [row for path in lines for row in load(path, list)]
    table = pd.DataFrame(rows, columns=calibrated.columns)
    write_csv(forecasts, table)
    write_csv(summary, summarise_backtest(table))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
