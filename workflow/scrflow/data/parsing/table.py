"""The one reader of tables: finds the header, sets aside what is no data, and types the columns."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import BRACKETS, fold
from scrflow.core.notices import Notice, note
from scrflow.core.periods import Period
from scrflow.data.formats.files import read_sheets
from scrflow.data.formats.grid import (
    ERROR_VALUE,
    Cell,
    Sheet,
    cell_text,
    column_letter,
    refuse_error_value,
)
from scrflow.data.formats.paths import file_place
from scrflow.data.parsing.header_units import (
    DAYS_IN,
    TIME_COLUMNS,
    MoneyUnit,
    money_unit,
    stated,
    unit_text,
)
from scrflow.data.parsing.headers import is_total, map_columns, only_column
from scrflow.data.parsing.numbers import NIL, NumberColumn, Numbers, parse_numbers, read_number
from scrflow.data.parsing.periods import parse_periods, read_period
from scrflow.data.parsing.table_settings import TABLE_KEYS, TableSettings

HEADER_SEARCH_ROWS = 50
PERIOD_COLUMNS = ("period", "year", "quarter", "month")
# Whether a row in which these names are recognised is the header.
HeaderTest = Callable[[Collection[str]], bool]


@dataclass(frozen=True)
class TableOptions:
    """The settings that settle what a file leaves open."""

    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    # Names for which a loose header will not do.
    precise_only: Collection[str] = ()

    @classmethod
    def of(cls, given: TableSettings, precise_only: Collection[str] = ()) -> "TableOptions":
        keys = {key: getattr(given, key) for key in TABLE_KEYS}
        return cls(**keys, precise_only=precise_only)


@dataclass
class Table:
    """A sheet with its header found: the column of each of our names, and the rows of data.

    A `row` counts in the sheet, and a `position` in `rows`.
    """

    sheet: Sheet
    header_row: int
    columns: dict[str, int]
    rows: list[int]
    options: TableOptions
    notices: list[Notice]
    units_row: int | None = None

    @property
    def title(self) -> list[str]:
        return [text for row in range(self.header_row) for text in self.sheet.texts(row) if text]

    @property
    def other_columns(self) -> list[int]:
        """Those with a header that is none of our names."""
        headers = self.sheet.texts(self.header_row)
        return [c for c, header in enumerate(headers) if header and c not in self.columns.values()]

    def header(self, column: int) -> str:
        return self.sheet.text(self.header_row, column)

    def header_place(self, column: int) -> str:
        return f"{self.sheet.at(self.header_row, column)} ('{self.header(column)}')"

    def unit(self, column: int) -> str:
        """What the header, or a row of units under it, says about the column's figures."""
        below = "" if self.units_row is None else self.sheet.text(self.units_row, column)
        return f"{unit_text(self.header(column))} {below}"

    def money_units(self, columns: Iterable[int]) -> list[MoneyUnit]:
        """Of columns that must hold amounts."""
        units = []
        for column in columns:
            if share := stated(self.unit(column), "share"):
                raise ScrflowError(
                    f"{self.header_place(column)}: the column is in {share}, where amounts are "
                    "expected. Give the amounts."
                )
            units.append(money_unit(self.unit(column), self.header_place(column)))
        return units

    def place(self, column: int, position: int) -> str:
        return f"{self.sheet.at(self.rows[position], column)} ('{self.header(column)}')"

    def cells(self, column: int) -> list[Cell]:
        return [self.sheet.cell(row, column) for row in self.rows]

    def texts(self, name: str) -> list[str]:
        """A column of names, none of which may be missing."""
        texts = [cell_text(cell) for cell in self.cells(self.columns[name])]
        if "" in texts:
            place = self.place(self.columns[name], texts.index(""))
            raise ScrflowError(f"{place}: the {name} is missing. Write it in every row.")
        for text in dict.fromkeys(texts):
            if ERROR_VALUE.fullmatch(text):
                refuse_error_value(text, self.place(self.columns[name], texts.index(text)))
        return texts

    def numbers(self, columns: Iterable[int]) -> dict[int, Numbers]:
        listed = list(columns)
        cells = [NumberColumn(self.cells(column), partial(self.place, column)) for column in listed]
        parsed = dict(zip(listed, parse_numbers(cells, self.options.decimal), strict=True))
        for name, wanted in TIME_COLUMNS.items():
            if (column := self.columns.get(name)) is not None and column in parsed:
                parsed[column] = self._in_time_unit(column, parsed[column], wanted)
        return parsed

    def _in_time_unit(self, column: int, numbers: Numbers, wanted: str) -> Numbers:
        given = stated(self.unit(column), "time") or stated(self.header(column), "time")
        if given is None or given == wanted:
            return numbers
        converted = note(
            "time_unit_converted",
            "{place}: {given} are converted to {wanted}.",
            place=self.header_place(column),
            given=given,
            wanted=wanted,
        )
        if converted not in self.notices:
            self.notices.append(converted)
        size, unit = DAYS_IN[given], DAYS_IN[wanted]
        values = [value and round(value * size / unit, 12) for value in numbers.values]
        return Numbers(values, numbers.percent)

    def periods(self) -> list[Period]:
        """From one column, or from a year beside a quarter or a month."""
        name = next(n for n in ("period", "quarter", "month", "year") if n in self.columns)
        cells = self.cells(self.columns[name])
        if name != "year" and "year" in self.columns:
            years = self.cells(self.columns["year"])
            cells = [_joined(year, part, name) for year, part in zip(years, cells, strict=True)]
        return parse_periods(
            cells, partial(self.place, self.columns[name]), self.options.date_order
        )

    def keep(self, wanted: Callable[[int], bool]) -> None:
        self.rows = [row for row in self.rows if wanted(row)]

    def set_aside(self, unwanted: Callable[[int], bool]) -> list[str]:
        """Drop rows, and give their labels for the note that must say so."""
        dropped = set(filter(unwanted, self.rows))
        self.keep(lambda row: row not in dropped)
        return [self.sheet.row_label(row) for row in sorted(dropped)]

    def set_aside_totals(self, is_total_row: Callable[[int], bool]) -> None:
        if rows := self.set_aside(is_total_row):
            place = self.sheet.place
            self.notices.append(
                note(
                    "total_rows", "{place}: left out row {rows} (a total).", place=place, rows=rows
                )
            )

    def set_aside_period_totals(self) -> None:
        """Rows that total several periods: labelled as a total, with no period of their own."""
        time = [column for name, column in self.columns.items() if name in PERIOD_COLUMNS]

        def is_period_total(row: int) -> bool:
            stamps = [self.sheet.text(row, column) for column in time]
            if all(stamps):
                return any(is_total(stamp) for stamp in stamps)
            return any(is_total(text) for text in self.sheet.texts(row))

        self.set_aside_totals(is_period_total)


