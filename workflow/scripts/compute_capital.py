"""Measure the simulated losses, and put the standard formula beside them."""

from pathlib import Path

from scrflow.core.notices import Notice
from scrflow.core.storage import load
from scrflow.pipeline.jobs import run_job
from scrflow.pipeline.left_out import by_entity, left_out_reason, modelled, require_modelled
from scrflow.studies.common.exposure import Exposure, SimulatedBook
from scrflow.studies.common.results import StudyResults, rows_of_each
from scrflow.studies.premium_risk.capital import CAPITAL_TABLES, Simulations, capital_rows
from scrflow.studies.premium_risk.robustness import Robustness
from scrflow.studies.premium_risk.sample_files import load_samples
from scrflow.studies.premium_risk.settings import FormulaSettings


def load_simulations(files: dict[str, list[Path]], methods: list[str]) -> Simulations:
    """Only the first method must have taken the entity."""
    require_modelled(files["books"][:1])
    books, samples, refusals = [], {}, {}
    for method, book, losses in zip(methods, files["books"], files["losses"], strict=True):
        if reason := left_out_reason(book):
            refusals[method] = reason
        else:
            books.append(load(book, SimulatedBook))
            samples[method] = load_samples(losses)
    bridge = load_samples(files["bridges"][0]) if modelled(files["bridges"]) else {}
    robustness = load(files["robustness"][0], Robustness) if files["robustness"] else None
    exposure = load(files["exposures"][0], Exposure)
    return Simulations(exposure, books, samples, bridge, robustness, refusals)


def main(
    tables: list[Path],
    notices: Path,
    methods: list[str],
    formula: FormulaSettings,
    **simulated: list[Path],
) -> None:
    entities = {
        load(files["exposures"][0], Exposure).entity: files
        for files in by_entity(**simulated).values()
    }
    found: list[Notice] = []
    rows = rows_of_each(
        entities,
        lambda files, to: capital_rows(load_simulations(files, methods), to, formula),
        found,
    )
    StudyResults.of(rows, CAPITAL_TABLES, found).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
