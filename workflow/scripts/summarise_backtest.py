"""Put the full back-tests of all lines beside those of the methods that always choose anew."""

from pathlib import Path

from scrflow.core.storage import load, read_csv, write_csv
from scrflow.core.tables import table_of
from scrflow.pipeline.jobs import run_job
from scrflow.studies.premium_risk.backtest import summarise_backtest
from scrflow.studies.premium_risk.methods import TRANSFORMS
from scrflow.studies.premium_risk.tables import PastForecastRow


def main(lines: list[Path], quick: Path, forecasts: Path, summary: Path) -> None:
    made = read_csv(quick)
    others = made[~made["method"].isin(TRANSFORMS)].to_dict("records")
    rows = [PastForecastRow(**row) for row in others]
    rows += [row for path in lines for row in load(path, list[PastForecastRow])]
    table = table_of(rows, PastForecastRow)
    write_csv(forecasts, table)
    write_csv(summary, summarise_backtest(table))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
