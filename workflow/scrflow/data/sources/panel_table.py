"""The source `table`: a user's own panel, long or wide, of amounts or of loss ratios."""

import json
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.core.phrases import phrase
from scrflow.core.resources import read_resource
from scrflow.data.parsing.across import TITLE, UnpivotedSheet
from scrflow.data.parsing.development_rows import refuse_development_rows
from scrflow.data.parsing.header_advice import columns_advice, proposal
from scrflow.data.parsing.header_units import (
    MoneyUnit,
    money_unit,
    require_one_unit,
    stated,
    unit_text,
)
from scrflow.data.parsing.headers import is_total
from scrflow.data.parsing.period_headers import is_words
from scrflow.data.parsing.row_faults import Faults, names_of, numbers_of, periods_of
from scrflow.data.parsing.table import read_as, require_chosen_columns
from scrflow.data.parsing.table_settings import TABLE_KEYS
from scrflow.data.parsing.titles import mentions, unit_in
from scrflow.data.parsing.typed_table import Table
from scrflow.data.sources.extract import (
    LOSS_RATIO,
    ONLY_ENTITY,
    ONLY_LINE,
    REQUIRED,
    Entity,
    Extract,
    Row,
)
from scrflow.data.sources.panel_columns import EXPECTED, FIGURES, Layout
from scrflow.data.sources.panel_layouts import find_layouts
from scrflow.data.sources.panel_measures import measure_labels, row_measures
from scrflow.data.sources.source import ReaderSettings, Source

# A typical loss ratio is below the first as a fraction, and above the second in percent.
TYPICAL_FRACTION, TYPICAL_PERCENT = 2.5, 10.0


def read_panel_table(path: Path, settings: ReaderSettings) -> Extract:
    return extract_layouts(find_layouts(path, settings), settings)


def extract_layouts(layouts: list[Layout], settings: ReaderSettings) -> Extract:
    """The figures in the tables of one file."""
    tables = [layout.table for layout in layouts]
    if not any("measure" in table.columns for table in tables):
        require_chosen_columns(tables)
    largest = max(tables, key=lambda table: len(table.rows))
    extract, advice = Extract(largest.sheet.file), _advice(largest)
    if not any(map(_names_figures, layouts)):
        raise ScrflowError(
            f"{largest.sheet.at(largest.header_row)}: no column of figures is recognised, nor any "
            f"row. Expected {EXPECTED}. If there is one for each line, say what they hold with "
            f"`data.measure`. {advice}"
        )
    units: list[MoneyUnit] = []
    labels: list[str] = []
    for layout in layouts:
        table, figures = layout.table, layout.figures
        if not isinstance(table.sheet, UnpivotedSheet):
            table.set_aside_period_totals()
            refuse_development_rows(table)
        measures = row_measures(table) if figures and figures[0].measure is None else []
        units += _units(layout, measures, in_blocks=len(layouts) > 1)
        extract.rows += _rows(layout, measures, settings)
        extract.notices += [*table.notices, _what_was_read(layout, measures)]
        labels += _required_labels(layout, measures)
    require_one_unit(units)
    extract.notices += _mixed_bases(labels, extract.file)
    if not set(REQUIRED) <= {measure for row in extract.rows for measure in row.values}:
        extract.advice = advice
    _mark_totals(extract)
    return extract


def _required_labels(layout: Layout, measures: Sequence[str]) -> list[str]:
    """The words under which premiums and losses were read."""
    table = layout.table
    if measures:
        return [label for label, figure in measure_labels(table).items() if figure in REQUIRED]
    return [table.header(each.column) for each in layout.figures if each.measure in REQUIRED]


def _mixed_bases(labels: Sequence[str], file: str) -> Iterator[Notice]:
    gross = [label for label in labels if mentions(label, "gross")]
    net = [label for label in labels if mentions(label, "net") and label not in gross]
    if gross and net:
        yield warning(
            "gross_beside_net",
            "{file}: '{gross}' is read beside '{net}'. Premiums and losses must be both gross or "
            "both net of reinsurance; `data.columns` chooses others.",
            file=file,
            gross=gross[0],
            net=net[0],
        )


