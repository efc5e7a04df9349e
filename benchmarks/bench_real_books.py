"""The calibrated model on all the real books: Schedule P, and those in SCRFLOW_REAL_DATA."""

import os
import warnings
from pathlib import Path

from scrflow import ScrflowWarning
from scrflow.validation.book_trials import summarise_trials, try_forecasts
from scrflow.validation.real_books import forecasts_of, quarterly_books, schedule_p_books


def main() -> None:
    books = [*schedule_p_books(), *quarterly_books(Path(os.environ["SCRFLOW_REAL_DATA"]))]
    with warnings.catch_warnings(action="ignore", category=ScrflowWarning):
        trials = try_forecasts(each for book in books for each in forecasts_of(book))
    print(summarise_trials(trials).infer_objects().round(4).to_string(index=False))


if __name__ == "__main__":
    main()
