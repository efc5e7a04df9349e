"""Measure the simulated losses, and put the standard formula beside them."""

from pathlib import Path

from scrflow.core.notices import Notice
from scrflow.core.storage import load
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.pipeline.left_out import by_entity, require_modelled
from scrflow.studies.common.results import StudyResults, Tagged, rows_of_each
from scrflow.studies.premium_risk.capital import COLUMNS, capital_rows
from scrflow.studies.premium_risk.exposure import Exposure, SimulatedBook
from scrflow.studies.premium_risk.sample_files import load_samples


def main(
    exposures: list[Path],
    losses: list[Path],
    books: list[Path],
    bridges: list[Path],
    notices: Path,
    settings: Settings,
    **tables: Path,
) -> None:
    def rows(own: dict[str, list[Path]], said: list[Notice]) -> Tagged:
        require_modelled(own["books"] + own["bridges"])
        simulated = [load(path, SimulatedBook) for path in own["books"]]
        samples = {
            book.method: load_samples(path)
            for book, path in zip(simulated, own["losses"], strict=True)
        }
        steps = load_samples(own["bridges"][0]) if bridges else {}
        exposure = load(own["exposures"][0], Exposure)
        return capital_rows(exposure, samples, simulated, steps, settings, said)

    split = by_entity(exposures=exposures, losses=losses, books=books, bridges=bridges)
    named = {load(own["exposures"][0], Exposure).entity: own for own in split.values()}
    said: list[Notice] = []
    StudyResults.of(rows_of_each(named, rows, said), COLUMNS, said).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