def _joined(year: Cell, part: Cell, name: str) -> Cell:
    """A year and its quarter or month as one text, unless `part` names the whole period."""
    text = cell_text(part)
    whole = read_period(part)
    is_year = isinstance(whole, Period) and whole.per_year == 1
    if not text or (whole is not None and not is_year):
        return part
    # A year typed with a thousands separator is still a year.
    digits = cell_text(year).replace(",", "").replace(".", "")
    # "Quarter 6" is how some sources write the quarter that ends in June.
    return f"{digits} M{text}" if text.isdigit() and name == "month" else f"{digits} {text}"


def has_period(found: Collection[str]) -> bool:
    return any(name in found for name in PERIOD_COLUMNS)


def read_tables(
    path: Path, names: Collection[str], is_header: HeaderTest, expected: str, options: TableOptions
) -> list[Table]:
    """The table of each sheet whose recognised names satisfy `is_header`.

    `expected` says in words which columns that takes, for the error when no sheet has them.
    """
    for name in options.columns:
        if name not in names:
            raise ScrflowError(
                f"`columns` has the unknown name '{name}'. {suggestion(name, names)}"
            )
    sheets = _chosen_sheets(path, options)
    tables, passed_over = [], []
    for sheet in sheets:
        table = None
        if not sheet.hidden or options.sheet:
            table = find_table(sheet, names, is_header, options)
        if table:
            tables.append(table)
        elif any(sheet.rows):
            passed_over.append(f"'{sheet.name}'{' (hidden)' if sheet.hidden else ''}")
    if not tables:
        raise ScrflowError(_no_header(sheets, names, expected, options))
    if passed_over:
        tables[0].notices.append(
            note(
                "sheets_passed_over",
                "{file}: passed over sheet {sheets}.",
                file=file_place(path),
                sheets=passed_over,
            )
        )
    return tables


def _chosen_sheets(path: Path, options: TableOptions) -> list[Sheet]:
    def wanted(name: str) -> bool:
        return not options.sheet or not name or fold(name) == fold(options.sheet)

    sheets = read_sheets(path, encoding=options.encoding, wanted=wanted)
    if not any(wanted(sheet.name) for sheet in sheets):
        hint = suggestion(options.sheet or "", [sheet.name for sheet in sheets])
        raise ScrflowError(f"{file_place(path)} has no sheet '{options.sheet}'. {hint}")
    return [sheet for sheet in sheets if wanted(sheet.name)]


