"""Put the sentences and tables of a study's report together."""

from pathlib import Path

from pydantic import JsonValue

from scrflow.core.notices import Notice
from scrflow.core.storage import load, read_tables, save
from scrflow.pipeline.jobs import run_job, with_types
from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.reporting import compose_document
from scrflow.studies.common.results import StudyResults


def main(
    tables: list[Path], notices: list[Path], document: Path, kind: str, settings: JsonValue
) -> None:
    of_all_steps = [notice for path in notices for notice in load(path, list[Notice])]
    results = StudyResults(read_tables(tables), of_all_steps)
    typed = with_types(kind_module(kind, "report").compose, settings=settings)
    save(document, compose_document(kind, results, **typed))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
