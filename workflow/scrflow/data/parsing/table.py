"""The one reader of tables: finds the header, and sets aside what is no data."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NoReturn, cast

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import BRACKETS, fold
from scrflow.core.notices import Notice, note, warning
from scrflow.core.phrases import Phrase, Wording, phrase
from scrflow.data.formats.files import read_sheets
from scrflow.data.formats.grid import (
    UNCALCULATED,
    Sheet,
    cell_text,
    refuse_error_value,
)
from scrflow.data.formats.paths import file_place
from scrflow.data.formats.places import Place
from scrflow.data.parsing.header_advice import columns_advice
from scrflow.data.parsing.headers import map_columns, only_column
from scrflow.data.parsing.numbers import NIL, is_number, read_number
from scrflow.data.parsing.periods import read_period
from scrflow.data.parsing.row_filter import keep_chosen_rows
from scrflow.data.parsing.stacked import filled_cells
from scrflow.data.parsing.typed_table import PERIOD_COLUMNS, Table, TableOptions

HEADER_SEARCH_ROWS = 50
# Whether a row in which these names are recognised is the header.
HeaderTest = Callable[[Collection[str]], bool]


def has_period(found: Collection[str]) -> bool:
    return any(name in found for name in PERIOD_COLUMNS)


def read_tables(
    path: Path,
    names: Collection[str],
    is_header: HeaderTest,
    expected: str,
    options: TableOptions,
    trim: Callable[[Table], None] = lambda table: None,
) -> list[Table]:
    """The table of each sheet whose recognised names satisfy `is_header`.

    `expected` says in words which columns that takes, for the error when no sheet has them. `trim`
    drops the rows that belong to something else.
    """
    sheets = open_sheets(path, names, options)
    tables = []
    for sheet in shown_sheets(sheets, options):
        if table := find_header(sheet, names, is_header, options):
            trim(table)
            clean_rows(table)
            tables.append(table)
    if not tables:
        refuse_headers(sheets, names, _needed(names, is_header), expected, options)
    finish_tables(tables, sheets)
    return tables


def shown_sheets(sheets: Sequence[Sheet], options: TableOptions) -> list[Sheet]:
    return [sheet for sheet in sheets if not sheet.hidden or options.sheet]


def finish_tables(tables: Sequence[Table], sheets: Sequence[Sheet]) -> None:
    """Keep the rows that the study chooses, and say which of the file's `sheets` gave none."""
    keep_chosen_rows(tables)
    for table in tables:
        refuse_long_rows(table)
        table.notices += [
            warning(
                "uncalculated_header",
                "{place}: the column is not used, since its header is a formula that was never "
                "calculated. Open the workbook in Excel and save it, or type the header.",
                place=table.sheet.at(table.header_row, column),
            )
            for column in table.other_columns
            if table.header(column) == UNCALCULATED
        ]
    notices, read = tables[0].notices, {table.sheet.name for table in tables}
    notices += [notice for sheet in sheets for notice in sheet.notices]
    others = [sheet for sheet in sheets if sheet.name not in read and any(sheet.rows)]
    if others:
        notices.append(_passed_over(sheets[0].file, list(map(_sheet_name, others))))


def _sheet_name(sheet: Sheet) -> Wording:
    if sheet.hidden:
        return phrase("'{sheet}' (hidden)", sheet=sheet.name).wording
    return phrase("'{sheet}'", sheet=sheet.name).wording


def _passed_over(file: str, sheets: list[Wording]) -> Notice:
    return note(
        "sheets_passed_over", "{file}: passed over sheet {sheets}.", file=file, sheets=sheets
    )


def read_as(text: str, key: str) -> Phrase:
    """For a list of what a user's headers or labels were taken for."""
    return phrase("'{text}' as {key}", text=text, key=key)


def table_read(table: Table) -> Notice:
    """The note that says what a table gave, by which its sheet counts as read."""
    return note(
        "table_read",
        "{place}: `{key}` is read from the header in row {row}, with {columns:20}.",
        place=table.sheet.place,
        key=table.options.key,
        row=table.sheet.row_label(table.header_row),
        columns=[read_as(table.header(column), name) for name, column in table.columns.items()],
    )


def settle_passed_over(notices: list[Notice]) -> None:
    """Several tables may share a workbook. A sheet is passed over only if none of them read it."""
    read = {str(notice.arguments["place"]) for notice in notices if notice.kind == "table_read"}
    settled = []
    for notice in notices:
        if notice.kind != "sheets_passed_over":
            settled.append(notice)
            continue
        file, sheets = (
            str(notice.arguments["file"]),
            cast(list[Wording], notice.arguments["sheets"]),
        )
        unread = [s for s in sheets if Place.within(file, str(s.arguments["sheet"])) not in read]
        if unread:
            settled.append(_passed_over(file, unread))
    notices[:] = settled


