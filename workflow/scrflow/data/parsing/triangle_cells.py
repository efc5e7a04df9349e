"""The cells of a table of triangles: a row for each cell, or a column for each age."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.notices import note, warning
from scrflow.data.formats.grid import cell_text, date_text, refuse_error_value
from scrflow.data.parsing.header_units import require_one_unit
from scrflow.data.parsing.headers import is_total, match_rank
from scrflow.data.parsing.numbers import is_number
from scrflow.data.parsing.table import Table
from scrflow.data.parsing.triangle_axes import is_development, is_origin
from scrflow.data.parsing.triangle_blocks import (
    EXPECTED,
    Block,
    figure_of,
    has_unnamed_figure,
    is_long,
    label_kinds,
)

LABELS = ("entity", "entity_code", "segment", "measure", "origin", "development", "valuation")
FIGURES = ("paid", "incurred", "premium")


@dataclass(frozen=True, slots=True)
class Amount:
    """One figure, with its labels as written. A premium needs no `development`."""

    figure: str
    origin: str
    development: str
    value: float
    place: str
    incremental: bool


def read_amounts(block: Block, figures: Collection[str]) -> dict[tuple[str, str], list[Amount]]:
    """Those of `figures`, by entity and line."""
    table = block.table
    for column in table.other_columns:
        refuse_error_value(table.header(column), table.header_place(column))
    _set_aside_other_rows(table)
    axis = next((name for name in ("development", "valuation") if name in table.columns), None)
    ages = _age_columns(table)
    # In a column of its own a figure has its name; any other takes it from its row or its title.
    named = {table.columns[name]: name for name in FIGURES if name in table.columns}
    if axis and is_long(table):
        require_one_unit(table.money_units(named))
        ages, labels = {}, _dates(table, axis)
        unnamed = [table.columns["paid"]] if has_unnamed_figure(table) else []
        named = {column: name for column, name in named.items() if column not in unnamed}
    elif ages:
        named = {column: name for column, name in named.items() if name == "premium"}
        unnamed, labels = list(ages), [""] * len(table.rows)
        _warn_of_unread_columns(table, {*map(table.columns.get, LABELS), *named, *ages})
    else:
        raise ScrflowError(_no_amounts(table, axis))
    row_figures = _row_figures(block, figures) if unnamed else []
    keys, origins = _keys(block), _dates(table, "origin")
    titled = any("incremental" in label_kinds(text) for text in [*table.title, table.sheet.name])
    amounts = defaultdict(list)
    for column, numbers in table.numbers([*named, *unnamed]).items():
        incremental = "incremental" in label_kinds(table.header(column))
        incremental |= titled and column in unnamed
        for position, value in enumerate(numbers.values):
            figure = named.get(column) or row_figures[position]
            if value is None or figure not in figures:
                continue
            place = table.place(column, position)
            if numbers.percent[position]:
                raise ScrflowError(f"{place}: a percentage stands where an amount is expected.")
            label = ages.get(column, labels[position])
            amounts[keys[position]].append(
                Amount(figure, origins[position], label, value, place, incremental)
            )
    return amounts


def _age_columns(table: Table) -> dict[int, str]:
    """Beside 'N+1', the column 'N' is the year of origin itself."""
    headers = {column: table.header(column) for column in table.other_columns}
    spellings = {header.replace(" ", "") for header in headers.values()}
    headers |= {c: "0" for c, header in headers.items() if header and f"{header}+1" in spellings}
    return {column: header for column, header in headers.items() if is_development(header)}


def _dates(table: Table, name: str) -> list[str]:
    """Labels that may be day numbers, which some workbooks count from 1904."""
    table.texts(name)  # refuses empty cells and errors
    return [date_text(cell) for cell in table.cells(table.columns[name])]


def _row_figures(block: Block, figures: Collection[str]) -> list[str]:
    table = block.table
    if "measure" not in table.columns:
        return [block.figure or "paid"] * len(table.rows)
    texts = table.texts("measure")
    known = {text: figure_of(text) or "other" for text in dict.fromkeys(texts)}
    if unused := [repr(text) for text, figure in known.items() if figure not in figures]:
        table.notices.append(
            note(
                "unused_measures",
                "{place}: the rows of {names} are not used.",
                place=table.sheet.place,
                names=unused,
            )
        )
    return [known[text] for text in texts]


def _keys(block: Block) -> list[tuple[str, str]]:
    """The entity and line of each row. Companies of one name are told apart by their codes."""
    table = block.table

    def texts(name: str, default: str) -> list[str]:
        return table.texts(name) if name in table.columns else [default] * len(table.rows)

    companies = list(zip(texts("entity", ""), texts("entity_code", ""), strict=True))
    codes = defaultdict(set)
    for name, code in companies:
        codes[name].add(code)
    entities = [
        f"{name} ({code})" if name and len(codes[name]) > 1 else name or code
        for name, code in companies
    ]
    return list(zip(entities, texts("segment", block.line), strict=True))


def _set_aside_other_rows(table: Table) -> None:
    """Totals, sums of earlier years, and the factors that actuaries keep beneath a triangle."""
    sheet, column = table.sheet, table.columns["origin"]

    def is_total_row(row: int) -> bool:
        origin = sheet.text(row, column)
        return is_total(origin) if origin else any(map(is_total, sheet.texts(row)))

    def is_earlier_years(row: int) -> bool:
        origin = sheet.text(row, column)
        return origin.startswith(("<", "≤")) or (
            not origin.isdigit() and "earlier" in label_kinds(origin)
        )

    table.set_aside_totals(is_total_row)
    if rows := table.set_aside(is_earlier_years):
        table.notices.append(
            warning(
                "earlier_origins",
                "{place}: left out row {rows}, which joins several years of origin.",
                place=sheet.place,
                rows=rows,
            )
        )
    others = {row for row in table.rows if not is_origin(sheet.text(row, column))}
    for row in sorted(others):
        text = sheet.text(row, column)
        refuse_error_value(text, sheet.at(row, column))
        # A mistyped or missing year must not pass for a label.
        mistyped = re.fullmatch(r"\S{3,}", text) and len(re.findall("[0-9]", text)) > 2
        is_first = row == table.rows[0] and any(map(is_number, sheet.texts(row)))
        if mistyped or is_first:
            raise ScrflowError(
                f"{sheet.at(row, column)}: '{text[:60]}' is no year of origin. Write it as 2019 "
                "or as a date."
            )
    if rows := table.set_aside(others.__contains__):
        table.notices.append(
            note(
                "rows_without_origin",
                "{place}: left out row {rows} (no year of origin, as in a row of factors).",
                place=sheet.place,
                rows=rows,
            )
        )


def _warn_of_unread_columns(table: Table, read: Collection[int | None]) -> None:
    """Without its first or last age a triangle still looks whole."""
    for column in _columns_of_numbers(table):
        # A study that needs only the payments may share its sheet with one that needs premium.
        if column not in read and match_rank(table.header(column), "premium") is None:
            table.notices.append(
                warning(
                    "column_without_age",
                    "{place}: the column is not used, since its header is not a development age. "
                    "If it holds payments, write the age there.",
                    place=table.header_place(column),
                )
            )


def _columns_of_numbers(table: Table) -> Iterator[int]:
    width = max((len(table.sheet.rows[row]) for row in table.rows), default=0)
    for column in range(width):
        if any(is_number(cell_text(cell)) for cell in table.cells(column)):
            yield column


def _no_amounts(table: Table, axis: str | None) -> str:
    missing = [] if axis else ["development"]
    if "paid" not in table.columns:
        missing.append("paid")
    unknown = [table.header(c) for c in table.other_columns]
    # A column that fits is offered only where there is no choice.
    offered = [repr(header) for header in unknown]
    if len(unknown) != len(missing) or len(missing) > 1:
        offered = ["its header"] * len(missing)
    pairs = ", ".join(f"{name}: {header}" for name, header in zip(missing, offered, strict=True))
    return (
        f"{table.sheet.at(table.header_row)}: expected {EXPECTED}. Recognised: "
        f"{listing(table.columns)}. Not recognised: {listing(map(repr, unknown)) or 'nothing'}. "
        f"Set `{table.options.key}.columns: {{{pairs}}}`."
    )
