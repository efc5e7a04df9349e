"""For headers that are not recognised: the lines of YAML that would name them."""

import json
from collections.abc import Collection, Mapping, Sequence
from difflib import SequenceMatcher

from scrflow.core.errors import listing
from scrflow.core.naming import fold
from scrflow.core.resources import read_resource
from scrflow.data.formats.grid import cell_text, column_letter
from scrflow.data.parsing.header_units import stated
from scrflow.data.parsing.numbers import is_number
from scrflow.data.parsing.periods import YEARS, read_period
from scrflow.data.parsing.typed_table import Table, TableOptions

# Enough rows to tell what a column holds.
SAMPLE_ROWS = 30
# From this likeness (an assumed threshold) a header is proposed whatever its place.
ALIKE = 0.75
PERIODS = ("period", "year", "origin")
TEXTS = "entity line segment measure name kind class policy code start_date settlement_date".split()
SHARES = ("rate", "short_rate")
PLACEHOLDER = "<its header>"


def columns_advice(table: Table, needed: Sequence[str], optional: Sequence[str] = ()) -> str:
    """What was recognised, and a proposal for the rest. `optional` names need a fitting column."""
    unknown = [f"'{table.header(c)[:40]}' ({column_letter(c)})" for c in table.other_columns]
    contents = {table.header(column): _content(table, column) for column in table.other_columns}
    return (
        f"Recognised: {listing(table.columns) or 'nothing'}. Not recognised: "
        f"{listing(unknown, 20) or 'nothing'}. "
        + proposal(table.options, table.columns, contents, needed, optional)
    )


def proposal(
    options: TableOptions,
    found: Collection[str],
    contents: Mapping[str, str],
    needed: Sequence[str],
    optional: Sequence[str] = (),
) -> str:
    """`contents` says of each unknown header whether it has periods, texts, numbers or shares."""
    named = {name: header for name, header in options.columns.items() if name in found}
    named |= {name: PLACEHOLDER for name in needed if name not in found}
    named |= _guesses([n for n in dict.fromkeys([*needed, *optional]) if n not in found], contents)
    keys = options.key.split(".")
    lines = [f"{'  ' * depth}{key}:" for depth, key in enumerate(keys)]
    indent = "  " * len(keys)
    if options.path:
        lines.append(f"{indent}path: {_quoted(options.path)}")
    lines.append(f"{indent}columns:")
    lines += [f"{indent}  {name}: {_quoted(header)}" for name, header in named.items()]
    advice = f"Name them with `{options.key}.columns`. This is a guess, so check each line:"
    return "\n".join([advice, *lines])


def has_column_of_periods(table: Table) -> bool:
    """Under a header that is not recognised."""
    return any(_content(table, column) == "periods" for column in table.other_columns)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _guesses(names: Sequence[str], contents: Mapping[str, str]) -> dict[str, str]:
    """Among the headers with the right content: by their likeness, then from the left."""
    pairs = []
    for order, name in enumerate(names):
        wanted = "periods" if name in PERIODS else "texts" if name in TEXTS else "numbers"
        for position, (header, content) in enumerate(contents.items()):
            if content == wanted or (content == "shares" and name in SHARES):
                likeness = _likeness(header, name)
                pairs.append((-likeness if likeness >= ALIKE else 0, order, position, name, header))
    chosen: dict[str, str] = {}
    for *_, name, header in sorted(pairs):
        if name not in chosen and header not in chosen.values():
            chosen[name] = header
    return chosen


def _content(table: Table, column: int) -> str:
    if stated(table.unit(column), "share"):
        return "shares"
    cells = [table.sheet.cell(row, column) for row in table.rows[:SAMPLE_ROWS]]
    kinds = []
    for cell in filter(cell_text, cells):
        # Amounts can look like day numbers or months, so only years count among numbers.
        if not is_number(cell):
            kinds.append("periods" if read_period(cell) else "texts")
        else:
            text = cell_text(cell)
            kinds.append("periods" if text.isdecimal() and int(text) in YEARS else "numbers")
    return max(kinds, key=kinds.count, default="")


def _likeness(header: str, name: str) -> float:
    entry = read_resource("vocabulary/headers.yaml").get(name, {})
    spellings = [name, *(spelling for listed in entry.values() for spelling in listed)]
    return max(SequenceMatcher(None, fold(header), fold(each)).ratio() for each in spellings)