def _mark_totals(extract: Extract) -> None:
    entities = {row.entity for row in extract.rows} - {""}
    lines = {row.line for row in extract.rows} - {""}
    extract.entities = {
        name: Entity(name, "total" if is_total(name) and len(entities) > 1 else "member")
        for name in sorted(entities)
    }
    # A table made from TSB's workbooks has their total and their subsets among its lines.
    tsb, spelt = read_resource("sources/tsb.yaml"), {fold(line): line for line in lines}
    tsb_total = spelt.get(fold(tsb["total_sheet"]))
    if len(lines) > 1:
        extract.total_lines = sorted(line for line in lines if is_total(line) or line == tsb_total)
    for part, whole in tsb["subset_sheets"].items():
        if tsb_total and fold(part) in spelt and fold(whole) in spelt:
            part, whole = spelt[fold(part)], spelt[fold(whole)]
            extract.subset_lines[part] = whole
            extract.notices.append(
                note(
                    "subset_line",
                    "'{part}' is part of '{whole}', and is read only if `lines` names it.",
                    part=part,
                    whole=whole,
                )
            )


def _names_figures(layout: Layout) -> bool:
    if layout.figures and layout.figures[0].measure is None and layout.table.rows:
        return any(measure_labels(layout.table).values())
    return bool(layout.figures)


def _advice(table: Table) -> str:
    """How to name the required figures, be they columns or rows."""
    if "measure" not in table.columns:
        in_percent = [
            n
            for n in REQUIRED
            if n in table.columns and stated(table.unit(table.columns[n]), "share")
        ]
        columns = {name: c for name, c in table.columns.items() if name not in in_percent}
        return columns_advice(replace(table, columns=columns), REQUIRED, ["line"])
    labels = measure_labels(table)
    unknown = [label for label, figure in labels.items() if label and not figure]
    found = [*table.columns, *filter(None, labels.values())]
    others = [column for column in table.other_columns if table.header(column) != TITLE]
    if not any(labels):
        # Across, the figures' labels are those nearest to the periods.
        column = others.pop() if others else table.columns.get("line", table.columns["measure"])
        unknown = list(dict.fromkeys(map(str, table.cells(column))))
    if not _names_lines(table):
        found = [name for name in found if name != "line"]
    contents = dict.fromkeys(unknown, "numbers") | {table.header(c): "texts" for c in others[-1:]}
    lines = proposal(table.options, found, contents, REQUIRED, ["line"])
    return f"Rows that are not recognised: {listing(map(repr, unknown), 20) or 'none'}. {lines}"


def _names_lines(table: Table) -> bool:
    return "line" in table.columns and set(table.cells(table.columns["line"])) != {ONLY_LINE}


def _units(layout: Layout, measures: Sequence[str], in_blocks: bool) -> list[MoneyUnit]:
    """What the headers, the rows' labels and the titles of several blocks state."""
    table = layout.table
    amounts = [f.column for f in layout.figures if f.measure not in (None, LOSS_RATIO)]
    try:
        units = table.money_units(amounts)
    except ScrflowError as error:
        if not table.other_columns:
            raise
        # The amounts may well be there, under other headers.
        raise ScrflowError(f"{error} {_advice(table)}") from error
    if in_blocks and amounts and not any(unit.scale for unit in units):
        units.append(
            money_unit(unit_in(table.title), f"the title over {table.sheet.at(table.header_row)}")
        )
    first_rows: dict[str, int] = {}
    for row, measure in zip(table.rows, measures, strict=False):
        if measure != LOSS_RATIO:
            column = table.columns.get("unit", table.columns["measure"])
            first_rows.setdefault(table.sheet.text(row, column), row)
    for text, row in first_rows.items():
        unit = text if "unit" in table.columns else unit_text(text)
        units.append(money_unit(unit, table.sheet.at(row)))
    return units


