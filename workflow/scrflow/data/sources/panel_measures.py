"""Tables with a row for each figure: which figure each row holds."""

from scrflow.core.notices import note
from scrflow.core.phrases import Phrase
from scrflow.data.formats.grid import ERROR_VALUE, cell_text, refuse_error_value
from scrflow.data.parsing.header_units import stated, unit_text
from scrflow.data.parsing.headers import LOOSE, match_rank, recognise
from scrflow.data.parsing.typed_table import Table
from scrflow.data.sources.extract import LOSS_RATIO
from scrflow.data.sources.panel_columns import FIGURES, KEY_COLUMNS


def measure_labels(table: Table) -> dict[str, str | None]:
    """Each text in the column of measures, with the figure that it names."""
    texts = dict.fromkeys(table.sheet.text(row, table.columns["measure"]) for row in table.rows)
    return {text: recognise(text, FIGURES, table.options.columns) for text in texts}


def row_measures(table: Table) -> list[str]:
    """The figure of each row. Rows of no known figure, or of a lesser one, are set aside."""
    sheet, column, place = table.sheet, table.columns["measure"], table.sheet.place
    labels = measure_labels(table)
    for position, row in enumerate(table.rows):
        if ERROR_VALUE.fullmatch(label := sheet.text(row, column)):
            refuse_error_value(label, table.place(column, position))
    for label, figure in labels.items():
        if figure not in (None, LOSS_RATIO) and stated(unit_text(label), "share"):
            # 'Claims (%)' is no amount.
            labels[label] = None

    def measure(row: int) -> str | None:
        return labels[sheet.text(row, column)]

    # A block of an unknown figure is labelled by a phrase, which `Sheet.text` would make plain.
    phrases = {cell_text(cell): cell for cell in table.cells(column) if isinstance(cell, Phrase)}
    if rows := table.set_aside(lambda row: not measure(row)):
        table.notices.append(
            note(
                "unknown_figures",
                "{place}: left out row {rows} (not a known figure: {names}).",
                place=place,
                rows=rows,
                names=sorted(
                    phrases.get(label, label) for label, figure in labels.items() if not figure
                ),
            )
        )
    if {"incurred_losses", LOSS_RATIO} <= set(labels.values()):
        rows = table.set_aside(lambda row: measure(row) == LOSS_RATIO)
        table.notices.append(
            note(
                "ratios_beside_amounts",
                "{place}: left out row {rows} (a ratio beside its amounts).",
                place=place,
                rows=rows,
            )
        )
    _set_aside_loose_rows(table, labels)
    return [measure(row) or "" for row in table.rows]


def _set_aside_loose_rows(table: Table, labels: dict[str, str | None]) -> None:
    """As among columns, 'Gross earned premium' gives way to 'Net earned premium' beside it."""
    sheet, column = table.sheet, table.columns["measure"]
    loose = {
        label
        for label, name in labels.items()
        if name and match_rank(label, name) == LOOSE and name not in table.options.columns
    }
    if not loose:
        return
    scope = [c for name, c in table.columns.items() if name in KEY_COLUMNS and name != "measure"]

    def key(row: int) -> tuple[str | None, ...]:
        return labels[sheet.text(row, column)], *(sheet.text(row, c) for c in scope)

    precise = {key(row) for row in table.rows if sheet.text(row, column) not in loose}
    if rows := table.set_aside(
        lambda row: sheet.text(row, column) in loose and key(row) in precise
    ):
        table.notices.append(
            note(
                "loose_rows",
                "{place}: left out row {rows} (another row names the figure more precisely).",
                place=sheet.place,
                rows=rows,
            )
        )
