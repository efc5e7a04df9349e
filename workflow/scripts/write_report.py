"""Write a study's page, workbook, LaTeX and provenance."""

import json
from pathlib import Path

from scrflow.pipeline.jobs import Settings, run_job
from scrflow.report.document import Document, Picture, summarise
from scrflow.report.latex import latex_tables
from scrflow.report.pages import report_page
from scrflow.report.workbook import write_workbook
from scrflow.storage import load, save, write_text


def main(
    document: Path,
    figures: Path,
    catalogue: Path,
    tables: list[Path],
    page: Path,
    workbook: Path,
    latex: Path,
    provenance: Path,
    summary: Path,
    settings: Settings,
) -> None:
    content = load(document, Document)
    brief = summarise(content, settings)
    pictures = load(catalogue, list[Picture])
    write_text(page, report_page(content, brief, pictures, figures, settings))
    write_workbook(workbook, content, brief, tables)
    write_text(latex, latex_tables(content, brief.synthetic))
    write_text(provenance, json.dumps(settings, indent=2, ensure_ascii=False) + "\n")
    save(summary, brief)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
