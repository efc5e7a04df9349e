"""The page that links all studies."""

import csv
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from scrflow.core.storage import load, write_text
from scrflow.report.document import Summary
from scrflow.report.pages import index_page


def write_index(
    page: Path, summaries: Iterable[Path], scores: Iterable[Path], absent: Mapping[str, str]
) -> None:
    rows = [row for path in scores for row in csv.DictReader(path.read_text("utf-8").splitlines())]
    studies = [load(path, Summary) for path in summaries]
    write_text(page, index_page(studies, absent, rows))


def absent_studies(
    names: Iterable[str], shown: Collection[str], skipped: Mapping[str, str]
) -> dict[str, str]:
    """What the index says of each study that it does not show."""
    return {
        name: skipped.get(name, f"{name} has no current results. To make them: scrflow run {name}")
        for name in names
        if name not in shown
    }
