"""Where one table ends and the next begins, when they stand under one another."""

from collections.abc import Callable, Collection, Iterator

from scrflow.core.notices import Notice, warning
from scrflow.data.formats.grid import Cell, Sheet
from scrflow.data.parsing.headers import map_columns
from scrflow.data.parsing.numbers import is_number
from scrflow.data.parsing.period_headers import is_words, period_header
from scrflow.data.parsing.periods import read_period
from scrflow.data.parsing.typed_table import Table


def filled_cells(sheet: Sheet, row: int) -> list[Cell]:
    return [cell for cell in sheet.rows[row] if not isinstance(cell, str) or cell.strip()]


def next_headers(table: Table) -> Iterator[tuple[int, int]]:
    """For each header under the table's own: the first row of its title, and its row.

    A header repeats the table's, or follows a gap or a title and has words where figures stood.
    """
    sheet, header = table.sheet, table.sheet.rows[table.header_row]
    last = table.header_row  # the last row with several cells
    for row in table.rows:
        cells = filled_cells(sheet, row)
        if len(cells) < 2:
            continue
        if sheet.rows[row] == header or (row > last + 1 and _is_other_header(table, row, last)):
            yield last + 1, row
        last = row


def _is_other_header(table: Table, row: int, last: int) -> bool:
    sheet = table.sheet
    if last == table.header_row:
        return False
    texts = sheet.texts(row)
    above = range(table.header_row + 1, last + 1)
    # A record whose figures are words, or look like years, shares its line or kind with others.
    for column, text in enumerate(texts):
        if is_words(text) and any(sheet.text(other, column) == text for other in above):
            return False
    if not all(map(is_words, filled_cells(sheet, row))):
        has_period = any(read_period(cell) for cell in sheet.rows[row][:1])
        return not has_period and period_header(sheet, row) is not None
    # Notes such as 'Source | our accounts' head no figures, and may be narrower than the table.
    below = (cell for other in sheet.rows[row + 1 :] for cell in other)
    is_narrow = len(filled_cells(sheet, row)) == 2 < len(table.columns) - 1
    over_figures = any(text and is_number(sheet.cell(last, c)) for c, text in enumerate(texts))
    return over_figures or (is_narrow and not any(map(is_number, below)))


def end_at_other_table(
    table: Table, names: Collection[str], is_header: Callable[[Collection[str]], bool]
) -> None:
    """Leave out a table of something else under it. Its own header, if repeated, resumes it."""
    sheet, options = table.sheet, table.options
    headers = list(next_headers(table))
    ends = [*(top for top, _ in headers[1:]), len(sheet.rows)]
    for (top, row), end in zip(headers, ends, strict=False):
        if not is_header(map_columns(sheet, row, names, options.columns, options.precise_only)):
            table.rows = [each for each in table.rows if not top <= each < end]
            table.notices.append(other_table(sheet, row, end))


def other_table(sheet: Sheet, header_row: int, end: int) -> Notice:
    return warning(
        "other_table",
        "{place}: left out rows {first} to {last} (another table, with {headers:4}).",
        place=sheet.place,
        first=sheet.row_label(header_row),
        last=sheet.row_label(end - 1),
        headers=[f"'{text[:40]}'" for text in sheet.texts(header_row) if text],
    )
