"""Write a study's page, workbook, LaTeX, notices and provenance."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.pipeline.jobs import run_job
from scrflow.pipeline.report_files import write_report_files
from scrflow.report.document import Document, Picture, Provenance


def main(
    document: Path,
    catalogue: Path,
    tables: list[Path],
    page: Path,
    summary: Path,
    provenance: Provenance,
) -> None:
    content, pictures = load(document, Document), load(catalogue, list[Picture])
    save(summary, write_report_files(page.parent, content, pictures, tables, provenance))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
