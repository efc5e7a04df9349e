"""A table whose header is known, and its columns as names, numbers and periods."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.data.formats.grid import (
    ERROR_VALUE,
    Cell,
    Sheet,
    cell_text,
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
from scrflow.data.parsing.headers import is_total
from scrflow.data.parsing.numbers import NumberColumn, Numbers, parse_numbers
from scrflow.data.parsing.periods import parse_periods, read_period
from scrflow.data.parsing.table_settings import TABLE_KEYS, TableSettings

PERIOD_COLUMNS = ("period", "year", "half_year", "quarter", "month")
TIME_UNIT_NAMES = {
    "days": phrase("days"),
    "weeks": phrase("weeks"),
    "months": phrase("months"),
    "quarters": phrase("quarters"),
    "years": phrase("years"),
}


@dataclass(frozen=True)
class TableOptions:
    """The settings that settle what a file leaves open."""

    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    # Names for which a loose header will not do.
    precise_only: Collection[str] = ()
    # Where the study has these settings, and its `path` there if that can stand for them all.
    key: str = "data"
    path: str | None = None

    @classmethod
    def of(cls, given: TableSettings, precise_only: Collection[str] = ()) -> "TableOptions":
        keys = {key: getattr(given, key) for key in TABLE_KEYS}
        path = None if given.key == "data" else getattr(given, "path", None)
        return cls(**keys, precise_only=precise_only, key=given.key, path=path)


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
    # The first row that can hold its title, which is not 0 under another table.
    top: int = 0

    @property
    def title(self) -> list[str]:
        rows = range(self.top, self.header_row)
        return [text for row in rows for text in self.sheet.texts(row) if text]

    @property
    def other_columns(self) -> list[int]:
        """Those with a header that is none of our names."""
        headers = self.sheet.texts(self.header_row)
        return [c for c, header in enumerate(headers) if header and c not in self.columns.values()]

    def header(self, column: int) -> str:
        return self.sheet.text(self.header_row, column)

    def header_place(self, column: int) -> str:
        return self.sheet.at(self.header_row, column).under(self.header(column))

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
        return self.sheet.at(self.rows[position], column).under(self.header(column))

    def cells(self, column: int) -> list[Cell]:
        return [self.sheet.cell(row, column) for row in self.rows]

    def texts(self, name: str) -> list[str]:
        """A column of names, none of which may be missing."""
        texts = [cell_text(cell) for cell in self.cells(self.columns[name])]
        if "" in texts:
            place = self.place(self.columns[name], texts.index(""))
            raise ScrflowError(
                phrase(
                    "{place}: the {column} is missing. Write it in every row.",
                    place=place,
                    column=name,
                )
            )
        for text in dict.fromkeys(texts):
            if ERROR_VALUE.fullmatch(text):
                refuse_error_value(text, self.place(self.columns[name], texts.index(text)))
        return texts

    def numbers(self, columns: Iterable[int]) -> dict[int, Numbers]:
        listed = list(columns)
        cells = [NumberColumn(self.cells(column), partial(self.place, column)) for column in listed]
        numbers = parse_numbers(cells, self.options.decimal, self.options.key)
        parsed = dict(zip(listed, numbers, strict=True))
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
            given=TIME_UNIT_NAMES[given],
            wanted=TIME_UNIT_NAMES[wanted],
        )
        if converted not in self.notices:
            self.notices.append(converted)
        size, unit = DAYS_IN[given], DAYS_IN[wanted]
        values = [value and round(value * size / unit, 12) for value in numbers.values]
        return Numbers(values, numbers.percent)

    def period_cells(self) -> tuple[int, list[Cell]]:
        """A column and its cells: the periods, or quarters or months joined to their years."""
        names = ("period", "quarter", "month", "half_year", "year")
        name = next(name for name in names if name in self.columns)
        cells = self.cells(self.columns[name])
        if name != "year" and "year" in self.columns:
            years = self.cells(self.columns["year"])
            cells = [joined_period(y, part, name) for y, part in zip(years, cells, strict=True)]
        return self.columns[name], cells

    def periods(self) -> list[Period]:
        column, cells = self.period_cells()
        place = partial(self.place, column)
        return parse_periods(cells, place, self.options.date_order, self.options.key)

    def keep(self, wanted: Callable[[int], bool]) -> None:
        self.rows = [row for row in self.rows if wanted(row)]

    def set_aside(self, unwanted: Callable[[int], bool]) -> list[str]:
        """Drop rows, and give their labels for the note that must say so."""
        dropped = set(filter(unwanted, self.rows))
        self.keep(lambda row: row not in dropped)
        return list(dict.fromkeys(self.sheet.row_label(row) for row in sorted(dropped)))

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


def joined_period(year: Cell, part: Cell, name: str) -> Cell:
    """A year and its quarter or month as one text, unless `part` names the whole period."""
    text = cell_text(part)
    whole = read_period(part)
    is_year = isinstance(whole, Period) and whole.per_year == 1
    if not text or (whole is not None and not is_year):
        return part
    # A year typed with a thousands separator is still a year.
    digits = cell_text(year).replace(",", "").replace(".", "")
    # "Quarter 6" is how some sources write the quarter that ends in June.
    letter = {"month": "M", "half_year": "H"}.get(name, "") if text.isdigit() else ""
    return f"{digits} {letter}{text}"
