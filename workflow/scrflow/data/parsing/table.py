"""The one reader of tables: finds the header, sets aside what is no data, and types the columns."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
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
from scrflow.data.settings import TableSettings

HEADER_SEARCH_ROWS = 50
PERIOD_COLUMNS = ("period", "year", "quarter", "month")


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
    def of(cls, settings: TableSettings) -> "TableOptions":
        given = dict(settings)  # LEGACY: also takes a dict
        return cls(**{key: given[key] for key in cls.__dataclass_fields__ if key in given})


@dataclass
class Table:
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
        return cell_text(self.sheet.cell(self.header_row, column))

    def header_place(self, column: int) -> str:
        return f"{self.sheet.at(self.header_row, column)} ('{self.header(column)}')"

    def unit(self, column: int) -> str:
        """What the header, or a row of units under it, says about the column's figures."""
        below = "" if self.units_row is None else self.sheet.cell(self.units_row, column)
        return f"{unit_text(self.header(column))} {cell_text(below)}"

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
        said = note(f"{self.header_place(column)}: {given} are converted to {wanted}.")
        if said not in self.notices:
            self.notices.append(said)
        size, unit = DAYS_IN[given], DAYS_IN[wanted]
        values = [value and round(value * size / unit, 12) for value in numbers.values]
        return Numbers(values, numbers.percent)

    def periods(self) -> list[Period]:
        """From one column, or from a year beside a quarter or a month."""
        name = next(n for n in ("period", "quarter", "month", "year") if n in self.columns)
        cells = self.cells(self.columns[name])
        if name != "year" and "year" in self.columns:
            unit = {"period": "", "quarter": "Q", "month": "M"}[name]
            years = self.cells(self.columns["year"])
            cells = [_joined(year, part, unit) for year, part in zip(years, cells, strict=True)]
        return parse_periods(
            cells, partial(self.place, self.columns[name]), self.options.date_order
        )

    def keep(self, wanted: Callable[[int], bool]) -> None:
        self.rows = [row for row in self.rows if wanted(row)]

    def set_aside(self, unwanted: Callable[[int], bool], why: str) -> None:
        """Drop rows, and say so."""
        dropped = [row for row in self.rows if unwanted(row)]
        if dropped:
            numbers = listing(row + 1 for row in dropped)
            self.notices.append(note(f"{self.sheet.place}: left out row {numbers} ({why})."))
            self.rows = sorted(set(self.rows) - set(dropped))

    def set_aside_period_totals(self) -> None:
        """Rows that total several periods: labelled as a total, with no period of their own."""
        time = [column for name, column in self.columns.items() if name in PERIOD_COLUMNS]

        def is_period_total(row: int) -> bool:
            stamps = [cell_text(self.sheet.cell(row, column)) for column in time]
            if all(stamps):
                return any(is_total(stamp) for stamp in stamps)
            return any(is_total(text) for text in self.sheet.texts(row))

        self.set_aside(is_period_total, "a total")


def _joined(year: Cell, part: Cell, unit: str) -> Cell:
    text = cell_text(part)
    whole = read_period(part)
    if not text or (whole is not None and not (isinstance(whole, Period) and whole.per_year == 1)):
        return part
    # A year typed with a thousands separator is still a year.
    digits = cell_text(year).replace(",", "").replace(".", "")
    # "Quarter 6" is how some sources write the quarter that ends in June.
    return f"{digits} {unit}{text}" if text.isdigit() and unit == "M" else f"{digits} {text}"


def has_period(found: Collection[str]) -> bool:
    return any(name in found for name in PERIOD_COLUMNS)


def read_tables(
    path: Path,
    names: Collection[str],
    is_header: Callable[[Collection[str]], bool],
    expected: str,
    options: TableOptions,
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
            table = _find_table(sheet, names, is_header, options)
        if table:
            tables.append(table)
        elif any(sheet.rows):
            passed_over.append(f"'{sheet.name}'{' (hidden)' if sheet.hidden else ''}")
    if not tables:
        raise ScrflowError(_no_header(sheets, names, expected, options))
    if passed_over:
        tables[0].notices.append(
            note(f"{path.as_posix()}: passed over sheet {listing(passed_over)}.")
        )
    return tables


def _chosen_sheets(path: Path, options: TableOptions) -> list[Sheet]:
    def wanted(name: str) -> bool:
        return not options.sheet or not name or fold(name) == fold(options.sheet)

    sheets = read_sheets(path, encoding=options.encoding, wanted=wanted)
    if not any(wanted(sheet.name) for sheet in sheets):
        hint = suggestion(options.sheet or "", [sheet.name for sheet in sheets])
        raise ScrflowError(f"{path.as_posix()} has no sheet '{options.sheet}'. {hint}")
    return [sheet for sheet in sheets if wanted(sheet.name)]


def _header_candidates(
    sheet: Sheet, names: Collection[str], options: TableOptions
) -> list[tuple[int, dict[str, list[int]]]]:
    """The first rows with their recognised names, the likeliest header first."""
    filled = (row for row in range(len(sheet.rows)) if any(sheet.texts(row)))
    rows = [row for row, _ in zip(filled, range(HEADER_SEARCH_ROWS), strict=False)]
    found = [
        (row, map_columns(sheet, row, names, options.columns, options.precise_only)) for row in rows
    ]
    return sorted(found, key=lambda entry: (-len(entry[1]), -sum(map(bool, sheet.texts(entry[0])))))


def _find_table(
    sheet: Sheet,
    names: Collection[str],
    is_header: Callable[[Collection[str]], bool],
    options: TableOptions,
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
        if row != table.header_row + 1:
            return False
        first = cell_text(sheet.cell(row, min(table.columns.values())))
        if first not in NIL and not BRACKETS.fullmatch(first):
            return False
        readings = [read_number(cell) for cell in filled(row)]
        return not any(r and r.values for r in readings) and not any(map(read_period, filled(row)))

    table.keep(lambda row: bool(filled(row)) and sheet.rows[row] != header)
    table.set_aside(is_remark, "a remark")
    table.units_row = next(filter(is_units_row, table.rows[:1]), None)
    table.set_aside(is_units_row, "units")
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
