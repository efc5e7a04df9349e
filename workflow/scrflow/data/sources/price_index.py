"""Price indices: INE's download of consumer prices, or any table of period and index."""

import statistics
from dataclasses import dataclass, replace
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.core.periods import FREQUENCY_NAMES, Period
from scrflow.data.formats.grid import cell_text
from scrflow.data.parsing.periods import common_frequency
from scrflow.data.parsing.table import PERIOD_COLUMNS, Table, TableOptions, has_period, read_tables

NAMES = (*PERIOD_COLUMNS, "index")
INE_KIND, INE_VALUE = "tipo de dato", "total"
INE_WANTED = {INE_KIND: "indice", "grupos": "indice general", "comunidades": "nacional"}
# INE closed its table 50902 with this month, and went on in table 76125 on a new base.
INE_OLD_TABLE_END = Period(2025, 12, 12)


@dataclass(frozen=True)
class PriceIndex:
    file: str
    per_year: int
    levels: dict[Period, float]
    is_old_ine_table: bool = False

    def mean(self, period: Period) -> float:
        """The mean level over a period, all of whose parts must be known."""
        per_year = self.per_year
        if per_year < period.per_year:
            raise ScrflowError(
                f"{self.file} is {FREQUENCY_NAMES[per_year]}, which cannot deflate {period}. "
                f"Use a {FREQUENCY_NAMES[period.per_year]} or finer index."
            )
        size = per_year // period.per_year
        first = Period(period.year, (period.part - 1) * size + 1, per_year)
        for part in first.through(first + (size - 1)):
            if self.is_old_ine_table and part > INE_OLD_TABLE_END:
                raise ScrflowError(
                    f"{self.file} has no index for {part}: INE's table 50902 ends in 2025. Use "
                    "its table 76125, which `scrflow fetch` downloads if you move this file away "
                    "and set `data.deflate.source: ine`."
                )
            if part not in self.levels:
                raise ScrflowError(
                    f"{self.file} has no index for {part}. Extend it, or narrow the study with "
                    "`data.start` and `data.end`."
                )
        return statistics.fmean(self.levels[first + step] for step in range(size))


def read_price_index(path: Path, options: TableOptions) -> PriceIndex:
    table = read_tables(path, NAMES, has_period, "a period and an index", options)[0]
    ine_column = _select_ine(table)
    column = _index_column(table) if ine_column is None else ine_column
    table.set_aside_period_totals()
    periods, values = table.periods(), table.numbers([column])[column].values
    places = {period: table.place(column, position) for position, period in enumerate(periods)}
    if not any(values):
        raise ScrflowError(f"{table.sheet.place} has no index under its header. Fill it in.")
    per_year = common_frequency(places)
    levels: dict[Period, float] = {}
    for position, (period, value) in enumerate(zip(periods, values, strict=True)):
        if value is None:
            continue
        if value <= 0 or levels.setdefault(period.within(per_year), value) != value:
            problem = "is not positive" if value <= 0 else f"is a second one for {period}"
            raise ScrflowError(
                f"{table.place(column, position)}: the index {value:g} {problem}. Keep one series "
                "of price levels, not rates of change."
            )
    is_old_ine_table = ine_column is not None and max(levels) == INE_OLD_TABLE_END
    return PriceIndex(path.as_posix(), per_year, levels, is_old_ine_table)


def _select_ine(table: Table) -> int | None:
    """In INE's download, keep the general index's level and give the column of its figures."""
    headers = {fold(table.header(column)): column for column in table.other_columns}
    if INE_KIND not in headers or INE_VALUE not in headers:
        return None
    wanted = {
        column: value
        for header, column in headers.items()
        for start, value in INE_WANTED.items()
        if header.startswith(start)
    }
    table.keep(lambda row: all(fold(table.sheet.text(row, c)) == v for c, v in wanted.items()))
    if not table.rows:
        raise ScrflowError(
            f"{table.sheet.place} has no row of the national 'Índice general' whose 'Tipo de dato' "
            "is 'Índice'. Download INE's table 76125 with those."
        )
    # Its levels have three decimals and are in the hundreds, so their mark is the decimal one.
    commas = any("," in cell_text(level) for level in table.cells(headers[INE_VALUE]))
    table.options = replace(table.options, decimal="comma" if commas else "point")
    return headers[INE_VALUE]


def _index_column(table: Table) -> int:
    if "index" in table.columns:
        return table.columns["index"]
    if len(table.other_columns) == 1 and "index" not in table.options.columns:
        return table.other_columns[0]
    raise ScrflowError(
        f"{table.sheet.at(table.header_row)}: no column is recognised as the index. Name it with "
        "`data.deflate.columns: {index: ...}`."
    )
