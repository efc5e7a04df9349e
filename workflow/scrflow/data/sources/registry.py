"""The reader of each source."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from scrflow.core.naming import fold
from scrflow.data.formats.files import read_sheets
from scrflow.data.sources.dgsfp import read_dgsfp
from scrflow.data.sources.eiopa import read_eiopa
from scrflow.data.sources.extract import Extract
from scrflow.data.sources.panel_table import read_panel_table
from scrflow.data.sources.schedule_p import read_schedule_p
from scrflow.data.sources.source_files import find_source_files, is_tsb_income_statement
from scrflow.data.sources.tsb import read_tsb

READERS = {
    "table": read_panel_table,
    "tsb": read_tsb,
    "dgsfp": read_dgsfp,
    "eiopa": read_eiopa,
    "schedule_p": read_schedule_p,
}
SIGNATURES = {
    "eiopa": ("reporting country", "item code"),
    "tsb": ("sirket kodu", "sirket tipi"),
    "dgsfp": ("primas imputadas al ejercicio", "siniestralidad del ejercicio"),
}


def read_source(path: Path, settings: Mapping[str, Any]) -> Extract:
    return READERS[settings["source"]](path, settings)


def guess_source(path: Path) -> str:
    """Which reader suits a file or a folder, as a first setting for `scrflow init`."""
    files = find_source_files("table", str(path)).paths
    if any(is_tsb_income_statement(file.name) for file in files):
        return "tsb"
    for sheet in read_sheets(files[0]) if files else []:
        words = "|".join(
            fold(text) for row in range(len(sheet.rows[:60])) for text in sheet.texts(row)
        )
        for source, marks in SIGNATURES.items():
            if all(mark in words for mark in marks):
                return source
    return "table"
