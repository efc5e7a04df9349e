"""A table's columns with the fault of each bad cell kept aside, for readers whose study may not
ask for its row."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import reason_of
from scrflow.data.formats.grid import ERROR_VALUE, cell_text
from scrflow.data.parsing.numbers import (
    NumberColumn,
    Numbers,
    parse_numbers,
    read_number,
    refuse_as_number,
)
from scrflow.data.parsing.periods import read_period
from scrflow.data.parsing.typed_table import Table

# The message for each position in a table's rows that has a fault.
Faults = dict[int, str]


def names_of(table: Table, name: str, faults: Faults) -> list[str]:
    """Empty for a faulty cell."""
    texts = [cell_text(cell) for cell in table.cells(table.columns[name])]
    bad = {text for text in set(texts) if not text or ERROR_VALUE.fullmatch(text)}
    for position, text in enumerate(texts):
        if text in bad:
            faults[position] = _refusal(partial(_only(table, [position]).texts, name))
    return ["" if text in bad else text for text in texts]


def periods_of(table: Table, faults: Faults) -> list[str]:
    """Empty for a faulty cell."""
    cells = table.period_cells()[1]
    sound = []
    for position, cell in enumerate(cells):
        if read_period(cell):
            sound.append(position)
        else:
            faults[position] = _refusal(_only(table, [position]).periods)
    periods = dict(zip(sound, map(str, _only(table, sound).periods()), strict=True))
    return [periods.get(position, "") for position in range(len(cells))]


def numbers_of(
    table: Table, columns: Sequence[int]
) -> tuple[dict[int, Numbers], dict[int, Faults]]:
    """By column. A cell that is no number counts as empty."""
    faults: dict[int, Faults] = {column: {} for column in columns}
    try:
        return table.numbers(columns), faults
    except ScrflowError:
        sound = [_without_faults(table, column, faults[column]) for column in columns]
    numbers = parse_numbers(sound, table.options.decimal, table.options.key)
    return dict(zip(columns, numbers, strict=True)), faults


def _without_faults(table: Table, column: int, faults: Faults) -> NumberColumn:
    cells, place = table.cells(column), partial(table.place, column)
    for position, cell in enumerate(cells):
        if (reading := read_number(cell)) and not reading.values:
            faults[position] = _refusal(partial(refuse_as_number, cell, place(position)))
            cells[position] = ""
    return NumberColumn(cells, place)


def _only(table: Table, positions: Sequence[int]) -> Table:
    return replace(table, rows=[table.rows[position] for position in positions])


def _refusal(read: Callable[[], object]) -> str:
    try:
        read()
    except ScrflowError as error:
        return reason_of(error)
    raise AssertionError("the cell was expected to be refused")
