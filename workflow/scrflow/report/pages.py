"""Self-contained HTML pages. Everything from a user is escaped."""

import base64
import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from scrflow.core.resources import resource_path
from scrflow.report.document import Block, Document, Picture, Provenance, Section, Summary, Table
from scrflow.report.language import ENGLISH, current_language, say, speaking

# Of the libraries, those whose release can move a figure. provenance.json has all.
MAIN_LIBRARIES = ("numpy", "scipy", "pandas", "statsmodels", "pmdarima", "pyvinecopulib")
MOST_INPUTS = 8
CHECKSUM_DIGITS = 16


def _render(template: str, **content: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(resource_path("templates/")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(content, say=say, language=current_language())


def report_page(
    document: Document,
    summary: Summary,
    pictures: Sequence[Picture],
    figures: Path,
    provenance: Provenance,
) -> str:
    is_sortable = any(isinstance(block, Table) and block.sort_keys for block in document.opening)
    script = resource_path("templates/sort.js").read_text(encoding="utf-8") if is_sortable else ""
    with speaking(document.language):
        return _render(
            "report.html",
            document=document,
            summary=summary,
            pictures=pictures,
            embed=lambda picture: _base64((figures / picture.file).read_bytes()),
            provenance=_provenance_table(provenance),
            script=script,
            # The page's policy lets this one script run, and no other.
            script_checksum=_base64(hashlib.sha256(script.encode()).digest()),
        )


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _provenance_table(provenance: Provenance) -> Table:
    settings, versions = provenance["settings"], provenance["versions"]

    def releases(*names: str) -> str:
        return ", ".join(f"{name} {versions[name]}" for name in names if name in versions)

    rows = [
        [say("Study"), f"{provenance['study']} ({settings['model']})"],
        [say("Made with"), releases("scrflow", "python")],
        [say("Libraries"), releases(*MAIN_LIBRARIES)],
    ]
    if settings["model"] != "standard_formula":
        counts = say("{draws:,} draws, seed {seed}", draws=settings["draws"], seed=settings["seed"])
        rows.append([say("Simulation"), counts])
    if current_language() != ENGLISH:
        rows.append([say("Translation"), say("Model-made; no native actuary has reviewed it.")])
    inputs = list(provenance["inputs"].items())
    for path, checksum in inputs[:MOST_INPUTS]:
        rows.append([say("Input"), f"{path} (SHA-256 {checksum[:CHECKSUM_DIGITS]}…)"])
    if further := len(inputs[MOST_INPUTS:]):
        rows.append([say("Further inputs"), str(further)])
    caption = say("provenance.json has all settings, checksums and versions.")
    return Table(caption, [], rows, [False, False])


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
