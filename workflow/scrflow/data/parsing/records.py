"""Small tables read row by row, for the kinds of study that take more than a panel."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NoReturn

from scrflow.core.errors import ScrflowError, listing, plain_number, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note
from scrflow.core.phrases import phrase
from scrflow.data.formats.grid import Cell, cell_text, refuse_error_value
from scrflow.data.formats.paths import file_place, table_paths
from scrflow.data.parsing.header_units import TIME_COLUMNS, MoneyUnit, require_one_unit, stated
from scrflow.data.parsing.headers import LOOSE, match_rank
from scrflow.data.parsing.numbers import Numbers, read_number
from scrflow.data.parsing.row_filter import require_chosen_rows
from scrflow.data.parsing.stacked import end_at_other_table
from scrflow.data.parsing.table import (
    Table,
    TableOptions,
    read_as,
    read_tables,
    require_chosen_columns,
    settle_passed_over,
    table_read,
)
from scrflow.data.parsing.table_settings import TableFile
from scrflow.data.parsing.total_rows import set_aside_totals


@dataclass(frozen=True)
class Columns:
    """`numbers` are parsed as such, and `percents` among them may be written with a % sign."""

    required: Sequence[str]
    optional: Sequence[str]
    numbers: Collection[str]
    percents: Collection[str] = ()
    # False where a file is expected to hold much that the study does not need.
    expects_no_others: bool = True
    # What tells rows apart: two files may not both hold a row with the same.
    key: Sequence[str] = ()
    # For `percents`, the size from which a figure cannot be a fraction, where that is not 1.
    largest_fractions: Mapping[str, float] = field(default_factory=dict)
    # What is done to a table before its columns are parsed.
    prepare: Callable[[Table], None] | None = None


@dataclass(frozen=True)
class TableRow:
    """One row, with its parsed `numbers`; `percents` names those that were given in percent."""

    table: Table
    position: int
    numbers: Mapping[str, float | None]
    percents: Collection[str]

    @property
    def place(self) -> str:
        return self.table.sheet.at(self.table.rows[self.position])

    def refuse(self, name: str, problem: str) -> NoReturn:
        if name in self.table.columns:
            raise ScrflowError(
                f"{self.table.place(self.table.columns[name], self.position)}: {problem}"
            )
        raise ScrflowError(f"{self.place}: {problem}")

    def cell(self, name: str) -> Cell:
        """As the file has it, since a date's text would lose the workbook's date system."""
        return self.table.sheet.cell(self.table.rows[self.position], self.table.columns[name])

    def text(self, name: str, default: str | None = None) -> str:
        column = self.table.columns.get(name)
        row = self.table.rows[self.position]
        text = "" if column is None else self.table.sheet.text(row, column)
        if column is not None:
            refuse_error_value(text, self.table.place(column, self.position))
        if not text and default is None:
            self.refuse(name, f"`{name}` is missing. Fill it in.")
        return text or default or ""

    def optional(self, name: str, least: float | None = 0.0) -> float | None:
        value = self.numbers.get(name)
        if value is not None and least is not None and value < least:
            shown = plain_number(value)
            self.refuse(name, f"`{name}` is {shown}, and cannot be below {least:g}. Correct it.")
        return value

    def number(self, name: str, least: float | None = 0.0) -> float:
        value = self.optional(name, least)
        if value is None:
            self.refuse(name, f"`{name}` is missing. Fill it in, with 0 if there is none.")
        return value

    def choice(
        self, name: str, valid: Collection[str], other: Callable[[str], str | None] = lambda _: None
    ) -> str:
        """One of `valid` in any spelling, or what `other` makes of the text."""
        text = self.text(name)
        found = {fold(option): option for option in valid}.get(fold(text)) or other(text)
        if found is None:
            self.refuse(name, f"'{text}' is not a known {name}. {suggestion(text, valid)}")
        return found


def read_named_tables(settings: TableFile, columns: Columns, notices: list[Notice]) -> list[Table]:
    """The tables in the files of `settings.path`, without their total rows."""
    names = [*columns.required, *columns.optional]
    expected = listing(columns.required or columns.optional)
    options = TableOptions.of(settings, precise_only=["entity"])

    def is_header(present: Collection[str]) -> bool:
        return bool(present) and all(name in present for name in columns.required)

    def trim(table: Table) -> None:
        end_at_other_table(table, names, is_header)

    tables = []
    for path in table_paths(settings.path):
        found = read_tables(path, names, is_header, expected, options, trim)
        require_chosen_columns(found)
        if len(found) > 1:
            raise ScrflowError(
                f"{file_place(path)}: the sheets {listing(repr(t.sheet.name) for t in found)} all "
                f"have {expected}. Choose one with `sheet` under `{options.key}`, or put all rows "
                "on one sheet."
            )
        tables += found
    require_chosen_rows([n for table in tables for n in table.notices], any(t.rows for t in tables))
    for table in tables:
        if columns.prepare:
            columns.prepare(table)
        set_aside_totals(table, columns.required, columns.numbers)
        if not table.rows and not options.where:
            raise ScrflowError(f"{table.sheet.place} has no rows under its header. Fill them in.")
        notices += [table_read(table), *table.notices]
        # What is found later, while its columns are parsed, goes to the same list.
        table.notices = notices
        notices += _column_notices(table, columns)
    settle_passed_over(notices)
    tables = [table for table in tables if table.rows]
    require_one_unit(unit for table in tables for unit in money_units(table, columns))
    if len(tables) > 1:
        _refuse_repeats(tables, columns)
        places = [table.sheet.place for table in tables]
        notices.append(note("tables_joined", "Read as one table: {places}.", places=places))
    return tables


def _column_notices(table: Table, columns: Columns) -> Iterator[Notice]:
    place = table.sheet.place
    loose = [read_as(table.header(c), n) for n, c in table.columns.items() if is_loose(table, n)]
    if loose:
        yield note("loose_headers", "{place}: recognised {headers}.", place=place, headers=loose)
    unused = [repr(table.header(column)) for column in table.other_columns]
    if unused:
        notice = note(
            "unused_columns", "{place}: columns not used: {names}.", place=place, names=unused
        )
        # Optional columns hold amounts, so one that is misspelt would drop out of the result.
        suspect = columns.expects_no_others and _has_other_figures(table)
        yield replace(notice, severity="warning") if suspect else notice


def is_loose(table: Table, name: str) -> bool:
    """Whether the column was found by a header that could also mean something else."""
    header = table.header(table.columns[name])
    return name not in table.options.columns and match_rank(header, name) == LOOSE


def money_units(table: Table, columns: Columns) -> list[MoneyUnit]:
    return table.money_units(
        column
        for name, column in table.columns.items()
        if name in columns.numbers and name not in (*columns.percents, *TIME_COLUMNS)
    )


def _refuse_repeats(tables: Sequence[Table], columns: Columns) -> None:
    """Without a key, equal rows can be chance, but not most rows of a file."""
    names = columns.key or [*columns.required, *columns.optional]
    seen: dict[tuple[object, ...], tuple[Table, int]] = {}
    for table in tables:
        keys = {row: tuple(_key_part(table, row, name) for name in names) for row in table.rows}
        repeats = [row for row, key in keys.items() if key in seen]
        if repeats:
            other, other_row = seen[keys[repeats[0]]]
            shared = len({keys[row] for row in repeats})
            if columns.key or 2 * shared > min(len(set(keys.values())), len(seen)):
                raise ScrflowError(
                    f"{table.sheet.at(repeats[0])} repeats {other.sheet.at(other_row)}, and would "
                    "count twice. Remove the copy or the outdated file; if both are meant, put "
                    "the rows in one file."
                )
        seen |= {key: (table, row) for row, key in keys.items()}


def _key_part(table: Table, row: int, name: str) -> object:
    if name not in table.columns:
        return ""
    cell = table.sheet.cell(row, table.columns[name])
    number = read_number(cell)
    # The same figure may be saved as 1.50 in one file and 1,5 in another.
    return min(number.values.values()) if number and number.values else fold(cell_text(cell))


def _has_other_figures(table: Table) -> bool:
    cells = (cell for column in table.other_columns for cell in table.cells(column)[:20])
    return any(cell_text(cell)[:1].isdigit() for cell in cells)


def _as_fractions(table: Table, name: str, numbers: Numbers, largest: float) -> Numbers:
    """Figures without a % sign of their own follow the unit in their header."""
    column = table.columns[name]
    unit = stated(table.unit(column), "share")
    plain = [
        (abs(value), cell)
        for value, percent, cell in zip(
            numbers.values, numbers.percent, table.cells(column), strict=True
        )
        if value and not percent
    ]
    if not unit or not plain:
        return numbers
    divisor = 100 if unit == "percent" else 10_000
    highest, place = max(value for value, _ in plain), table.header_place(column)
    doubtful, in_percent = highest < largest, highest / divisor * 100
    # A workbook's cell that is formatted as a percentage holds the fraction.
    if doubtful and not all(isinstance(cell, str) for _, cell in plain):
        raise ScrflowError(
            f"{place}: {highest:g} can be {in_percent:g}% or {highest * 100:g}%. Take "
            "the unit out of the header, and give fractions or cells formatted as percentages."
        )
    notice = note(
        "share_unit",
        "{place} is read as {unit}: {figure:g} is {percent:g}%.",
        place=place,
        unit=phrase("percent") if unit == "percent" else phrase("basis points"),
        figure=highest,
        percent=in_percent,
    )
    table.notices.append(replace(notice, severity="warning") if doubtful else notice)
    values = [
        value if percent or value is None else value / divisor
        for value, percent in zip(numbers.values, numbers.percent, strict=True)
    ]
    return Numbers(values, [value is not None for value in values])


def read_rows(settings: TableFile, columns: Columns, notices: list[Notice]) -> list[TableRow]:
    rows = []
    for table in read_named_tables(settings, columns, notices):
        named = {name: column for name, column in table.columns.items() if name in columns.numbers}
        parsed = table.numbers(named.values())
        for name, column in named.items():
            if name in columns.percents:
                largest = columns.largest_fractions.get(name, 1.0)
                parsed[column] = _as_fractions(table, name, parsed[column], largest)
        for position in range(len(table.rows)):
            numbers = {name: parsed[column].values[position] for name, column in named.items()}
            percents = [name for name, column in named.items() if parsed[column].percent[position]]
            row = TableRow(table, position, numbers, percents)
            for name in percents:
                if name not in columns.percents:
                    row.refuse(name, "a percentage stands where an amount is expected.")
            rows.append(row)
    return rows
