"""Put the sentences and tables of a premium_risk report together."""

from pathlib import Path

from scrflow.errors import Notice
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.report.premium_risk.document import premium_risk_document
from scrflow.storage import load, read_tables, save


def main(tables: list[Path], notices: list[Path], document: Path, settings: Settings) -> None:
    said = [notice for path in notices for notice in load(path, list[Notice])]
    save(document, premium_risk_document(read_tables(tables), said, settings))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
