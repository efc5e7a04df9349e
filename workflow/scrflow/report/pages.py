"""Self-contained HTML pages. Everything from a user is escaped."""

import base64
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from scrflow.core.notices import distinct_texts
from scrflow.core.resources import resource_path
from scrflow.report.document import Block, Document, Picture, Provenance, Section, Summary, Table


def _render(template: str, **content: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(resource_path("templates/")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(content)


def report_page(
    document: Document,
    summary: Summary,
    pictures: Sequence[Picture],
    figures: Path,
    provenance: Provenance,
) -> str:
    return _render(
        "report.html",
        document=document,
        summary=summary,
        notes=distinct_texts(document.notices, "note"),
        pictures=pictures,
        embed=lambda picture: base64.b64encode((figures / picture.file).read_bytes()).decode(),
        provenance=provenance,
        settings=json.dumps(provenance["settings"], indent=2, ensure_ascii=False),
    )


def index_page(
    summaries: Sequence[Summary], skipped: Mapping[str, str], scores: Sequence[Mapping[str, str]]
) -> str:
    published = [row for row in scores if row["origin"] == "paper"]
    # A reproduced figure counts under its evidence, and any other under its status.
    counts = Counter(
        (row["paper"], row["evidence"] if row["status"] == "reproduced" else row["status"])
        for row in published
    )
    kinds = ("arithmetic", "formula", "simulation", "fit", "differs", "needs_data")
    rows = [
        [paper, *(str(counts[paper, kind]) for kind in kinds)]
        for paper in dict.fromkeys(p for p, _ in counts)
    ]
    board = Table(
        "Published figures: those reproduced, by what they test, and the others.",
        ["Paper", "Arithmetic", "Formula", "Simulation", "Fit", "Differ", "Need data"],
        rows,
        [False, *(True for _ in kinds)],
    )
    return _render("index.html", summaries=summaries, skipped=skipped, board=board)


def notebook_summary(summary: Summary, capital: str, tables: Sequence[str]) -> str:
    """`capital` is a table in HTML, escaped already."""
    return _render("notebook.html", summary=summary, capital=capital, tables=tables)


def sections_page(title: str, opening: Sequence[Block], sections: Sequence[Section]) -> str:
    return _render("sections.html", title=title, opening=opening, sections=sections)
