"""Try the calibrated model on every company of Schedule P."""

import warnings
from pathlib import Path

from scrflow.core.errors import ScrflowWarning
from scrflow.core.storage import write_csv
from scrflow.pipeline.jobs import run_job
from scrflow.validation.book_trials import summarise_trials, try_forecasts
from scrflow.validation.real_books import forecasts_of, schedule_p_books


def main(forecasts: Path, summary: Path) -> None:
    with warnings.catch_warnings(action="ignore", category=ScrflowWarning):
        trials = try_forecasts(each for book in schedule_p_books() for each in forecasts_of(book))
    write_csv(forecasts, trials)
    write_csv(summary, summarise_trials(trials))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
