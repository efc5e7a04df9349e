"""The setting `where`: only the rows with given values in given columns."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.data.formats.grid import refuse_error_value
from scrflow.data.parsing.typed_table import Table


def keep_chosen_rows(tables: Sequence[Table]) -> None:
    """Of the tables of one file. Another file may hold a value that this one lacks."""
    first = tables[0]
    key, file = f"{first.options.key}.where", first.sheet.file
    before = [len(table.rows) for table in tables]
    for name, values in first.options.where.items():
        columns = [(table, c) for table in tables if (c := _column(table, name)) is not None]
        if not columns:
            headers = [*filter(None, first.sheet.texts(first.header_row)), *first.columns]
            raise ScrflowError(
                f"{first.sheet.place} has no column '{name}', which `{key}` names. "
                f"{suggestion(name, headers)}"
            )
        present = {table.sheet.text(row, column) for table, column in columns for row in table.rows}
        chosen = set()
        for value in values:
            spellings = {text for text in present if _alike(text, value)}
            chosen |= spellings
            if present and not spellings:
                first.notices.append(
                    warning(
                        "where_value_not_found",
                        "{file} has no row whose '{column}' is '{value}', as `{key}` asks. {hint}",
                        file=file,
                        column=name,
                        value=value,
                        key=key,
                        hint=suggestion(value, sorted(present)),
                    )
                )
        for table, column in columns:
            for position, row in enumerate(table.rows):
                refuse_error_value(table.sheet.text(row, column), table.place(column, position))
            table.notices += _unlabelled_rows(table, column, chosen, key)
            table.rows = [row for row in table.rows if table.sheet.text(row, column) in chosen]
        for table in tables:
            if _column(table, name) is None:
                table.notices.append(
                    warning(
                        "where_column_missing",
                        "{place} has no column '{column}', so that condition of `{key}` is not "
                        "applied to it.",
                        place=table.sheet.place,
                        column=name,
                        key=key,
                    )
                )
    for table, count in zip(tables, before, strict=True):
        if len(table.rows) < count:
            table.notices.append(
                note(
                    "rows_chosen",
                    "{place}: `{key}` keeps {kept} of {count} records.",
                    place=table.sheet.place,
                    key=key,
                    kept=len(table.rows),
                    count=count,
                )
            )


def _unlabelled_rows(
    table: Table, column: int, chosen: Collection[str], key: str
) -> Iterator[Notice]:
    """A label that is written once may be meant for the rows under it."""
    sheet, above, rows = table.sheet, "", []
    for row in table.rows:
        text = sheet.text(row, column)
        above = text or above
        if not text and above in chosen and "" not in chosen:
            rows.append(sheet.row_label(row))
    if rows:
        yield warning(
            "where_empty_cells",
            "{place}: `{key}` leaves out row {rows}, where '{column}' is empty. If the value above "
            "is meant, write it in every row.",
            place=sheet.place,
            key=key,
            rows=dict.fromkeys(rows),
            column=table.header(column),
        )


def require_chosen_rows(notices: Iterable[Notice], any_rows: bool) -> None:
    """Once all files are read: if they gave nothing, a value that was not found is the cause."""
    causes = [notice.text for notice in notices if notice.kind == "where_value_not_found"]
    if causes and not any_rows:
        raise ScrflowError(causes[0])


def _column(table: Table, name: str) -> int | None:
    headers = table.sheet.texts(table.header_row)
    if name in headers:
        return headers.index(name)
    alike = (column for column, header in enumerate(headers) if header and _alike(header, name))
    return next(alike, table.columns.get(name))


def _alike(text: str, other: str) -> bool:
    """But for case and accents. Signs count, since 'A+' is not 'A-'."""

    def signs(written: str) -> list[str]:
        return [sign for sign in written if not sign.isalnum()]

    return fold(text) == fold(other) and signs(text) == signs(other)
