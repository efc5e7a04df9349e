"""A panel that is handed over in Python, read as if it were a user's table."""

import math
from decimal import Decimal
from numbers import Real

import pandas as pd

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.phrases import phrase
from scrflow.data.formats.grid import Cell, Sheet
from scrflow.data.panel.build import Panel, build_panel
from scrflow.data.parsing.table import TableOptions, find_table, has_period
from scrflow.data.settings import OtherLines, PanelSettings
from scrflow.data.sources.extract import LOSS_RATIO, ONLY_LINE, REQUIRED
from scrflow.data.sources.panel_columns import NAMES, Layout, figure_columns
from scrflow.data.sources.panel_table import extract_layouts
from scrflow.data.sources.source import ReaderSettings


def panel_from_frame(
    frame: pd.DataFrame,
    entities: list[str] | None,
    lines: list[str] | None,
    volumes: dict[str, float],
    other_lines: OtherLines | None = None,
    takes_any_premium: bool = False,
) -> Panel:
    """The checked panel of the chosen `entities` and `lines` (None for all); `frame` is unchanged.

    `frame` has the columns of panel.csv, of which `entity` may be absent. Its flows are discrete.
    With `loss_ratio` for the amounts, `volumes` gives each line's annual premium. Errors name a
    row by its label in the index.
    """
    if not isinstance(frame, pd.DataFrame):
        raise ScrflowError(f"`panel` must be a pandas DataFrame, not {type(frame).__name__}.")
    header: list[Cell] = [str(name) for name in frame.columns]
    needed = ["line", "period", *([] if LOSS_RATIO in header else REQUIRED)]
    if missing := [name for name in needed if name not in header]:
        raise ScrflowError(
            f"`panel` has no column {listing(missing)} among [{listing(header, most=12)}]. "
            "Give it the columns of panel.csv."
        )
    labels = [str(label) for label in frame.index]
    if not frame.index.is_unique:
        labels = [
            phrase("{label} (position {position})", label=label, position=position)
            for position, label in enumerate(labels)
        ]
    rows = [list(map(_cell, row)) for row in frame.itertuples(index=False, name=None)]
    sheet = Sheet("`panel`", "", [header, *rows], row_labels=[phrase("of headers"), *labels])
    table = find_table(sheet, NAMES, has_period, TableOptions())
    if table is None or not table.rows:
        raise ScrflowError("`panel` has no rows. Give one for each line and period.")
    reader = ReaderSettings(source="table")
    extract = extract_layouts([Layout(table, figure_columns(table, ONLY_LINE, reader))], reader)
    settings = PanelSettings(
        source="table",
        cumulative=False,
        entities=entities,
        lines=lines,
        volumes=volumes,
        other_lines=other_lines,
        takes_any_premium=takes_any_premium,
    )
    return build_panel([extract], settings)


def _cell(value: object) -> Cell:
    """A finite number as it is. All else as text, for the parsers to read or refuse."""
    if pd.isna(value) is True:
        return ""
    if isinstance(value, Real | Decimal) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    if isinstance(value, pd.Period) and value.freqstr.startswith("Q"):
        # pandas names a fiscal quarter by its place in the fiscal year.
        return str(value.asfreq("Q-DEC"))
    return str(value)
