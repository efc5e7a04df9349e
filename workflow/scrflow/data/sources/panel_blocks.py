"""A sheet whose periods run down: its table, or its titled blocks under one another."""

from collections.abc import Sequence
from dataclasses import replace

from scrflow.core.notices import note
from scrflow.data.parsing.headers import map_columns
from scrflow.data.parsing.period_headers import is_words
from scrflow.data.parsing.periods import read_period
from scrflow.data.parsing.stacked import filled_cells, next_headers, other_table
from scrflow.data.parsing.table import (
    clean_rows,
    has_period,
    table_under,
)
from scrflow.data.parsing.titles import (
    is_derived,
    line_in,
    line_of_sheet,
    lines_of_blocks,
)
from scrflow.data.parsing.typed_table import Table
from scrflow.data.sources.extract import ONLY_LINE, REQUIRED
from scrflow.data.sources.panel_columns import (
    FIGURES,
    KEY_COLUMNS,
    NAMES,
    FigureColumn,
    Layout,
    figure_columns,
    split_columns,
    titled_measure,
)
from scrflow.data.sources.source import ReaderSettings


def has_periods(table: Table) -> bool:
    return any(map(read_period, table.period_cells()[1]))


def has_figures(table: Table, settings: ReaderSettings) -> bool:
    """Under headers that name figures, periods that cannot be read are faults, and no cover."""
    is_table = has_periods(table) or bool(set(FIGURES) & set(table.columns))
    return is_table and bool(figure_columns(table, ONLY_LINE, settings))


def layouts_down(table: Table, several: bool, settings: ReaderSettings) -> list[Layout]:
    """The sheet's table, or its blocks under one another."""
    sheet = table.sheet
    blocks = _blocks(table, settings)
    titled = None
    if several or not settings.names_only_line:
        titled = line_of_sheet(sheet.name, blocks[0].title, several)
    lines: Sequence[str | None] = [titled]
    if len(blocks) > 1:
        lines = _lines_of(blocks, titled, settings)
    layouts, line = [], titled or ONLY_LINE
    for block, own in zip(blocks, lines, strict=True):
        line = own or line
        clean_rows(block)
        figures = figure_columns(block, line, settings, title_first=len(blocks) > 1)
        _set_aside_footnotes(block, figures)
        if line not in (ONLY_LINE, sheet.name) and any(each.line == line for each in figures):
            block.notices.append(
                note(
                    "line_from_title",
                    "{place}: the line '{text}' is taken from the title.",
                    place=sheet.at(block.header_row),
                    text=line,
                )
            )
        layouts.append(Layout(block, figures))
    return layouts


def _lines_of(
    blocks: list[Table], line: str | None, settings: ReaderSettings
) -> Sequence[str | None]:
    """Any title is a line's name if blocks would otherwise repeat one another."""
    keys = [
        (key, figure.line, figure.measure)
        for block in blocks
        for figure in figure_columns(block, ONLY_LINE, settings, title_first=True)
        for key in _keys(block)
    ]
    if len(set(keys)) < len(keys):
        in_titles = () if {"measure", *FIGURES} & set(blocks[0].columns) else FIGURES
        return lines_of_blocks([block.title for block in blocks], in_titles)
    known = [line_in(block.title) for block in blocks]
    return known if len(set(known) - {None}) > 1 else [line] * len(blocks)


def _keys(table: Table) -> set[tuple[str, ...]]:
    columns = [table.columns[name] for name in KEY_COLUMNS if name in table.columns]
    rows = (row for row in table.rows if len(filled_cells(table.sheet, row)) > 1)
    return {tuple(table.sheet.text(row, column) for column in columns) for row in rows}


def _blocks(best: Table, settings: ReaderSettings) -> list[Table]:
    """Those with figures. A header that is merely repeated, as on each page, starts no block."""
    sheet, options = best.sheet, best.options
    first = _first_header(best, settings)
    starts = [(0, first.header_row), *next_headers(first)]
    ends = [*(top for top, _ in starts[1:]), len(sheet.rows)]
    blocks: list[Table] = []
    notices = []
    for (top, row), end in zip(starts, ends, strict=True):
        found = map_columns(sheet, row, NAMES, options.columns, ())
        block = None
        if has_period(found):
            block = replace(
                table_under(sheet, row, found, options), top=top, rows=list(range(row + 1, end))
            )
        if block and blocks and _continues(blocks[-1], block):
            blocks[-1].rows += range(top, end)
        elif block and (not blocks or _is_further_block(block, blocks[0])):
            blocks.append(block)
        else:
            notices.append(other_table(sheet, row, end))
    blocks[0].notices += [*best.notices, *notices]
    return blocks


def _first_header(best: Table, settings: ReaderSettings) -> Table:
    """The likeliest header may be that of a later block, with one more column."""
    sheet, options = best.sheet, best.options
    for row in range(best.header_row):
        found = map_columns(sheet, row, NAMES, options.columns, ())
        if has_period(found) and all(len(fits) == 1 for fits in found.values()):
            table = table_under(sheet, row, found, options)
            above = replace(table, rows=list(range(row + 1, best.header_row)))
            is_header = any(header == best.header_row for _, header in next_headers(table))
            if is_header and has_figures(above, settings):
                return table
    return best


def _is_further_block(block: Table, first: Table) -> bool:
    """Headers that only mention a figure, as 'Premium of other lines' does, are not enough."""
    if any(map(is_derived, block.title[-1:])):
        return False
    is_alike = block.sheet.texts(block.header_row) == first.sheet.texts(first.header_row)
    again = set(REQUIRED) <= set(first.columns) and set(REQUIRED) & set(block.columns)
    # The same figures under other headers are the market's, say, or the gross ones.
    if again and not is_alike and _keys(first) & _keys(block):
        return "line" not in block.columns and line_in(block.title) not in (
            None,
            line_in(first.title),
        )
    if {"value", "measure", *FIGURES} & set(block.columns):
        return True
    split = {f.measure for f in split_columns(block)}
    return set(REQUIRED) <= split or titled_measure(block.title) is not None or is_alike


def _continues(above: Table, block: Table) -> bool:
    if above.sheet.rows[above.header_row] != block.sheet.rows[block.header_row]:
        return False
    if _keys(above) & _keys(block):
        return False
    line, figure = line_in(block.title), titled_measure(block.title)
    if line and "line" not in block.columns and line != line_in(above.title):
        return False
    is_wide = not {"measure", *FIGURES} & set(block.columns)
    return not (figure and is_wide and figure != titled_measure(above.title))


def _set_aside_footnotes(table: Table, figures: list[FigureColumn]) -> None:
    """Rows at the foot without a figure: 'Source | our accounts', or 'Printed | 2025-01-31'."""
    sheet, notes = table.sheet, set()
    periods = dict(zip(table.rows, table.period_cells()[1], strict=True))
    lines = table.cells(table.columns["line"]) if "line" in table.columns else []
    for position, row in reversed(list(enumerate(table.rows))):
        cells = (sheet.cell(row, figure.column) for figure in figures)
        is_known = not lines or lines.index(lines[position]) < position
        if not figures or any(cell != "" and not is_words(cell) for cell in cells):
            break
        if read_period(periods[row]) and is_known:
            break
        notes.add(row)
    if len(notes) < len(table.rows) and (rows := table.set_aside(notes.__contains__)):
        table.notices.append(
            note(
                "remark_rows",
                "{place}: left out row {rows} (a remark).",
                place=sheet.place,
                rows=rows,
            )
        )
