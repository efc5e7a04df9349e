"""Measure the simulated losses, and put the standard formula beside them."""

from pathlib import Path

from scrflow.core.notices import Notice
from scrflow.core.storage import load
from scrflow.pipeline.jobs import run_job
from scrflow.pipeline.left_out import by_entity, require_modelled
from scrflow.studies.common.results import StudyResults, rows_of_each
from scrflow.studies.premium_risk.capital import CAPITAL_TABLES, Simulations, capital_rows
from scrflow.studies.premium_risk.exposure import Exposure, SimulatedBook
from scrflow.studies.premium_risk.sample_files import load_samples
from scrflow.studies.premium_risk.settings import FormulaSettings


def load_simulations(files: dict[str, list[Path]]) -> Simulations:
    require_modelled(files["books"] + files["bridges"])
    books = [load(path, SimulatedBook) for path in files["books"]]
    samples = {
        book.method: load_samples(path) for book, path in zip(books, files["losses"], strict=True)
    }
    bridge = load_samples(files["bridges"][0]) if files["bridges"] else {}
    return Simulations(load(files["exposures"][0], Exposure), books, samples, bridge)


def main(
    tables: list[Path], notices: Path, formula: FormulaSettings, **simulated: list[Path]
) -> None:
    entities = {
        load(files["exposures"][0], Exposure).entity: files
        for files in by_entity(**simulated).values()
    }
    found: list[Notice] = []
    rows = rows_of_each(
        entities, lambda files, to: capital_rows(load_simulations(files), to, formula), found
    )
    StudyResults.of(rows, CAPITAL_TABLES, found).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
