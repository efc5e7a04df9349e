"""The data sources. A new one is a module that exports a `Source`, and an entry here."""

from pathlib import Path

from scrflow.core.naming import fold
from scrflow.data.formats.files import read_sheets
from scrflow.data.formats.paths import find_files
from scrflow.data.sources.dgsfp import DGSFP
from scrflow.data.sources.eiopa import EIOPA
from scrflow.data.sources.extract import Extract
from scrflow.data.sources.panel_table import TABLE
from scrflow.data.sources.schedule_p import SCHEDULE_P
from scrflow.data.sources.source import ReaderSettings
from scrflow.data.sources.tsb import TSB

SOURCES = {"table": TABLE, "tsb": TSB, "dgsfp": DGSFP, "eiopa": EIOPA, "schedule_p": SCHEDULE_P}
MARK_SEARCH_ROWS = 60


def read_source(path: Path, settings: ReaderSettings) -> Extract:
    return SOURCES[settings.source].read(path, settings)


def default_unit(source: str) -> str | None:
    return SOURCES[source].unit


def guess_source(path: Path) -> str:
    """Which source suits a file or a folder, as a first setting for `scrflow init`."""
    files = find_files(str(path)).paths
    for name, source in SOURCES.items():
        if source.knows_name and any(source.knows_name(file.name) for file in files):
            return name
    for sheet in read_sheets(files[0]) if files else []:
        rows = range(min(len(sheet.rows), MARK_SEARCH_ROWS))
        words = "|".join(fold(text) for row in rows for text in sheet.texts(row))
        for name, source in SOURCES.items():
            if source.marks and all(mark in words for mark in source.marks):
                return name
    return "table"
