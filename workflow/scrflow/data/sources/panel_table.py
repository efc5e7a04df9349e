"""The source `table`: a user's own panel, long or wide, of amounts or of loss ratios."""

import statistics
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import fold
from scrflow.core.notices import note
from scrflow.data.formats.grid import cell_text
from scrflow.data.parsing.header_units import require_one_unit
from scrflow.data.parsing.headers import is_total, recognise
from scrflow.data.parsing.table import (
    PERIOD_COLUMNS,
    Table,
    TableOptions,
    has_period,
    read_tables,
    require_chosen_columns,
)
from scrflow.data.sources.extract import LOSS_RATIO, MEASURES, Entity, Extract, Row

FIGURES = (*MEASURES, LOSS_RATIO, "volume")
NAMES = ("entity", "line", *PERIOD_COLUMNS, "measure", "value", *FIGURES)
EXPECTED = "a period, a line, and earned_premium with incurred_losses (or loss_ratio with volume)"
ONLY_ENTITY, ONLY_LINE = "Portfolio", "All business"
# A typical loss ratio is below the first as a fraction, and above the second in percent.
TYPICAL_FRACTION, TYPICAL_PERCENT = 2.5, 10.0


@dataclass(frozen=True)
class FigureColumn:
    """Where `line` or `measure` is None, each row says which."""

    column: int
    line: str | None
    measure: str | None


def read_panel_table(path: Path, settings: Mapping[str, Any]) -> Extract:
    tables = read_tables(path, NAMES, has_period, EXPECTED, TableOptions.of(settings))
    if not any("measure" in table.columns for table in tables):
        require_chosen_columns(tables)
    extract = Extract(path.as_posix())
    layouts = [(table, _figure_columns(table, len(tables), settings)) for table in tables]
    if not any(figures for _, figures in layouts):
        raise ScrflowError(
            f"{tables[0].sheet.at(tables[0].header_row)}: no column of figures is recognised among "
            f"{listing(map(tables[0].header, tables[0].other_columns))}. Expected {EXPECTED}: name "
            "them with `data.columns`. If each column is a line, say what it holds with "
            "`data.measure`."
        )
    require_one_unit(
        unit
        for table, figures in layouts
        for unit in table.money_units(
            f.column for f in figures if f.measure not in (None, LOSS_RATIO)
        )
    )
    for table, figures in layouts:
        if figures:
            table.set_aside_period_totals()
            extract.rows += _rows(table, figures, settings)
            table.notices.append(note(_understood(table, figures)))
        else:
            table.notices.append(note(f"{table.sheet.place} has no figures that are recognised."))
        extract.notices += table.notices
    entities, lines = ({getattr(row, key) for row in extract.rows} for key in ("entity", "line"))
    extract.entities = {
        name: Entity(name, "total" if is_total(name) and len(entities) > 1 else "member")
        for name in sorted(entities)
    }
    extract.total_lines = sorted(line for line in lines if is_total(line) and len(lines) > 1)
    return extract


def _figure_columns(table: Table, sheets: int, settings: Mapping[str, Any]) -> list[FigureColumn]:
    named = {name: column for name, column in table.columns.items() if name in FIGURES}
    line = None if "line" in table.columns else table.sheet.name if sheets > 1 else ONLY_LINE
    if named:
        # Amounts say more than a ratio beside them, and a premium more than a volume.
        for amount, stand_in in (("incurred_losses", LOSS_RATIO), ("earned_premium", "volume")):
            if amount in named:
                named.pop(stand_in, None)
        return [FigureColumn(column, line, name) for name, column in named.items()]
    if "value" in table.columns:
        measure = None if "measure" in table.columns else _sheet_measure(table, settings)
        known = measure or "measure" in table.columns
        return [FigureColumn(table.columns["value"], line, measure)] if known else []
    if "line" in table.columns:
        return []
    headers = {column: table.header(column) for column in table.other_columns}
    if "measure" in table.columns:
        return [FigureColumn(column, header, None) for column, header in headers.items()]
    split = [FigureColumn(c, *pair) for c, header in headers.items() if (pair := _split(header))]
    if split:
        return split
    measure = _sheet_measure(table, settings)
    return [FigureColumn(column, header, measure) for column, header in headers.items() if measure]


