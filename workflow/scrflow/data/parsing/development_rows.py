"""A triangle's rows in a panel, where they would pass for duplicates to be added up."""

from scrflow.core.errors import ScrflowError
from scrflow.data.parsing.headers import recognise
from scrflow.data.parsing.table import PERIOD_COLUMNS, Table
from scrflow.data.parsing.triangle_axes import read_age

KEY_COLUMNS = ("entity", "line", "measure", *PERIOD_COLUMNS)


def refuse_development_rows(table: Table) -> None:
    """Refuse rows of one period that differ in a column such as 'development lag'."""
    sheet = table.sheet
    keys = [column for name, column in table.columns.items() if name in KEY_COLUMNS]
    lags = [c for c in table.other_columns if recognise(table.header(c), ["development"], {})]
    # The lag, rather than the calendar year that may stand beside it.
    lags.sort(key=lambda column: read_age(_first_stage(table, column)) or 0)
    for column in lags:
        seen: dict[tuple[str, ...], str] = {}
        for position, row in enumerate(table.rows):
            lag = sheet.text(row, column)
            if seen.setdefault(tuple(sheet.text(row, key) for key in keys), lag) != lag:
                first = _first_stage(table, column)
                raise ScrflowError(
                    f"{table.place(column, position)}: the period has a row for each stage of "
                    "development, and such rows must not be added up. Choose one stage, such as "
                    f"the first with `data.where: {{{table.header(column)}: {first}}}`."
                )


def _first_stage(table: Table, column: int) -> str:
    stages = sorted({table.sheet.text(row, column) for row in table.rows} - {""})
    return min(stages, key=lambda stage: read_age(stage) or 0, default="")
