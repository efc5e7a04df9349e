"""Find the triangles of a file, which may stand under one another, and what their titles say."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import BRACKETS, fold
from scrflow.core.resources import read_resource
from scrflow.core.segments import recognise_segment
from scrflow.data.formats.grid import Cell, Sheet
from scrflow.data.parsing.headers import recognise
from scrflow.data.parsing.numbers import is_number
from scrflow.data.parsing.records import is_loose
from scrflow.data.parsing.table import (
    Table,
    TableOptions,
    find_table,
    finish_tables,
    open_sheets,
    read_tables,
    shown_sheets,
)
from scrflow.data.parsing.triangle_axes import (
    SPAN,
    is_development,
    is_origin,
    is_valuation,
    read_age,
)

EXPECTED = "origin (the accident year), and either development and paid or a column for each age"
UNNAMED_SHEET = re.compile(r"(sheet|hoja|sayfa|data|datos|veri) ?\d*")
# Fewer numbers in a row are not enough to take it for a header without a name in its corner.
FEWEST_AGES = 3


@dataclass(frozen=True)
class Block:
    """One table, with what the labels around it say: its line, if any does, and its figure."""

    table: Table
    line: str
    figure: str | None


def label_kinds(text: str) -> list[str]:
    """The entries of `vocabulary/triangles.yaml` of which the text has a word."""
    words = f" {fold(text)} "
    return [
        kind
        for kind, spellings in read_resource("vocabulary/triangles.yaml").items()
        if any(f" {fold(spelling)} " in words for spelling in spellings)
    ]


def figure_of(text: str) -> str | None:
    """`paid`, `incurred`, `premium` or `other`, if a label says which."""
    # Brackets hold asides such as '(excluding reserves)', unless they are all that tells.
    for part in (BRACKETS.sub(" ", text), text):
        kinds = label_kinds(part)
        named = [kind for kind in ("paid", "incurred") if kind in kinds]
        if "other" in kinds:
            return "other"
        if named:
            return named[0] if len(named) == 1 else None
        if "reserves" in kinds or "premium" in kinds:
            return "other" if "reserves" in kinds else "premium"
    return None


def is_long(table: Table) -> bool:
    """Whether each cell of the triangle has a row of its own."""
    names = table.columns.keys()
    return bool(names & {"development", "valuation"} and names & {"paid", "incurred"})


def has_unnamed_figure(table: Table) -> bool:
    """Whether the amounts stand under a header such as `value`, which can be any figure."""
    if "paid" not in table.columns:
        return False
    return is_loose(table, "paid") and not figure_of(table.header(table.columns["paid"]))


def _line_of(label: str) -> str:
    """'Fire - paid claims' is of the line 'Fire', and 'paid_2024' of none."""
    if UNNAMED_SHEET.fullmatch(fold(label)):
        return ""
    if recognise_segment(label) or not set(label_kinds(label)) - {"filler"}:
        return label
    if bracketed := list(filter(recognise_segment, BRACKETS.findall(label))):
        label = f"{BRACKETS.sub(' ', label)} {bracketed[0]}"
    words = re.split(r"[\s_:,/–-]+", BRACKETS.sub(" ", label))
    return " ".join(w for w in words if fold(w) and not w.isdigit() and not label_kinds(w))


def find_blocks(path: Path, names: Collection[str], options: TableOptions) -> list[Block]:
    sheets, blocks = open_sheets(path, names, options), []
    for sheet in shown_sheets(sheets, options):
        tables = list(_tables(sheet, names, options))
        for table in tables:
            block = _labelled(table, path.stem, stacked=len(tables) > 1)
            # Under a triangle, an untitled table of '12-24', '24-36' holds its link ratios.
            if _has_spans(table) and not _has_spans(tables[0]) and not table.title:
                block = replace(block, figure="other")
            blocks.append(block)
    if not blocks:
        # The common reader says which header is wrong.
        table, *_ = read_tables(path, names, _has_origin, EXPECTED, options)
        raise ScrflowError(
            f"{table.header_place(table.columns['origin'])}: no row has a year of origin. Write "
            f"years or dates there, or name another column with `{options.key}.columns`."
        )
    finish_tables([block.table for block in blocks], sheets)
    return blocks


def _has_spans(table: Table) -> bool:
    ages = [age for age in map(table.header, table.other_columns) if is_development(age)]
    return bool(ages) and all(SPAN.search(age) and not is_valuation(age) for age in ages)


def _has_origin(found: Collection[str]) -> bool:
    return "origin" in found


def _tables(sheet: Sheet, names: Collection[str], options: TableOptions) -> Iterator[Table]:
    """Each as a sheet of its own, from its title to the next one's."""

    @cache
    def names_origin(text: str) -> bool:
        return not text[:1].isdigit() and recognise(text, names, options.columns) == "origin"

    texts = {row: cells for row in range(len(sheet.rows)) if any(cells := sheet.texts(row))}
    rows, headers = list(sheet.rows), []
    for row, below in pairwise(texts):
        if sum(map(bool, texts[row])) > 1 and any(map(names_origin, texts[row])):
            headers.append(row)
        elif (corner := _corner(texts[row], texts[below])) is not None:
            headers.append(row)
            rows[row] = list(rows[row])
            rows[row][corner] = options.columns.get("origin") or f"origin ({texts[row][corner]})"
    starts = [0]
    for above, header in pairwise(headers):
        filled = [row for row in range(above, header) if sum(map(bool, texts.get(row, ()))) > 1]
        data = [row for row in filled[1:] if any(map(is_origin, texts[row]))]
        # A header without rows is a line of the next one's title.
        starts.append(data[-1] + 1 if data else starts[-1])
    for header, start, end in zip(headers, starts, [*starts[1:], len(rows)], strict=False):
        if end <= header:
            continue
        # Above the header only titles are kept: no earlier header, and no row of factors.
        title: list[list[Cell]] = []
        for row in range(start, header):
            cells = [text for text in texts.get(row, ()) if text]
            is_title = not any(map(names_origin, cells)) and not any(map(is_number, cells))
            title.append([" ".join(cells)] if is_title else [])
        labels = [sheet.row_label(row) for row in range(start, end)]
        part = replace(sheet, rows=[*title, *rows[header:end]], row_labels=labels)
        table = find_table(part, names, _has_origin, options)
        if table and any(is_origin(part.text(row, table.columns["origin"])) for row in table.rows):
            yield table


