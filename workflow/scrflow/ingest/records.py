"""Small tables read row by row, for the kinds of study that take more than a panel."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from scrflow.errors import Notice, ScrflowError, listing, note, suggestion, warning
from scrflow.ingest.grid import cell_text
from scrflow.ingest.headers import is_total
from scrflow.ingest.source_files import find_source_files
from scrflow.ingest.table import Table, TableOptions, read_tables, require_chosen_columns
from scrflow.naming import fold


@dataclass(frozen=True)
class Columns:
    """`numbers` are parsed as such, and `percents` among them may be written with a % sign."""

    required: Sequence[str]
    optional: Sequence[str]
    numbers: Collection[str]
    percents: Collection[str] = ()
    # False where a file is expected to hold much that the study does not need.
    expects_no_others: bool = True


@dataclass(frozen=True)
class TableRow:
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

    def text(self, name: str, default: str | None = None) -> str:
        column = self.table.columns.get(name)
        row = self.table.rows[self.position]
        text = "" if column is None else cell_text(self.table.sheet.cell(row, column))
        if not text and default is None:
            self.refuse(name, f"`{name}` is missing. Fill it in.")
        return text or default or ""

    def optional(self, name: str, least: float | None = 0.0) -> float | None:
        value = self.numbers.get(name)
        if value is not None and least is not None and value < least:
            self.refuse(name, f"`{name}` is {value:g}, and cannot be below {least:g}. Correct it.")
        return value

    def number(self, name: str, least: float | None = 0.0) -> float:
        value = self.optional(name, least)
        if value is None:
            self.refuse(name, f"`{name}` is missing. Fill it in, with 0 if there is none.")
        return value

    def choice(
        self,
        name: str,
        valid: Collection[str],
        other: Callable[[str], str | None] = lambda text: None,
    ) -> str:
        """One of `valid` in any spelling, or what `other` makes of the text."""
        text = self.text(name)
        found = {fold(option): option for option in valid}.get(fold(text)) or other(text)
        if found is None:
            self.refuse(name, f"'{text}' is not a known {name}. {suggestion(text, valid)}")
        return found


def read_named_tables(
    settings: Mapping[str, Any], columns: Columns, notices: list[Notice]
) -> list[Table]:
    """The tables in the files of `settings["path"]`, without their total rows."""
    names = [*columns.required, *columns.optional]
    files = find_source_files("table", settings["path"]).paths or [Path(settings["path"])]
    tables = []
    for path in files:
        found = read_tables(
            path,
            names,
            lambda present: bool(present) and all(name in present for name in columns.required),
            listing(columns.required or columns.optional),
            TableOptions.of(settings),
        )
        require_chosen_columns(found)
        tables += found
    for table in tables:
        _set_aside_totals(table, columns)
        if not table.rows:
            raise ScrflowError(f"{table.sheet.place} has no rows under its header. Fill them in.")
        notices += table.notices
        if unused := [repr(table.header(column)) for column in table.other_columns]:
            # Optional columns hold amounts, so one that is misspelt would drop out of the result.
            suspect = columns.expects_no_others and any(
                map(_holds_figures(table), table.other_columns)
            )
            say = warning if suspect else note
            notices.append(say(f"{table.sheet.place}: columns not used: {listing(unused)}."))
    return tables


def _holds_figures(table: Table) -> Callable[[int], bool]:
    return lambda column: any(cell_text(cell)[:1].isdigit() for cell in table.cells(column)[:20])


def _set_aside_totals(table: Table, columns: Columns) -> None:
    labels = [column for name, column in table.columns.items() if name not in columns.numbers]
    needed = [table.columns[name] for name in columns.required] or labels

    def is_total_row(row: int) -> bool:
        texts = [cell_text(table.sheet.cell(row, column)) for column in {0, *labels}]
        # With all its cells filled, "Total Energies" is a name and "all" a class.
        whole = all(cell_text(table.sheet.cell(row, column)) for column in needed)
        return any(
            is_total(text) and (not whole or not (" " in text or text.lower() == "all"))
            for text in texts
        )

    table.set_aside(is_total_row, "a total")


def read_rows(
    settings: Mapping[str, Any], columns: Columns, notices: list[Notice]
) -> list[TableRow]:
    rows = []
    for table in read_named_tables(settings, columns, notices):
        named = {name: column for name, column in table.columns.items() if name in columns.numbers}
        parsed = table.numbers(named.values())
        for position in range(len(table.rows)):
            numbers = {name: parsed[column].values[position] for name, column in named.items()}
            percents = [name for name, column in named.items() if parsed[column].percent[position]]
            row = TableRow(table, position, numbers, percents)
            for name in percents:
                if name not in columns.percents:
                    row.refuse(name, "a percentage stands where an amount is expected.")
            rows.append(row)
    return rows
