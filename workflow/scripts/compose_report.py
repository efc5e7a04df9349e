"""Put the sentences and tables of a study's report together."""

from importlib import import_module
from pathlib import Path

from scrflow.core.notices import Notice
from scrflow.core.storage import load, read_tables, save
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.studies.common.tables import few_draws_notices


def main(tables: list[Path], notices: list[Path], document: Path, settings: Settings) -> None:
    kind = import_module(f"scrflow.report.{settings['model']}.document")
    said = [notice for path in notices for notice in load(path, list[Notice])]
    results = read_tables(tables)
    said += few_draws_notices(settings["draws"], bool(results["capital"]["mc_error"].count()))
    save(document, kind.compose(results, said, settings))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