def _split(header: str) -> tuple[str, str] | None:
    """'Fire earned premium' or 'claims_Fire' as (line, measure), by the longest measure."""
    words = header.replace("_", " ").split()
    for size in range(len(words) - 1, 0, -1):
        for measure, line in ((words[-size:], words[:-size]), (words[:size], words[size:])):
            name = recognise(" ".join(measure), FIGURES, {})
            if name and fold(" ".join(line)):
                return " ".join(line).strip(" -–:/|,"), name
    return None


def _sheet_measure(table: Table, settings: Mapping[str, Any]) -> str | None:
    """What a wide sheet holds: by the study, or by its name, its title or its file's name."""
    if settings.get("measure"):
        return settings["measure"]
    for text in (table.sheet.name, *table.title, Path(table.sheet.file).stem):
        if name := recognise(text, FIGURES, {}) or (_split(text) or (None, None))[1]:
            return name
    return LOSS_RATIO if settings.get("ratios") or settings.get("volumes_given") else None


def _rows(table: Table, figures: list[FigureColumn], settings: Mapping[str, Any]) -> Iterator[Row]:
    measures = _row_measures(table) if figures[0].measure is None else []
    count = len(table.rows)
    entities = table.texts("entity") if "entity" in table.columns else [ONLY_ENTITY] * count
    lines = table.texts("line") if "line" in table.columns else []
    periods = table.periods()
    numbers = table.numbers(figure.column for figure in figures)
    for figure in figures:
        kinds = measures or [figure.measure or ""] * count
        read = numbers[figure.column]
        plain_ratios = [
            value
            for value, kind, percent in zip(read.values, kinds, read.percent, strict=True)
            if kind == LOSS_RATIO and value is not None and not percent
        ]
        divisor = _ratio_divisor(table, figure.column, plain_ratios, settings.get("ratios"))
        for position, (value, kind) in enumerate(zip(read.values, kinds, strict=True)):
            place = table.place(figure.column, position)
            if read.percent[position] and kind != LOSS_RATIO:
                raise ScrflowError(
                    f"{place}: a percentage stands where {kind} should be an amount."
                )
            if value is not None and kind == LOSS_RATIO and not read.percent[position]:
                value /= divisor
            if value is not None and kind in settings["negate"]:
                value = 0.0 - value
            values = {kind.replace("volume", "earned_premium"): value}
            line = figure.line or lines[position]
            yield Row(entities[position], line, str(periods[position]), values, place)


def _row_measures(table: Table) -> list[str]:
    column = table.columns["measure"]

    def measure(row: int) -> str | None:
        return recognise(cell_text(table.sheet.cell(row, column)), FIGURES, table.options.columns)

    unknown = sorted({cell_text(table.sheet.cell(r, column)) for r in table.rows if not measure(r)})
    table.set_aside(lambda row: not measure(row), f"not a known figure: {listing(unknown)}")
    if {"incurred_losses", LOSS_RATIO} <= set(map(measure, table.rows)):
        table.set_aside(lambda row: measure(row) == LOSS_RATIO, "a ratio beside its amounts")
    return [measure(row) or "" for row in table.rows]


def _ratio_divisor(table: Table, column: int, ratios: list[float], stated: str | None) -> float:
    if not ratios or stated == "fraction":
        return 1.0
    header = table.header(column)
    if stated == "percent":
        return 100.0
    typical = statistics.median([abs(ratio) for ratio in ratios if ratio] or [0.0])
    # A cell formatted as a percentage holds the fraction, so a % in the header proves nothing.
    if typical < TYPICAL_FRACTION:
        return 1.0
    if typical > TYPICAL_PERCENT or "%" in header:
        table.notices.append(note(f"{table.sheet.place}: '{header}' is read as percent."))
        return 100.0
    raise ScrflowError(
        f"{table.sheet.at(table.header_row, column)}: loss ratios around {typical:.3g} can be "
        "fractions or percent. Set `data.ratios` to `fraction` or `percent`."
    )


def _understood(table: Table, figures: list[FigureColumn]) -> str:
    keys = {name: column for name, column in table.columns.items() if name not in FIGURES}
    read = [f"'{table.header(column)}' as {name}" for name, column in keys.items()]
    read += [f"'{table.header(f.column)}' as {f.measure or 'a line'}" for f in figures]
    used = {*keys.values(), *(figure.column for figure in figures)}
    unused = sorted({*table.other_columns, *table.columns.values()} - used)
    rest = f" Not used: {listing(repr(table.header(c)) for c in unused)}." if unused else ""
    return f"{table.sheet.place}: read {listing(read, most=12)}.{rest}"
