"""Triangles of paid and incurred claims, with earned premium, for any companies and lines.

The reader takes any history: holes, zeros, falling amounts, and development past the last year of
origin. What a method needs is for its caller to demand, as `triangle_checks.py` does.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.notices import Notice, note, warning
from scrflow.data.parsing.setting_keys import advice_under
from scrflow.data.parsing.table import TableOptions, require_chosen_columns
from scrflow.data.parsing.triangle_axes import (
    MOST_YEARS,
    development_steps,
    read_origins,
    refuse_short_steps,
)
from scrflow.data.parsing.triangle_blocks import EXPECTED, Block, find_blocks
from scrflow.data.parsing.triangle_cells import FIGURES, LABELS, Amount, read_amounts
from scrflow.data.parsing.triangle_settings import TriangleFile

# Assumed: recoveries do not take cumulative payments below this share of their peak.
LOWEST_SHARE_OF_PEAK = 2 / 3
# A figure, a year of origin, and the years since its end (0 for a premium).
CellKey = tuple[str, int, int]


@dataclass(frozen=True)
class Triangle:
    """Cumulative amounts: `paid[i, j]` is of the year `first_origin + i`, j years after its end.

    `incurred` has the same shape, and `premium` one amount a year. What is not given is NaN.
    """

    entity: str
    line: str
    first_origin: int
    paid: np.ndarray
    incurred: np.ndarray | None = None
    premium: np.ndarray | None = None
    places: Mapping[CellKey, str] = field(default_factory=dict, repr=False)

    @property
    def origins(self) -> range:
        return range(self.first_origin, self.first_origin + len(self.paid))

    @property
    def calendar_years(self) -> np.ndarray:
        """The year at whose end each cell is valued."""
        return np.add.outer(np.array(self.origins), np.arange(self.paid.shape[1]))

    @property
    def valuation_year(self) -> int:
        """That of the latest payments."""
        return int(self.calendar_years[~np.isnan(self.paid)].max(initial=self.first_origin))

    @property
    def label(self) -> str:
        return f"the triangle '{self.line}'" + (f" of {self.entity}" if self.entity else "")

    def place(self, row: int, step: int, figure: str = "paid") -> str:
        """Of a cell in its file; for one that is not given, of the triangle's first."""
        first = next(iter(self.places.values()), self.label)
        return self.places.get((figure, self.first_origin + row, step), first)

    def as_at(self, year: int) -> "Triangle":
        """As it stood at the end of `year`, which is not before its first origin."""
        size = year - self.first_origin + 1

        def known(amounts: np.ndarray) -> np.ndarray:
            return np.where(self.calendar_years <= year, amounts, np.nan)[:size, :size]

        return replace(
            self,
            paid=known(self.paid),
            incurred=None if self.incurred is None else known(self.incurred),
            premium=None if self.premium is None else self.premium[:size],
        )


def read_triangles(
    settings: TriangleFile,
    notices: list[Notice],
    key: str = "data.triangles",
    figures: Collection[str] = FIGURES,
) -> list[Triangle]:
    """Sorted by entity and line. `key` is the study's, for advice; only `figures` are read."""
    with advice_under(key):
        cells = _read_cells(settings, figures, notices)
        if settings.segment and len(lines := {line for _, line in cells}) > 1:
            raise ScrflowError(
                f"`{key}.segment` names one triangle, and {settings.path} has "
                f"{listing(sorted(lines))}. Choose one with `data.sheet`, or leave the key out."
            )
        triangles = [
            _assemble(entity, settings.segment or line, found, settings, key, notices)
            for (entity, line), found in sorted(cells.items())
        ]
        if settings.cumulative is None:
            _doubt_falling(triangles, key, notices)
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
    blocks = [b for path in settings.paths for b in find_blocks(path, names, options, notices)]
    require_chosen_columns([block.table for block in blocks])
    cells: dict[tuple[str, str], dict[CellKey, Amount]] = defaultdict(dict)
    for block in blocks:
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
            continue
        for (entity, line), amounts in read_amounts(block, figures).items():
            found = cells[entity, line or Path(settings.path).stem]
            for cell, amount in _positioned(amounts, block):
                earlier = found.setdefault(cell, amount)
                if earlier is not amount:
                    _refuse_repeat(earlier, amount)
        notices += table.notices
    if not cells:
        raise ScrflowError(
            f"{settings.path} has no payments. Expected {EXPECTED}, under no title or name that "
            "speaks of another figure, such as incurred claims or factors."
        )
    return cells


