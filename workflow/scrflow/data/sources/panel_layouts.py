"""The tables in a user's file of a panel, whichever way their periods run."""

from dataclasses import replace
from pathlib import Path

from scrflow.core.notices import note, warning
from scrflow.core.periods import Period
from scrflow.data.formats.grid import Sheet
from scrflow.data.parsing.across import Across, find_across, unpivot
from scrflow.data.parsing.header_advice import has_column_of_periods
from scrflow.data.parsing.period_headers import period_header
from scrflow.data.parsing.periods import YearPart, find_period, parse_periods, read_period
from scrflow.data.parsing.stacked import filled_cells
from scrflow.data.parsing.table import (
    find_header,
    finish_tables,
    has_period,
    open_sheets,
    refuse_headers,
    shown_sheets,
)
from scrflow.data.parsing.titles import (
    figure_in,
    line_in,
    line_of_sheet,
    mentions,
)
from scrflow.data.parsing.typed_table import Table, TableOptions
from scrflow.data.sources.extract import LOSS_RATIO, ONLY_LINE, REQUIRED
from scrflow.data.sources.panel_blocks import has_figures, has_periods, layouts_down
from scrflow.data.sources.panel_columns import (
    EXPECTED,
    FIGURES,
    NAMES,
    FigureColumn,
    Layout,
    figure_columns,
)
from scrflow.data.sources.panel_headers import with_joined_header
from scrflow.data.sources.panel_measures import measure_labels
from scrflow.data.sources.source import ReaderSettings


def find_layouts(path: Path, settings: ReaderSettings) -> list[Layout]:
    options = TableOptions.of(settings)
    sheets = open_sheets(path, NAMES, options)
    shown = [with_joined_header(sheet, options.columns) for sheet in shown_sheets(sheets, options)]
    found = [each for sheet in shown if (each := _direction(sheet, settings))]
    chosen = _with_figures(found, settings)
    dated = [] if chosen else [t for sheet in shown if (t := _of_one_period(sheet, options))]
    if not (found or dated):
        needed = REQUIRED if _period_in(path.stem) else ("period", *REQUIRED)
        refuse_headers(sheets, NAMES, needed, EXPECTED, options, optional=["period", "line"])
    layouts = [layout for table in dated for layout in layouts_down(table, False, settings)]
    several_down = sum(isinstance(each, Table) for each in found) > 1
    for each in [] if dated else chosen or found:
        if isinstance(each, Across):
            layouts.append(_across(each, len(chosen) > 1, settings))
        else:
            is_titled = len(chosen) == 1 and not settings.names_only_line and line_in(each.title)
            layouts += layouts_down(each, several_down and not is_titled, settings)
    finish_tables([layout.table for layout in layouts], sheets)
    return layouts


def _with_figures(found: list[Table | Across], settings: ReaderSettings) -> list[Table | Across]:
    """Without covers such as 'Period | 2024', and without summaries of the other sheets."""
    chosen = [each for each in found if _holds_figures(each, settings)]
    down = [each for each in chosen if isinstance(each, Table)]
    measures = {f.measure for table in down for f in figure_columns(table, ONLY_LINE, settings)}
    # Beside a whole panel whose periods run down, a sheet with periods across is its pivot table.
    if measures >= set(REQUIRED) or measures & {LOSS_RATIO, None}:
        return list(down)
    return [each for each in chosen if not mentions(each.sheet.name, "summary")] or chosen


def _direction(sheet: Sheet, settings: ReaderSettings) -> Table | Across | None:
    """A header that names a period and figures decides. 'Year | 2015 | 2016' is no such header."""
    options = TableOptions.of(settings)
    down = find_header(sheet, NAMES, has_period, options)
    if down and period_header(sheet, down.header_row):
        down = None
    if down and {"value", *FIGURES} & set(down.columns) and has_periods(down):
        return down
    across = find_across(sheet, FIGURES, options)
    if down and (not across or has_figures(down, settings)):
        return down
    return across


def _of_one_period(sheet: Sheet, options: TableOptions) -> Table | None:
    """A sheet or a file for each period, which only its name or its title states."""
    table = find_header(sheet, NAMES, lambda found: set(REQUIRED) <= set(found), options)
    if (
        table is None
        or has_period([*table.columns, *options.columns])
        or has_column_of_periods(table)
    ):
        return None
    stated = (_period_in(text) for text in (sheet.name, Path(sheet.file).stem, *table.title))
    periods = set(filter(None, stated))
    # 'Q4 2024' in the title says more than 2024 in the file's name.
    period = max(periods, key=lambda each: each.per_year, default=None)
    if period is None or any(period.within(other.per_year) != other for other in periods):
        return None
    width, rows = len(sheet.rows[table.header_row]), list(sheet.rows)
    for row in (table.header_row, *table.rows):
        if len(filled_cells(sheet, row)) > 1:
            stamp = "period" if sheet.rows[row] == sheet.rows[table.header_row] else str(period)
            rows[row] = [*(sheet.cell(row, c) for c in range(width)), stamp, *rows[row][width:]]
    dated = note(
        "period_from_name",
        "{place} has no column of periods, and is read as {period} by its name or title.",
        place=sheet.place,
        period=period,
    )
    return replace(
        table,
        sheet=replace(sheet, rows=rows),
        columns=table.columns | {"period": width},
        notices=[dated],
    )


def _period_in(name: str) -> Period | None:
    reading = read_period(name)
    # Alone, 2019-03 is a month.
    return parse_periods([name], str)[0] if isinstance(reading, YearPart) else find_period(name)


def _holds_figures(found: Table | Across, settings: ReaderSettings) -> bool:
    if isinstance(found, Table):
        return has_figures(found, settings)
    table = _across(found, False, settings).table
    return any(measure_labels(table).values())


def _across(across: Across, several: bool, settings: ReaderSettings) -> Layout:
    sheet, options = across.sheet, TableOptions.of(settings)
    name, figure = sheet.name, figure_in(sheet.name, FIGURES, options.columns)
    if figure and (figure == name or across.blocks[0].lacks("figure")):
        # The sheet 'Premiums' is no line, and 'Fire premiums' is Fire.
        name = name.replace(figure, "").strip(" -–_:,")
    line = line_of_sheet(name, across.titles, several and bool(name)) or line_in([name])
    figure = (
        settings.measure or figure or figure_in(Path(sheet.file).stem, FIGURES, options.columns)
    )
    if not figure and (settings.ratios or settings.volumes_given):
        figure = LOSS_RATIO
    if not line or settings.names_only_line:
        line = ONLY_LINE
    table = unpivot(across, FIGURES, options, line, figure or "")
    headers = {section.header.row: section.header for b in across.blocks for section, *_ in b.cells}
    labels = {label for header in headers.values() for label in header.labels.values()}
    used = {str(cell) for name in ("measure", "line") for cell in table.cells(table.columns[name])}
    if len(labels) > 1 and not labels & used and "title" not in options.where:
        table.notices.append(
            warning(
                "column_titles",
                "{place}: the columns under {labels} are all read alike. `data.where: {{title: "
                "...}}` chooses among them.",
                place=sheet.at(across.header_row),
                labels=sorted(map(repr, labels)),
            )
        )
    return Layout(table, [FigureColumn(table.columns["value"], None, None)])