def open_sheets(path: Path, names: Collection[str], options: TableOptions) -> list[Sheet]:
    """All sheets of the file, or the one that the study chooses."""
    for name in options.columns:
        if name not in names:
            raise ScrflowError(
                f"`{options.key}.columns` has the unknown name '{name}'. {suggestion(name, names)}"
            )

    def wanted(name: str) -> bool:
        return not options.sheet or not name or fold(name) == fold(options.sheet)

    sheets = read_sheets(path, encoding=options.encoding, wanted=wanted, key=options.key)
    if not any(wanted(sheet.name) for sheet in sheets):
        hint = suggestion(options.sheet or "", [sheet.name for sheet in sheets])
        if options.key != "data":
            hint += f" To go without this table, remove `{options.key}` from the study."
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


def find_header(
    sheet: Sheet, names: Collection[str], is_header: HeaderTest, options: TableOptions
) -> Table | None:
    """The table with all rows under the likeliest header."""
    for row, found in _header_candidates(sheet, names, options):
        if is_header(found):
            return table_under(sheet, row, found, options)
    return None


def table_under(
    sheet: Sheet, row: int, found: Mapping[str, list[int]], options: TableOptions
) -> Table:
    columns = {n: only_column(sheet, row, n, fits, options.key) for n, fits in found.items()}
    return Table(sheet, row, columns, list(range(row + 1, len(sheet.rows))), options, [])


def find_table(
    sheet: Sheet, names: Collection[str], is_header: HeaderTest, options: TableOptions
) -> Table | None:
    if table := find_header(sheet, names, is_header, options):
        clean_rows(table)
        refuse_long_rows(table)
    return table


def clean_rows(table: Table) -> None:
    """Set aside empty rows, repeated headers, remarks and a row of units."""
    sheet, header = table.sheet, table.sheet.rows[table.header_row]
    filled = partial(filled_cells, sheet)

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


def refuse_long_rows(table: Table) -> None:
    """In a text file, a cell beyond the header comes from a separator inside a figure or a name."""
    sheet, header = table.sheet, table.sheet.rows[table.header_row]
    if sheet.name:
        return
    for row in table.rows:
        if any(cell_text(cell) for cell in sheet.rows[row][len(header) :]):
            raise ScrflowError(
                f"{sheet.at(row, len(header))}: the row has more cells than the header. Put "
                "quotation marks around figures and names that hold the separator."
            )


def _needed(names: Collection[str], is_header: HeaderTest) -> list[str]:
    """The fewest of the first names that make a header."""
    needed = list(names)
    for name in reversed(list(names)):
        if is_header(fewer := [other for other in needed if other != name]):
            needed = fewer
    return needed


def refuse_headers(
    sheets: Sequence[Sheet],
    names: Collection[str],
    needed: Sequence[str],
    expected: str,
    options: TableOptions,
    optional: Sequence[str] = (),
) -> NoReturn:
    """Describe the row that is likeliest to be the header: that of a table, not of a cover."""

    def likelihood(sheet: Sheet, row: int, found: Collection[str]) -> tuple[bool, int, int, int]:
        below = range(row + 1, min(len(sheet.rows), row + HEADER_SEARCH_ROWS))
        figures = sum(any(map(is_number, sheet.rows[each])) for each in below)
        words = sum(bool(text) and not is_number(text) for text in sheet.texts(row))
        return figures > 1, len(found), words, figures

    shown = shown_sheets(sheets, options)
    candidates = [(s, *each) for s in shown for each in _header_candidates(s, names, options)]
    hidden = [repr(sheet.name) for sheet in sheets if sheet not in shown]
    choose = f"`{options.key}.sheet`"
    remarks = (
        [f"A hidden sheet ({listing(hidden)}) is read only if {choose} names it."] if hidden else []
    )
    if not candidates:
        raise ScrflowError(
            " ".join([f"{sheets[0].file} has no table. Expected {expected}.", *remarks])
        )
    sheet, row, found = max(candidates, key=lambda candidate: likelihood(*candidate))
    for column, header in enumerate(sheet.texts(row)):
        refuse_error_value(header, sheet.at(row, column))
    if others := [repr(other.name) for other in shown if other is not sheet]:
        remarks.append(f"Nor has sheet {listing(others)} such a header; {choose} chooses one.")
    remarks += [notice.text for notice in sheet.notices if notice.severity == "warning"]
    columns = {name: fits[0] for name, fits in found.items()}
    table = Table(sheet, row, columns, list(range(row + 1, len(sheet.rows))), options, [])
    problem = f"{sheet.at(row)}: expected a header with {expected}."
    raise ScrflowError(" ".join([problem, *remarks, columns_advice(table, needed, optional)]))


def require_chosen_columns(tables: Sequence[Table]) -> None:
    """A header that the study names must exist: a misspelt one would drop its column unseen."""
    first = tables[0]
    for name, header in first.options.columns.items():
        if not any(name in table.columns for table in tables):
            hint = suggestion(header, filter(None, first.sheet.texts(first.header_row)))
            raise ScrflowError(
                f"{first.sheet.at(first.header_row)}: no header '{header}' for `{name}`. {hint}"
            )