def _positioned(amounts: Sequence[Amount], block: Block) -> Iterator[tuple[CellKey, Amount]]:
    table, order = block.table, block.table.options.date_order
    origins = read_origins({each.origin: each.place for each in reversed(amounts)}, order)
    claims = [each for each in amounts if each.figure != "premium"]
    unit = table.header(table.columns["development"]) if "development" in table.columns else ""
    pairs = {(origins[each.origin], each.development): each.place for each in claims}
    steps = development_steps(pairs, unit, order)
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
        if each.value:
            latest[origin.year] = max(step, latest.get(origin.year, 0))
    refuse_short_steps(latest, table.sheet.at(table.header_row))


def _refuse_repeat(earlier: Amount, amount: Amount) -> None:
    if amount.figure != "premium":
        raise ScrflowError(
            f"{amount.place} has the same origin and age as {earlier.place}. Tell triangles apart "
            "by a column `segment` or `entity`, or by a title such as 'Fire', 'Incurred' or "
            "'Factors' above each. If it is the same triangle, give each cell once."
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
            arrays[figure] = _added_up(triangle, figure, amounts, latest, notices)
    return replace(triangle, paid=arrays["paid"], incurred=arrays.get("incurred"))


def _added_up(
    triangle: Triangle, figure: str, increments: np.ndarray, latest: int, notices: list[Notice]
) -> np.ndarray:
    """A ledger has no entry for a year without a movement. An origin with none stays unknown."""
    past = (triangle.calendar_years <= latest) & ~np.isnan(increments).all(axis=1, keepdims=True)
    about = {"entity": triangle.entity or None, "line": triangle.line}
    notices.append(
        note(
            "increments_added",
            "The {figure} amounts of '{line}' are read as each year's own, and added up.",
            figure=figure,
            **about,
        )
    )
    if empty := int((past & np.isnan(increments)).sum()):
        notices.append(
            warning(
                "empty_increments",
                "The triangle '{line}' has no {figure} amount in {count} of its cells, which are "
                "taken as zero. Write 0 there if that is so.",
                figure=figure,
                count=empty,
                **about,
            )
        )
    return np.where(past, np.nancumsum(increments, axis=1), np.nan)


def _looks_incremental(paid: np.ndarray) -> bool:
    """Whether the typical origin ends far below its peak, by the chain ladder's pattern."""
    both = ~np.isnan(np.diff(paid))
    before, after = (np.where(both, part, 0).sum(axis=0) for part in (paid[:, :-1], paid[:, 1:]))
    factors = np.divide(after, before, out=np.ones_like(after), where=before > 0)
    pattern = np.cumprod([1.0, *factors])
    # One fall alone can be a slip in one cell, which its own error names better.
    return bool((factors < 1).sum() > 1 and pattern[-1] < LOWEST_SHARE_OF_PEAK * pattern.max())


def _doubt_falling(triangles: Sequence[Triangle], key: str, notices: list[Notice]) -> None:
    """A file is incremental as a whole. Among many companies, a few triangles may truly fall."""
    incremental = [_looks_incremental(each.paid) for each in triangles]
    if sum(incremental) > len(triangles) / 2:
        first = triangles[incremental.index(True)]
        raise ScrflowError(
            f"{first.place(0, 0)}: {first.label} falls with age, so its payments look "
            f"incremental. Set `{key}.cumulative` to `false` to add them up, or to `true` if they "
            "are cumulative."
        )
    for each, falls in zip(triangles, incremental, strict=True):
        changes = np.diff(each.paid)
        if falls or (changes < 0).sum() > (~np.isnan(changes)).sum() / 2:
            notices.append(
                warning(
                    "triangle_falls",
                    "The triangle '{line}' falls with age, and is read as cumulative. Is it?",
                    entity=each.entity or None,
                    line=each.line,
                )
            )


def _what_was_read(triangles: Sequence[Triangle], file: str) -> Iterator[Notice]:
    for each in triangles:
        yield note(
            "triangle_read",
            "{file}: read {triangle} ({figures}): origins {first} to {last}, {ages} development "
            "years, valued at the end of {valued}.",
            entity=each.entity or None,
            line=each.line,
            file=file,
            figures=[name for name in FIGURES if getattr(each, name) is not None],
            triangle=each.label,
            first=each.origins[0],
            last=each.origins[-1],
            ages=each.paid.shape[1],
            valued=each.valuation_year,
        )
