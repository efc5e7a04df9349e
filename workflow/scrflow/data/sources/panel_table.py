"""The source `table`: a user's own panel, long or wide, of amounts or of loss ratios."""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note
from scrflow.data.parsing.development_rows import refuse_development_rows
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
from scrflow.data.parsing.table_settings import TABLE_KEYS
from scrflow.data.sources.extract import LOSS_RATIO, MEASURES, Entity, Extract, Row
from scrflow.data.sources.source import ReaderSettings, Source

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


def read_panel_table(path: Path, settings: ReaderSettings) -> Extract:
    tables = read_tables(path, NAMES, has_period, EXPECTED, TableOptions.of(settings))
    return extract_tables(tables, settings)


def extract_tables(tables: list[Table], settings: ReaderSettings) -> Extract:
    """The figures in the tables of one file."""
    if not any("measure" in table.columns for table in tables):
        require_chosen_columns(tables)
    extract = Extract(tables[0].sheet.file)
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
            refuse_development_rows(table)
            extract.rows += _rows(table, figures, settings)
            table.notices.append(_columns_read(table, figures))
        else:
            table.notices.append(
                note(
                    "no_figures",
                    "{place} has no figures that are recognised.",
                    place=table.sheet.place,
                )
            )
        extract.notices += table.notices
    entities, lines = {row.entity for row in extract.rows}, {row.line for row in extract.rows}
    extract.entities = {
        name: Entity(name, "total" if is_total(name) and len(entities) > 1 else "member")
        for name in sorted(entities)
    }
    extract.total_lines = sorted(line for line in lines if is_total(line) and len(lines) > 1)
    return extract


def _figure_columns(table: Table, sheets: int, settings: ReaderSettings) -> list[FigureColumn]:
    named = {name: column for name, column in table.columns.items() if name in FIGURES}
    sheet_line = table.sheet.name if sheets > 1 else ONLY_LINE
    line = None if "line" in table.columns else sheet_line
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


def _sheet_measure(table: Table, settings: ReaderSettings) -> str | None:
    """What a wide sheet holds: by the study, or by its name, its title or its file's name."""
    if settings.measure:
        return settings.measure
    for text in (table.sheet.name, *table.title, Path(table.sheet.file).stem):
        if name := recognise(text, FIGURES, {}):
            return name
        if line_and_measure := _split(text):
            return line_and_measure[1]
    return LOSS_RATIO if settings.ratios or settings.volumes_given else None


def _rows(table: Table, figures: list[FigureColumn], settings: ReaderSettings) -> Iterator[Row]:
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
        divisor = _ratio_divisor(table, figure.column, plain_ratios, settings.ratios)
        for position, (value, kind) in enumerate(zip(read.values, kinds, strict=True)):
            place = table.place(figure.column, position)
            if read.percent[position] and kind != LOSS_RATIO:
                raise ScrflowError(
                    f"{place}: a percentage stands where {kind} should be an amount."
                )
            if value is not None and kind == LOSS_RATIO and not read.percent[position]:
                value /= divisor
            if value is not None and kind in settings.negate:
                value = 0.0 - value
            values = {kind.replace("volume", "earned_premium"): value}
            line = figure.line or lines[position]
            yield Row(entities[position], line, str(periods[position]), values, place)


def _row_measures(table: Table) -> list[str]:
    column = table.columns["measure"]

    def measure(row: int) -> str | None:
        return recognise(table.sheet.text(row, column), FIGURES, table.options.columns)

    place = table.sheet.place
    unknown = sorted({table.sheet.text(row, column) for row in table.rows if not measure(row)})
    if rows := table.set_aside(lambda row: not measure(row)):
        table.notices.append(
            note(
                "unknown_figures",
                "{place}: left out row {rows} (not a known figure: {names}).",
                place=place,
                rows=rows,
                names=unknown,
            )
        )
    if {"incurred_losses", LOSS_RATIO} <= set(map(measure, table.rows)):
        rows = table.set_aside(lambda row: measure(row) == LOSS_RATIO)
        table.notices.append(
            note(
                "ratios_beside_amounts",
                "{place}: left out row {rows} (a ratio beside its amounts).",
                place=place,
                rows=rows,
            )
        )
    return [measure(row) or "" for row in table.rows]


def _ratio_divisor(table: Table, column: int, ratios: list[float], stated: str | None) -> float:
    if not ratios or stated == "fraction":
        return 1.0
    if stated == "percent":
        return 100.0
    place, header = table.sheet.place, table.header(column)
    typical = statistics.median([abs(ratio) for ratio in ratios if ratio] or [0.0])
    # A cell formatted as a percentage holds the fraction, so a % in the header proves nothing.
    if typical < TYPICAL_FRACTION:
        return 1.0
    if typical > TYPICAL_PERCENT or "%" in header:
        table.notices.append(
            note(
                "read_as_percent",
                "{place}: '{header}' is read as percent.",
                place=place,
                header=header,
            )
        )
        return 100.0
    raise ScrflowError(
        f"{table.sheet.at(table.header_row, column)}: loss ratios around {typical:.3g} can be "
        "fractions or percent. Set `data.ratios` to `fraction` or `percent`."
    )


def _columns_read(table: Table, figures: list[FigureColumn]) -> Notice:
    keys = {name: column for name, column in table.columns.items() if name not in FIGURES}
    read = [f"'{table.header(column)}' as {name}" for name, column in keys.items()]
    read += [f"'{table.header(f.column)}' as {f.measure or 'a line'}" for f in figures]
    used = {*keys.values(), *(figure.column for figure in figures)}
    unused = sorted({*table.other_columns, *table.columns.values()} - used)
    place = table.sheet.place
    if not unused:
        return note("columns_read", "{place}: read {read:12}.", place=place, read=read)
    return note(
        "columns_read",
        "{place}: read {read:12}. Not used: {unused}.",
        place=place,
        read=read,
        unused=[repr(table.header(column)) for column in unused],
    )


KEYS = (*TABLE_KEYS, "measure", "ratios", "negate")
TABLE = Source(read_panel_table, keys=KEYS, cumulative=False, public=False)
