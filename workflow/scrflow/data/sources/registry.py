"""The data sources. A new one is a module that exports a `Source`, and an entry here."""

from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.data.formats.files import read_sheets
from scrflow.data.formats.grid import Sheet
from scrflow.data.formats.paths import find_files
from scrflow.data.parsing.headers import map_columns
from scrflow.data.parsing.table import has_period
from scrflow.data.sources.dgsfp import DGSFP
from scrflow.data.sources.eiopa import EIOPA
from scrflow.data.sources.extract import Extract
from scrflow.data.sources.panel_columns import NAMES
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
    try:
        sheets = read_sheets(files[0]) if files else []
    except ScrflowError:
        # A file that is known by its name is judged when the study reads it.
        if not any(s.knows_name and s.knows_name(f.name) for s in SOURCES.values() for f in files):
            raise
        sheets = []
    # A statement of one period has no column of periods, whatever its name and other headers.
    is_flat = any(map(_has_rows_by_period, sheets))
    sources = {name: s for name, s in SOURCES.items() if not (is_flat and s.whole_periods)}
    for name, source in sources.items():
        if source.knows_name and any(source.knows_name(file.name) for file in files):
            return name
    for sheet in sheets:
        rows = range(min(len(sheet.rows), MARK_SEARCH_ROWS))
        words = "|".join(fold(text) for row in rows for text in sheet.texts(row))
        for name, source in sources.items():
            if source.marks and all(mark in words for mark in source.marks):
                return name
    return "table"


def _has_rows_by_period(sheet: Sheet) -> bool:
    rows = range(min(len(sheet.rows), MARK_SEARCH_ROWS))
    headers = (map_columns(sheet, row, NAMES, {}, ()) for row in rows)
    return any(has_period(found) and len(found) > 2 for found in headers)