def _header_candidates(
    sheet: Sheet, names: Collection[str], options: TableOptions
) -> list[tuple[int, dict[str, list[int]]]]:
    """The first rows with their recognised names, the likeliest header first."""
    filled = (row for row in range(len(sheet.rows)) if any(sheet.texts(row)))
    rows = islice(filled, HEADER_SEARCH_ROWS)
    found = [
        (row, map_columns(sheet, row, names, options.columns, options.precise_only)) for row in rows
    ]
    # By the most recognised names, then the most filled cells.
    return sorted(found, key=lambda entry: (-len(entry[1]), -sum(map(bool, sheet.texts(entry[0])))))


def find_table(
    sheet: Sheet, names: Collection[str], is_header: HeaderTest, options: TableOptions
) -> Table | None:
    for row, found in _header_candidates(sheet, names, options):
        if not is_header(found):
            continue
        columns = {name: only_column(sheet, row, name, fits) for name, fits in found.items()}
        table = Table(sheet, row, columns, list(range(row + 1, len(sheet.rows))), options, [])
        _clean_rows(table)
        return table
    return None


def _clean_rows(table: Table) -> None:
    sheet, header = table.sheet, table.sheet.rows[table.header_row]

    def filled(row: int) -> list[Cell]:
        return [cell for cell in sheet.rows[row] if not isinstance(cell, str) or cell.strip()]

    def is_remark(row: int) -> bool:
        cells = filled(row)
        if len(cells) > 1 or len(filled(table.header_row)) == 1:
            return False
        number = read_number(cells[0])
        return read_period(cells[0]) is None and not (number and number.values)

    def is_units_row(row: int) -> bool:
        first = sheet.text(row, min(table.columns.values()))
        if first not in NIL and not BRACKETS.fullmatch(first):
            return False
        readings = [read_number(cell) for cell in filled(row)]
        return not any(r and r.values for r in readings) and not any(map(read_period, filled(row)))

    table.keep(lambda row: bool(filled(row)) and sheet.rows[row] != header)
    place = sheet.place
    if rows := table.set_aside(is_remark):
        table.notices.append(
            note("remark_rows", "{place}: left out row {rows} (a remark).", place=place, rows=rows)
        )
    if table.rows[:1] == [table.header_row + 1] and is_units_row(table.rows[0]):
        table.units_row = table.rows.pop(0)
        label = sheet.row_label(table.units_row)
        table.notices.append(
            note("units_row", "{place}: left out row {row} (units).", place=place, row=label)
        )
    # In a text file, a cell beyond the header comes from a separator inside a figure or a name.
    if sheet.name:
        return
    for row in table.rows:
        if any(cell_text(cell) for cell in sheet.rows[row][len(header) :]):
            raise ScrflowError(
                f"{sheet.at(row, len(header))}: the row has more cells than the header. Put "
                "quotation marks around figures and names that hold the separator."
            )


def _no_header(
    sheets: Sequence[Sheet], names: Collection[str], expected: str, options: TableOptions
) -> str:
    candidates = [(s, *best) for s in sheets for best in _header_candidates(s, names, options)[:1]]
    if not candidates:
        return f"{sheets[0].file} has no table. Expected {expected}."
    sheet, row, found = max(candidates, key=lambda candidate: len(candidate[2]))
    known = {column for columns in found.values() for column in columns}
    unknown = [
        f"'{header[:40]}' ({column_letter(column)})"
        for column, header in enumerate(sheet.texts(row))
        if header and column not in known
    ]
    return (
        f"{sheet.at(row)}: expected a header with {expected}. Recognised: "
        f"{listing(found) or 'nothing'}. Not recognised: {listing(unknown) or 'nothing'}. Rename "
        "the columns, or name them with `data.columns: {our name: the file's header}`."
    )


def require_chosen_columns(tables: Sequence[Table]) -> None:
    """A header that the study names must exist: a misspelt one would drop its column unseen."""
    first = tables[0]
    for name, header in first.options.columns.items():
        if not any(name in table.columns for table in tables):
            hint = suggestion(header, filter(None, first.sheet.texts(first.header_row)))
            raise ScrflowError(
                f"{first.sheet.at(first.header_row)}: no header '{header}' for `{name}`. {hint}"
            )
