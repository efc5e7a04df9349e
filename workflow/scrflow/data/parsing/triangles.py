"""Cumulative paid triangles: a row for each cell, or shaped as actuaries keep them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import BRACKETS
from scrflow.core.notices import Notice, warning
from scrflow.data.parsing.headers import is_total
from scrflow.data.parsing.numbers import read_number
from scrflow.data.parsing.table import Table, TableOptions, read_tables, table_read
from scrflow.data.parsing.table_settings import TableFile

NAMES = ("entity", "segment", "origin", "development", "paid")


@dataclass(frozen=True)
class Triangle:
    """`paid[i, j]` is for the year `first_origin + i` after j years; the future is not a number."""

    entity: str
    name: str
    first_origin: int
    paid: np.ndarray


@dataclass(frozen=True)
class _Cell:
    origin: int
    development: float
    paid: float
    place: str


def read_triangles(settings: TableFile, notices: list[Notice]) -> list[Triangle]:
    """Each is named by its `segment` column, else by its sheet."""
    expected = (
        "origin (the accident year), and either development and paid or a column for each age"
    )
    path = Path(settings.path).expanduser()
    options = TableOptions.of(settings, precise_only=["entity"])
    cells: dict[tuple[str, str], list[_Cell]] = defaultdict(list)
    for table in read_tables(path, NAMES, lambda found: "origin" in found, expected, options):
        for entity, name, cell in _cells(table):
            cells[entity, name].append(cell)
        notices += [*table.notices, table_read(table)]
    if not cells:
        raise ScrflowError(f"{path} has no payments. Expected {expected}.")
    return [_assemble(entity, name, cells[entity, name], notices) for entity, name in sorted(cells)]


def _cells(table: Table) -> Iterator[tuple[str, str, _Cell]]:
    columns = table.columns

    def is_total_row(row: int) -> bool:
        origin = table.sheet.text(row, columns["origin"])
        return is_total(origin) if origin else any(map(is_total, table.sheet.texts(row)))

    table.set_aside_totals(is_total_row)
    count = len(table.rows)
    entities = table.texts("entity") if "entity" in columns else [""] * count
    sheet_name = table.sheet.name or Path(table.sheet.file).stem
    names = table.texts("segment") if "segment" in columns else [sheet_name] * count
    long = "development" in columns and "paid" in columns
    ages = {c: _age(table.header(c)) for c in table.other_columns}
    amounts = [columns["paid"]] if long else [column for column, age in ages.items() if age]
    keys = [columns["origin"], *([columns["development"]] if long else [])]
    if not long:
        _warn_of_unread_columns(table, {*columns.values(), *amounts})
    numbers = table.numbers(keys) | table.numbers(amounts)
    for position in range(count):
        stamps = [numbers[column].values[position] for column in keys]
        for column, stamp in zip(keys, stamps, strict=True):
            if stamp is None or stamp % 1:
                raise ScrflowError(f"{table.place(column, position)}: a whole number is expected.")
        for column in amounts:
            if (paid := numbers[column].values[position]) is not None:
                age = (stamps[1] or 0.0) if long else float(ages[column])
                cell = _Cell(int(stamps[0] or 0), age, paid, table.place(column, position))
                yield entities[position], names[position], cell


def _age(header: str) -> str:
    """The number in 'Year 2' or '2.0', and the end of a span such as '12-24'."""
    plain = read_number(header)
    if plain and plain.values:
        return str(min(map(abs, plain.values.values())))
    numbers = re.findall(r"[0-9]+", BRACKETS.sub(" ", header))
    is_span = len(numbers) == 2 and re.search(r"[0-9] ?[-–] ?[0-9]", header)
    return numbers[-1] if len(numbers) == 1 or is_span else ""


def _warn_of_unread_columns(table: Table, read: set[int]) -> None:
    """Without its first or last age a triangle still looks whole."""
    width = max((len(table.sheet.rows[row]) for row in table.rows), default=0)
    for column in sorted(set(range(width)) - read):
        readings = map(read_number, table.cells(column))
        if any(reading and reading.values for reading in readings):
            table.notices.append(
                warning(
                    "column_without_age",
                    "{place}: the column is not used, since its header is no age. If it holds "
                    "payments, write the age there.",
                    place=table.header_place(column),
                )
            )


def _assemble(entity: str, name: str, cells: list[_Cell], notices: list[Notice]) -> Triangle:
    label = f"The triangle '{name}'"
    # Development is counted in calendar years, in months, or in years from 0 or from 1.
    by_calendar = all(cell.development >= cell.origin > 1900 for cell in cells)
    ages = [cell.development - cell.origin if by_calendar else cell.development for cell in cells]
    unit = 12 if min(ages) == 12 else 1
    first = min(cell.origin for cell in cells)
    steps = [(age - min(ages)) / unit for age in ages]
    origins = max(cell.origin for cell in cells) - first + 1
    if max(origins, *steps) > 200 or any(step % 1 for step in steps):
        raise ScrflowError(f"{label} ({cells[0].place}) needs yearly origins and development.")
    paid = np.full((origins, int(max(steps)) + 1), np.nan)
    for cell, step in zip(cells, map(int, steps), strict=True):
        row = cell.origin - first
        if row + step >= origins:
            if cell.paid == 0:
                continue
            raise ScrflowError(f"{cell.place}: this lies after the latest year. Remove it.")
        if not np.isnan(paid[row, step]) or cell.paid <= 0:
            problem = "is not positive" if cell.paid <= 0 else "is given twice"
            raise ScrflowError(f"{cell.place}: the cumulative payment {problem}. Correct it.")
        paid[row, step] = cell.paid
    paid = paid[:, :origins]
    past = np.add.outer(*map(np.arange, paid.shape)) < origins
    missing = np.argwhere(past & np.isnan(paid))
    if len(missing):
        holes = listing((f"{first + i} in development year {j + 1}" for i, j in missing), most=4)
        raise ScrflowError(f"{label} ({cells[0].place}) has holes: {holes}. Fill them.")
    if (np.diff(paid) < 0).sum() > past[:, 1:].sum() / 2:
        notices.append(
            warning(
                "triangle_falls",
                "The triangle '{line}' mostly falls with age. It must be cumulative: is it?",
                entity=entity or None,
                line=name,
            )
        )
    return Triangle(entity, name, first, paid)
