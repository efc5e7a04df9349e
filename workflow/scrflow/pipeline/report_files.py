"""The files that people read, beside a study's tables and figures."""

import json
from collections.abc import Sequence
from pathlib import Path

from scrflow.core.notices import Notice
from scrflow.core.storage import save, write_text
from scrflow.report.document import Document, Picture, Provenance, Summary, summarise
from scrflow.report.latex import latex_tables
from scrflow.report.pages import report_page
from scrflow.report.workbook import write_workbook

REPORT_FILES = ("report.html", "results.xlsx", "tables.tex", "notices.json", "provenance.json")


def write_report_files(
    folder: Path,
    document: Document,
    pictures: Sequence[Picture],
    tables: Sequence[Path],
    provenance: Provenance,
) -> Summary:
    page, workbook, latex, notices, made_from = (folder / name for name in REPORT_FILES)
    summary = summarise(document, provenance)
    write_text(page, report_page(document, summary, pictures, folder / "figures", provenance))
    write_workbook(workbook, document, summary, tables, provenance["settings"]["model"])
    write_text(latex, latex_tables(document, summary.synthetic))
    save(notices, document.notices, list[Notice])
    write_text(made_from, json.dumps(provenance, indent=2, ensure_ascii=False) + "\n")
    return summary
