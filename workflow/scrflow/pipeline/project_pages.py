"""The index and the scoreboard speak of several studies, and must show only current ones.

Their own jobs see to that. This module does where those jobs cannot run, or were not asked for.
"""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.pipeline.index import absent_studies, write_index
from scrflow.pipeline.receipts import RESULTS, changed_files, read_receipt, receipt_folder
from scrflow.pipeline.records import is_current, study_of, summary_file
from scrflow.studies.study_files import study_files

INDEX = RESULTS / "index.html"
SCORES = RESULTS / "reproduction.csv"
PAGES = (SCORES, RESULTS / "reproduction.html", INDEX)

IsCurrent = Callable[[str], bool]


def rests_on_current_studies(page: Path, is_current: IsCurrent) -> bool:
    for receipt in filter(None, map(read_receipt, receipt_folder(None).glob("*.json"))):
        if page.as_posix() in receipt["outputs"]:
            studies = {study for study in map(study_of, receipt["inputs"]) if study}
            intact = not changed_files(receipt["inputs"] | receipt["outputs"])
            return intact and all(map(is_current, studies))
    return False


def index_current_studies(is_current: IsCurrent, skipped: Mapping[str, str]) -> None:
    try:
        names = list(study_files())
    except ScrflowError:
        names = []
    current = list(filter(is_current, names))
    scores = [SCORES] if SCORES.exists() else []
    write_index(INDEX, map(summary_file, current), scores, absent_studies(names, current, skipped))


def revise_pages() -> None:
    """For a run that was refused before the workflow began."""
    had_index, known_current = INDEX.exists(), cache(is_current)
    for page in PAGES:
        if not rests_on_current_studies(page, known_current):
            page.unlink(missing_ok=True)
    if had_index and not INDEX.exists():
        index_current_studies(known_current, {})
