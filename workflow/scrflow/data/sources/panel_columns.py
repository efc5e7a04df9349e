"""Which columns of a user's table hold figures, and of which line."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from scrflow.core.naming import fold
from scrflow.core.segments import recognise_segment
from scrflow.data.parsing.headers import recognise
from scrflow.data.parsing.titles import (
    figure_in,
    split_label,
)
from scrflow.data.parsing.typed_table import PERIOD_COLUMNS, Table
from scrflow.data.sources.extract import LOSS_RATIO, MEASURES, REQUIRED
from scrflow.data.sources.source import ReaderSettings

FIGURES = (*MEASURES, LOSS_RATIO, "volume")
KEY_COLUMNS = ("entity", "line", *PERIOD_COLUMNS, "measure")
NAMES = (*KEY_COLUMNS, "value", *FIGURES)
EXPECTED = "a period, a line, and earned_premium with incurred_losses (or loss_ratio with volume)"


@dataclass(frozen=True)
class FigureColumn:
    """Where `line` or `measure` is None, each row says which."""

    column: int
    line: str | None
    measure: str | None


@dataclass(frozen=True)
class Layout:
    table: Table
    figures: list[FigureColumn]


def figure_columns(
    table: Table, sheet_line: str, settings: ReaderSettings, title_first: bool = False
) -> list[FigureColumn]:
    named = {name: column for name, column in table.columns.items() if name in FIGURES}
    line = None if "line" in table.columns else sheet_line
    if named:
        # Amounts say more than a ratio beside them, and a premium more than a volume.
        for amount, stand_in in (("incurred_losses", LOSS_RATIO), ("earned_premium", "volume")):
            if amount in named:
                named.pop(stand_in, None)
        return [FigureColumn(column, line, name) for name, column in named.items()]
    measure = (title_first and titled_measure(table.title)) or _sheet_measure(table, settings)
    if "value" in table.columns:
        if "measure" in table.columns:
            return [FigureColumn(table.columns["value"], line, None)]
        return [FigureColumn(table.columns["value"], line, measure)] if measure else []
    if "line" in table.columns:
        return []
    chosen_by = {fold(name) for name in table.options.where}
    headers = {
        c: table.header(c) for c in table.other_columns if fold(table.header(c)) not in chosen_by
    }
    if "measure" in table.columns:
        return [FigureColumn(column, header, None) for column, header in headers.items()]
    split = split_columns(table)
    # On a sheet that names its figure, 'Legal expenses' beside 'Fire' is a line.
    unknown = [each for each in split if not recognise_segment(table.header(each.column))]
    has_both = set(REQUIRED) <= {each.measure for each in split}
    if split and (not measure or has_both or 2 * len(unknown) > len(headers)):
        return split
    return [FigureColumn(column, header, measure) for column, header in headers.items() if measure]


def split_columns(table: Table) -> list[FigureColumn]:
    parts = {column: split_label(table.header(column), FIGURES) for column in table.other_columns}
    return [FigureColumn(c, p[0], recognise(p[1], FIGURES, {})) for c, p in parts.items() if p]


def titled_measure(titles: Sequence[str]) -> str | None:
    words = (figure_in(title, FIGURES, {}) for title in reversed(titles))
    return recognise(next(filter(None, words), ""), FIGURES, {})


def _sheet_measure(table: Table, settings: ReaderSettings) -> str | None:
    """What a wide sheet holds: by the study, or by its name, its title or its file's name."""
    if settings.measure:
        return settings.measure
    for text in (table.sheet.name, *table.title, Path(table.sheet.file).stem):
        if name := recognise(text, FIGURES, {}):
            return name
        if line_and_figure := split_label(text, FIGURES):
            return recognise(line_and_figure[1], FIGURES, {})
    return LOSS_RATIO if settings.ratios or settings.volumes_given else titled_measure(table.title)
