"""Measure the simulated losses, and put the standard formula beside them."""

from pathlib import Path

from scrflow.capital.sample_files import load_samples
from scrflow.errors import Notice
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.premium_risk.capital import COLUMNS, capital_rows
from scrflow.premium_risk.exposure import Exposure, SimulatedBook
from scrflow.storage import load
from scrflow.study_results import StudyResults


def main(
    exposures: list[Path],
    losses: list[Path],
    books: list[Path],
    bridges: list[Path],
    notices: Path,
    settings: Settings,
    **tables: Path,
) -> None:
    """`losses` and `books` run over the entities and, within each, over the methods."""
    rows, said, methods = [], list[Notice](), len(losses) // len(exposures)
    for number, exposure in enumerate(exposures):
        own = slice(number * methods, (number + 1) * methods)
        simulated = [load(path, SimulatedBook) for path in books[own]]
        samples = {
            b.method: load_samples(path) for b, path in zip(simulated, losses[own], strict=True)
        }
        steps = load_samples(bridges[number]) if bridges else {}
        rows += list(
            capital_rows(load(exposure, Exposure), samples, simulated, steps, settings, said)
        )
    StudyResults.of(rows, COLUMNS, said).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
