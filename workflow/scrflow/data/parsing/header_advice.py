"""For headers that are not recognised: the lines of YAML that would name them."""

import json
from collections.abc import Sequence
from difflib import SequenceMatcher

from scrflow.core.errors import listing
from scrflow.core.naming import fold
from scrflow.core.resources import read_resource
from scrflow.data.formats.grid import cell_text, column_letter
from scrflow.data.parsing.numbers import is_number
from scrflow.data.parsing.periods import YEARS, read_period
from scrflow.data.parsing.typed_table import Table

# Enough rows to tell what a column holds.
SAMPLE_ROWS = 30
# From this likeness (an assumed threshold) a header is proposed whatever its place.
ALIKE = 0.75
PERIODS = ("period", "year", "origin")
TEXTS = "entity line segment measure name kind class policy code start_date settlement_date".split()
PLACEHOLDER = "<its header>"


def columns_advice(table: Table, needed: Sequence[str], optional: Sequence[str] = ()) -> str:
    """What was recognised, and a proposal for the rest. `optional` names need a fitting column."""
    unknown = [f"'{table.header(c)[:40]}' ({column_letter(c)})" for c in table.other_columns]
    proposed = _proposal(table, [n for n in (*needed, *optional) if n not in table.columns])
    missing = {name: PLACEHOLDER for name in needed if name not in table.columns}
    options = table.options
    named = {n: h for n, h in options.columns.items() if n in table.columns} | missing | proposed
    keys = options.key.split(".")
    lines = [f"{'  ' * depth}{key}:" for depth, key in enumerate(keys)]
    indent = "  " * len(keys)
    if options.path:
        lines.append(f"{indent}path: {_quoted(options.path)}")
    lines.append(f"{indent}columns:")
    lines += [f"{indent}  {name}: {_quoted(header)}" for name, header in named.items()]
    advice = (
        f"Recognised: {listing(table.columns) or 'nothing'}. Not recognised: "
        f"{listing(unknown, 20) or 'nothing'}. Name the columns with `{options.key}.columns`. "
        "These lines for the study are a guess, so check each:"
    )
    return "\n".join([advice, *lines])


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _proposal(table: Table, names: Sequence[str]) -> dict[str, str]:
    """Among the columns with the right content: by likeness of the header, then from the left."""
    contents = {column: _content(table, column) for column in table.other_columns}
    pairs = []
    for order, name in enumerate(names):
        wanted = "periods" if name in PERIODS else "texts" if name in TEXTS else "numbers"
        for column, content in contents.items():
            if content == wanted:
                likeness = _likeness(table.header(column), name)
                pairs.append((-likeness if likeness >= ALIKE else 0, order, column, name))
    chosen: dict[str, int] = {}
    for *_, column, name in sorted(pairs):
        if name not in chosen and column not in chosen.values():
            chosen[name] = column
    return {name: table.header(chosen[name]) for name in names if name in chosen}


def _content(table: Table, column: int) -> str:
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
