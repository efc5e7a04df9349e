"""Self-contained HTML pages. Everything from a user is escaped."""

import base64
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from scrflow.report.document import Document, Picture, Summary
from scrflow.resources import resource_path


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
    provenance: Mapping[str, Any],
) -> str:
    return _render(
        "report.html",
        document=document,
        summary=summary,
        notes=list(dict.fromkeys(n.text for n in document.notices if n.level == "note")),
        pictures=pictures,
        embed=lambda picture: base64.b64encode((figures / picture.file).read_bytes()).decode(),
        provenance=provenance,
        settings=json.dumps(provenance["settings"], indent=2, ensure_ascii=False),
    )


def index_page(summaries: Sequence[Summary], skipped: Mapping[str, str]) -> str:
    return _render("index.html", summaries=summaries, skipped=skipped)
