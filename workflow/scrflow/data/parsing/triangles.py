"""Triangles of paid and incurred claims, with earned premium, for any companies and lines.

The reader takes any history: holes, zeros, falling amounts, and development past the last year of
origin. What a method needs is for its caller to demand, as `triangle_checks.py` does.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.notices import Notice, note, warning
from scrflow.data.parsing.periods import YEARS, find_period
from scrflow.data.parsing.row_filter import require_chosen_rows
from scrflow.data.parsing.table import Table, TableOptions, require_chosen_columns, table_read
from scrflow.data.parsing.triangle import FIGURE_NAMES, CellKey, Triangle
from scrflow.data.parsing.triangle_axes import (
    MOST_YEARS,
    Origin,
    development_steps,
    is_valuation,
    read_origins,
    refuse_short_steps,
)
from scrflow.data.parsing.triangle_blocks import EXPECTED, Block, find_blocks
from scrflow.data.parsing.triangle_cells import FIGURES, LABELS, Amount, read_amounts
from scrflow.data.parsing.triangle_increments import added_up, doubt_falling
from scrflow.data.parsing.triangle_settings import TriangleFile


def read_triangles(
    settings: TriangleFile,
    notices: list[Notice],
    figures: Collection[str] = FIGURES,
) -> list[Triangle]:
    """Sorted by entity and line. Only `figures` are read."""
    key = settings.key
    cells = _read_cells(settings, figures, notices)
    if settings.segment and len(lines := {line for _, line in cells}) > 1:
        raise ScrflowError(
            f"`{key}.segment` names one triangle, and {settings.path} has "
            f"{listing(sorted(lines))}. Choose one with `{key}.where` or `{key}.sheet`, or leave "
            "the key out."
        )
    triangles = [
        _assemble(entity, settings.segment or line, found, settings, key, notices)
        for (entity, line), found in sorted(cells.items())
    ]
    if settings.cumulative is None:
        doubt_falling(triangles, key, notices)
    if (year := settings.valuation_year) is not None:
        triangles = [each.as_at(year) for each in triangles if each.first_origin <= year]
        if not triangles:
            raise ScrflowError(f"`{key}.valuation_year` is before every origin. Correct it.")
    notices += _what_was_read(triangles, settings.path)
    return triangles


def _read_cells(
    settings: TriangleFile, figures: Collection[str], notices: list[Notice]
) -> dict[tuple[str, str], dict[CellKey, Amount]]:
    options = TableOptions.of(settings, precise_only=["entity"])
    names = [*LABELS, *(name for name in FIGURES if name in figures or name in settings.columns)]
    blocks = [b for path in settings.paths for b in find_blocks(path, names, options)]
    tables = [block.table for block in blocks]
    require_chosen_columns(tables)
    require_chosen_rows([n for table in tables for n in table.notices], any(t.rows for t in tables))
    cells: dict[tuple[str, str], dict[CellKey, Amount]] = defaultdict(dict)
    for block in _with_payments(blocks, notices):
        table = block.table
        if block.figure not in (None, *figures):
            notices.append(
                note(
                    "other_triangle",
                    "{place}: the table is not used, since its title or name is not that of "
                    "payments.",
                    place=table.sheet.at(table.header_row),
                )
            )
            notices += table.notices
            continue
        for (entity, line), amounts in read_amounts(block, figures).items():
            found = cells[entity, line or Path(settings.path).stem]
            for cell, amount in _positioned(amounts, block):
                earlier = found.setdefault(cell, amount)
                if earlier is not amount:
                    _refuse_repeat(earlier, amount, settings.key)
        notices += [*table.notices, table_read(table)]
    if not cells:
        raise ScrflowError(
            f"{settings.path} has no payments. Expected {EXPECTED}, under no title or name that "
            "speaks of another figure, such as incurred claims."
        )
    return cells


def _with_payments(blocks: list[Block], notices: list[Notice]) -> list[Block]:
    """A name such as 'reserves.xlsx' rules a triangle out only where others hold the claims."""
    if any(block.figure in (None, "paid", "incurred") for block in blocks):
        return blocks
    notices.append(
        warning(
            "taken_as_paid",
            "{file} is read as payments, though a title or name speaks of another figure. If it "
            "holds payments, say so in a title above the header.",
            file=blocks[0].table.sheet.file,
        )
    )
    return [replace(block, figure="paid") for block in blocks]


def _positioned(amounts: Sequence[Amount], block: Block) -> Iterator[tuple[CellKey, Amount]]:
    table, options = block.table, block.table.options
    origins = read_origins({each.origin: each.place for each in reversed(amounts)}, options)
    claims = [each for each in amounts if each.figure != "premium"]
    unit = table.header(table.columns["development"]) if "development" in table.columns else ""
    pairs = {(origins[each.origin], each.development): each.place for each in claims}
    if any(origin.year not in YEARS and is_valuation(label) for origin, label in pairs):
        raise ScrflowError(
            f"{table.sheet.at(table.header_row)}: the years stand where development is expected, "
            "and the ages where origins are. Transpose the triangle, to a row for each origin."
        )
    table.notices += _valued_within_year(table, origins.values())
    steps = development_steps(pairs, unit, options)
    latest: dict[int, int] = {}
    for each in amounts:
        origin = origins[each.origin]
        step = 0 if each.figure == "premium" else steps[origin, each.development]
        if step < 0 and each.value:
            raise ScrflowError(
                f"{each.place}: this is valued before its year of origin, {origin.year}. Check "
                "the origin and the development."
            )
        if step >= 0:
            yield (each.figure, origin.year, step), each
        latest[origin.year] = max(step, latest.get(origin.year, 0))
    if not any(is_valuation(label) for _, label in pairs):
        refuse_short_steps(latest, table.sheet.at(table.header_row))


def _valued_within_year(table: Table, origins: Collection[Origin]) -> Iterator[Notice]:
    """Ages 1, 2, 3 do not show a valuation in mid-year, but a title may."""
    last = max(origins, key=lambda origin: origin.year)
    for title in table.title:
        dated = find_period(title)
        if dated and dated.year == last.year and dated.part < dated.per_year and not last.month:
            yield warning(
                "triangle_dated_within_year",
                "{place}: the title '{title}' dates the triangle within its last year, but every "
                "age is read as a whole year. Unless the financial year ends then, give the "
                "triangle as it stood at the end of each year.",
                place=table.sheet.place,
                title=title[:80],
            )


def _refuse_repeat(earlier: Amount, amount: Amount, key: str) -> None:
    if amount.figure != "premium":
        raise ScrflowError(
            f"{amount.place} has the same origin and age as {earlier.place}. Tell triangles apart "
            "by a column `segment` or `entity`, or by a title such as 'Fire', 'Incurred' or "
            f"'Factors' above each; or choose one with `{key}.where` or `{key}.sheet`. If it is "
            "the same triangle, give each cell once."
        )
    if amount.value != earlier.value:
        raise ScrflowError(
            f"{amount.place} and {earlier.place} give different premiums for {amount.origin}. "
            "Give each year of origin one premium."
        )


def _assemble(
    entity: str,
    line: str,
    cells: Mapping[CellKey, Amount],
    settings: TriangleFile,
    key: str,
    notices: list[Notice],
) -> Triangle:
    claims = {cell: each for cell, each in cells.items() if each.figure != "premium"}
    first_place = next(iter(cells.values())).place
    if not any(each.figure == "paid" for each in claims.values()):
        raise ScrflowError(
            f"{first_place}: '{line}' has no payments. Add them under the same name, or name "
            f"their column with `{key}.columns: {{paid: its header}}`."
        )
    # Spreadsheets fill the future with zeros, so it starts after the last amount that is not one.
    valued = [year + step for (_, year, step), each in claims.items() if each.value]
    latest = max(valued or [year for _, year, _ in claims])
    past = [(year, step) for _, year, step in claims if year + step <= latest]
    first, last = min(past)[0], max(past)[0]
    if latest - first > MOST_YEARS:
        raise ScrflowError(
            f"{first_place}: the triangle '{line}' runs from {first} to {latest}. Write all "
            "origins and ages one way."
        )
    shape = (last - first + 1, max(step for _, step in past) + 1)
    arrays: dict[str, np.ndarray] = defaultdict(lambda: np.full(shape, np.nan))
    for (figure, year, step), each in cells.items():
        if first <= year <= last and year + step <= latest:
            arrays[figure][year - first, step] = each.value
    premium = arrays.pop("premium")[:, 0] if "premium" in arrays else None
    labelled = {each.figure for each in claims.values() if each.incremental}
    places = {cell: each.place for cell, each in cells.items()}
    triangle = Triangle(entity, line, first, arrays["paid"], None, premium, places)
    for figure, amounts in arrays.items():
        if settings.cumulative is False or (settings.cumulative is None and figure in labelled):
            arrays[figure] = added_up(triangle, figure, amounts, latest, notices)
    return replace(triangle, paid=arrays["paid"], incurred=arrays.get("incurred"))


def _what_was_read(triangles: Sequence[Triangle], file: str) -> Iterator[Notice]:
    for each in triangles:
        yield note(
            "triangle_read",
            "{file}: read {triangle} ({figures}): origins {first} to {last}, {ages} development "
            "years, valued at the end of {valued}.",
            entity=each.entity or None,
            line=each.line,
            file=file,
            figures=[FIGURE_NAMES[name] for name in FIGURES if getattr(each, name) is not None],
            triangle=each.label,
            first=each.origins[0],
            last=each.origins[-1],
            ages=each.paid.shape[1],
            valued=each.valuation_year,
        )