def _corner(cells: list[str], below: list[str]) -> int | None:
    """The column of origins in a header of ages that does not name it, as R and pandas write."""
    first = next((column for column, text in enumerate(cells) if text and is_development(text)), 0)
    if not first or len(below) < first or not is_origin(below[first - 1]):
        return None
    ages = [text for text in cells[first:] if text and is_development(text)]
    # A row of factors or totals has a label and numbers too, but they do not rise evenly.
    if len(ages) < FEWEST_AGES or is_number(cells[first - 1]):
        return None
    numbers = [read_age(text) or 0.0 for text in ages[:FEWEST_AGES]]
    even = numbers[2] - numbers[1] == numbers[1] - numbers[0] > 0
    dates = all(is_valuation(text) and not is_number(text) for text in ages)
    return first - 1 if even or dates else None


def _labelled(table: Table, stem: str, stacked: bool) -> Block:
    """The nearest label counts. A title names the line only if it is a segment's, or must."""
    titles = table.title[::-1]
    corner = table.header(table.columns["origin"])
    outer = [table.sheet.name, stem]
    figure = next(filter(None, map(figure_of, [corner, *titles, *outer])), None)
    # Headers that name their figures, or a column that does, say more than any title.
    if "measure" in table.columns or (is_long(table) and not has_unnamed_figure(table)):
        figure = None
    in_titles = [line for line in map(_line_of, titles) if line]
    in_outer = [line for line in map(_line_of, outer) if line]
    known = list(filter(recognise_segment, in_titles))
    if stacked:
        in_titles = [line for line in in_titles if label_kinds(line) != ["filler"]]
        lines = [*known, *in_titles, *in_outer]
    else:
        lines = [*in_outer, *known]
    return Block(table, lines[0] if lines else "", figure)
