"""Numbers as people write them. The decimal mark is settled by a whole column, never guessed."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NoReturn, cast

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase
from scrflow.data.formats.grid import Cell, cell_text, refuse_error_value

MARK_NAMES = {".": "point", ",": "comma"}
# In published accounts, the first marks mean that there is none; the others, that it is not known.
NIL = {"", "-", "--", "–", "—"}
UNKNOWN = {".", "..", "...", ":", "n/a", "na", "nan", "null", "n.d.", "n.d", "n/d"}
CURRENCY_CODES = re.compile(r"(?<![a-z])(tl|try|ytl|eur|euros?|usd|us(?=\$)|gbp|chf|crc)(?![a-z])")
SAME_CURRENCY = {"tl": "₺", "try": "₺", "ytl": "₺", "eur": "€", "euro": "€", "euros": "€"}
SAME_CURRENCY |= {"usd": "$", "us": "$", "gbp": "£", "crc": "₡"}
PLAIN = re.compile(r"-?[0-9]{1,30}(\.(?:[0-9]{1,2}|[0-9]{4,}))?")


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<group>[{thousands} '’])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    return re.compile(
        rf"(?=[{decimal}]?[0-9])(?P<whole>{grouped}|[0-9]*)"
        rf"(?:[{decimal}](?P<fraction>[0-9]*))?(?P<exponent>e[+-]?[0-9]{{1,3}})?"
    )


GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


@dataclass(frozen=True, slots=True)
class Reading:
    """What a cell is worth under each decimal mark that can read it."""

    values: dict[str, float]
    percent: bool = False
    currency: str = ""


def is_unknown(cell: Cell) -> bool:
    return isinstance(cell, str) and cell_text(cell).lower() in UNKNOWN


def is_number(cell: Cell) -> bool:
    reading = read_number(cell)
    return bool(reading and reading.values)


def read_number(cell: Cell) -> Reading | None:
    """None for an empty cell; a reading without values for one that is no number."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Reading(dict.fromkeys(GRAMMARS, float(cell)))
    text = cell_text(cell).lower()
    if text in NIL or text in UNKNOWN:
        return None
    if not isinstance(cell, str):
        return Reading({})
    currencies = {SAME_CURRENCY.get(code, code) for code in CURRENCY_CODES.findall(text)}
    currencies |= {sign for sign in text if unicodedata.category(sign) == "Sc"}
    text = "".join(sign for sign in CURRENCY_CODES.sub("", text) if sign not in currencies)
    percent = text.count("%") == 1
    text = re.sub("[−–]", "-", text.replace("%", "", 1)).removeprefix("'").strip()
    negative = re.fullmatch(r"\((.*)\)|-(.*)|(.*)-", text)
    digits = "".join(negative.groups("")) if negative else text.removeprefix("+")
    values = {}
    for mark, grammar in GRAMMARS.items():
        if match := grammar.fullmatch(digits.strip()):
            whole = re.sub(r"\D", "", match["whole"])
            shift = int((match["exponent"] or "e0")[1:]) - (2 if percent else 0)
            value = float(f"{whole or 0}.{match['fraction'] or 0}e{shift}")
            if math.isfinite(value):
                values[mark] = -value if negative else value
    return Reading(values, percent, "".join(sorted(currencies)))


@dataclass(frozen=True)
class NumberColumn:
    """Cells that are written alike. `place` names the cell at a position."""

    cells: Sequence[Cell]
    place: Callable[[int], str]


@dataclass(frozen=True)
class Numbers:
    values: list[float | None]
    percent: list[bool]


def parse_numbers(
    columns: Sequence[NumberColumn], decimal: str | None, key: str = "data"
) -> list[Numbers]:
    """A column that cannot settle its decimal mark takes the one that its neighbours agree on."""
    stated = {name: mark for mark, name in MARK_NAMES.items()}.get(decimal or "")
    readings: list[list[Reading | None]] = []
    marks = []
    for column in columns:
        # Columns of plain numbers, which large files have, need no reading of each cell.
        if stated != "," and all(map(_is_plain, column.cells)):
            has_point = any(isinstance(cell, str) and "." in cell for cell in column.cells)
            readings.append([])
            marks.append("." if has_point else None)
        else:
            readings.append(list(map(read_number, column.cells)))
            marks.append(_settle(column, readings[-1], stated, key))
    settled = {mark for mark in marks if mark}
    shared = stated or (settled.pop() if len(settled) == 1 else None)
    return [
        _numbers(column, column_readings, mark or shared, key)
        for column, column_readings, mark in zip(columns, readings, marks, strict=True)
    ]


def _numbers(
    column: NumberColumn, readings: list[Reading | None], mark: str | None, key: str
) -> Numbers:
    """A column without readings is plain."""
    if not readings:
        return Numbers([float(cast(str, c)) for c in column.cells], [False] * len(column.cells))
    values = [
        _value(column, position, reading, mark, key) for position, reading in enumerate(readings)
    ]
    return Numbers(values, [bool(reading and reading.percent) for reading in readings])


def refuse_as_number(cell: Cell, place: str) -> NoReturn:
    text = cell_text(cell)
    refuse_error_value(text, place)
    raise ScrflowError(
        phrase(
            "{place}: '{text}' is not a number. Put the figure alone there.",
            place=place,
            text=text[:60],
        )
    )


def _is_plain(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(PLAIN.fullmatch(cell)))


def _settle(
    column: NumberColumn, readings: list[Reading | None], stated: str | None, key: str
) -> str | None:
    """The decimal mark that the column's own cells prove, if any does."""

    def quoted(position: int) -> str:
        return f"{column.place(position)}: '{cell_text(column.cells[position])[:60]}'"

    marks: dict[str, int] = {}
    currencies: dict[str, int] = {}
    for position, reading in enumerate(readings):
        if reading is None:
            continue
        if not reading.values:
            refuse_as_number(column.cells[position], column.place(position))
        if stated and stated not in reading.values:
            raise ScrflowError(
                f"{quoted(position)} is not a number with a decimal {MARK_NAMES[stated]}. "
                f"Correct it, or `{key}.decimal`."
            )
        if len(reading.values) == 1:
            (mark,) = reading.values
            marks.setdefault(mark, position)
        if reading.currency:
            currencies.setdefault(reading.currency, position)
    for found, what in ((marks, "decimal marks"), (currencies, "currencies")):
        if len(found) > 1:
            first, second, *_ = found.values()
            raise ScrflowError(
                f"{quoted(second)} and {quoted(first)} have different {what}. "
                "Write the whole column one way."
            )
    return min(marks, default=None)


def _value(
    column: NumberColumn, position: int, reading: Reading | None, mark: str | None, key: str
) -> float | None:
    if reading is None:
        return None
    if mark is None and reading.values["."] != reading.values[","]:
        raise ScrflowError(
            f"{column.place(position)}: '{cell_text(column.cells[position])}' can be "
            f"{reading.values['.']:g} or {reading.values[',']:g}, and no other figure settles it. "
            f"Set `{key}.decimal` to `point` or `comma`."
        )
    return reading.values[mark or "."]