def _rows(layout: Layout, measures: list[str], settings: ReaderSettings) -> Iterator[Row]:
    table, figures = layout.table, layout.figures
    if not figures:
        return
    count = len(table.rows)
    faults: Faults = {}
    entities = (
        names_of(table, "entity", faults) if "entity" in table.columns else [ONLY_ENTITY] * count
    )
    lines = names_of(table, "line", faults) if "line" in table.columns else []
    periods = periods_of(table, faults)
    numbers, bad_numbers = numbers_of(table, [figure.column for figure in figures])
    keys = zip(entities, lines or [""] * count, periods, measures or [""] * count, strict=True)
    faults = _told_apart(layout, list(keys)) | faults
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
            fault = faults.get(position) or bad_numbers[figure.column].get(position)
            if read.percent[position] and kind != LOSS_RATIO:
                fault = phrase(
                    "{place}: a percentage stands where {column} should be an amount.",
                    place=place,
                    column=kind,
                )
            if value is not None and kind == LOSS_RATIO and not read.percent[position]:
                value /= divisor
            if value is not None and kind in settings.negate:
                value = 0.0 - value
            values = {kind.replace("volume", "earned_premium"): value}
            line = figure.line or lines[position]
            yield Row(entities[position], line, periods[position], values, place, fault)


def _told_apart(layout: Layout, keys: Sequence[tuple[str, ...]]) -> Faults:
    """Rows that repeat another but for a column such as 'Basis', which is then the mend."""
    table = layout.table
    faults: Faults = {}
    figures = [figure.column for figure in layout.figures]
    others = [column for column in table.other_columns if column not in figures]
    first: dict[tuple[str, ...], int] = {}
    has_lines = _names_lines(table)
    for position, (row, key) in enumerate(zip(table.rows, keys, strict=True)):
        earlier = first.setdefault(key, row)
        if earlier == row or not any(
            table.sheet.text(row, c) and table.sheet.text(earlier, c) for c in figures
        ):
            continue
        for column in others:
            one, other = table.sheet.text(earlier, column), table.sheet.text(row, column)
            if one != other and is_words(one):
                header = json.dumps(table.header(column), ensure_ascii=False)
                faults[position] = phrase(
                    "{place}: duplicate of row {row}, but for {header} ('{other}' against "
                    "'{text}'). Choose rows with `data.where: {{{header}: {value}}}`; or, if that "
                    "column names the {unnamed}, set `data.columns: {{{key}: {header}}}`.",
                    place=table.sheet.at(row),
                    row=table.sheet.row_label(earlier),
                    header=header,
                    other=other,
                    text=one,
                    value=json.dumps(one, ensure_ascii=False),
                    unnamed=phrase("entity") if has_lines else phrase("line"),
                    key="entity" if has_lines else "line",
                )
                break
    return faults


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


def _what_was_read(layout: Layout, measures: Sequence[str]) -> Notice:
    table, figures = layout.table, layout.figures
    if not figures:
        return note(
            "no_figures", "{place} has no figures that are recognised.", place=table.sheet.place
        )
    labels = measure_labels(table) if measures else {}
    by_row = [
        read_as(label, figure or phrase("no known figure")) for label, figure in labels.items()
    ]
    if isinstance(table.sheet, UnpivotedSheet):
        return note(
            "periods_across",
            "{place}: read the periods across the columns, {read:12}, for the lines {lines:20}.",
            place=table.sheet.at(table.header_row),
            read=by_row,
            lines=dict.fromkeys(map(repr, table.cells(table.columns["line"]))),
        )
    keys = {name: column for name, column in table.columns.items() if name not in FIGURES}
    read = [read_as(table.header(column), name) for name, column in keys.items()]
    own = [figure for figure in figures if figure.column not in keys.values()]
    read += [read_as(table.header(f.column), f.measure or phrase("a line")) for f in own] + by_row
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
