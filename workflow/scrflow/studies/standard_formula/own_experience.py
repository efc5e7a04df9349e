"""Undertaking-specific estimates from a study's history and triangles."""

from collections.abc import Collection, Sequence

import numpy as np

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.notices import Notice, note
from scrflow.core.segments import recognise_segment
from scrflow.data.parsing.records import TableRow
from scrflow.data.parsing.triangle import Triangle
from scrflow.data.parsing.triangle_checks import for_chain_ladder
from scrflow.models.standard_formula.own_estimates import (
    Estimate,
    lognormal_estimate,
    triangle_estimate,
)
from scrflow.studies.standard_formula.input_tables import segment_of

LOGNORMAL_METHODS = {
    "premium": ("earned_premium", "incurred_losses"),
    "reserve_1": ("opening_reserve", "run_off"),
}


def estimates_from(
    entity: str,
    rows: Sequence[TableRow],
    triangles: Sequence[Triangle],
    segments: Collection[str],
    gross: bool,
    notices: list[Notice],
) -> list[Estimate]:
    """`segments` are those with a volume; `gross` says so of the premium history."""
    by_segment: dict[str, list[TableRow]] = {}
    for row in rows:
        segment = segment_of(row)
        if segment not in segments:
            row.refuse("segment", f"{segment} has no volume. Add it there, or remove it here.")
        by_segment.setdefault(segment, []).append(row)
    estimates = []
    for segment, history in sorted(by_segment.items()):
        for method, columns in LOGNORMAL_METHODS.items():
            filled = [r for r in history if any(r.optional(c, None) is not None for c in columns)]
            if filled:
                name = f"{entity}, {segment}, method {method} ({filled[0].place})"
                amounts, is_gross = _by_year(filled, columns), gross and method == "premium"
                estimates.append(lognormal_estimate(segment, method, amounts, name, is_gross))
    for triangle in triangles:
        segment = _segment_of_triangle(triangle, segments, len(triangles) == 1, notices)
        paid = for_chain_ladder(triangle, "data.triangles", notices).paid
        estimates.append(triangle_estimate(segment, paid, f"{entity}, triangle '{triangle.line}'"))
    return estimates


def _segment_of_triangle(
    triangle: Triangle, segments: Collection[str], is_alone: bool, notices: list[Notice]
) -> str:
    segment = recognise_segment(triangle.line)
    if segment is None and is_alone and len(segments) == 1:
        (segment,) = segments
        notices.append(
            note(
                "triangle_segment_assumed",
                "The triangle '{line}' is taken as that of {segment}, the only segment.",
                line=triangle.line,
                segment=segment,
            )
        )
    if segment is None or segment not in segments:
        problem = f"is of {segment}, which has no volume" if segment else "is of no known segment"
        mend = "Name each triangle's segment in a column `segment`, or as its sheet"
        if is_alone:
            mend = "Name its segment with `data.triangles.segment`, beside its `path`"
        raise ScrflowError(
            f"{triangle.place(0, 0)}: {triangle.label} {problem}. {mend}. "
            f"{suggestion(triangle.line, sorted(segments))}"
        )
    return segment


def _by_year(rows: list[TableRow], columns: tuple[str, str]) -> np.ndarray:
    rows = sorted(rows, key=lambda row: row.number("year"))
    for step, row in enumerate(rows):
        if row.number("year") != rows[0].number("year") + step:
            row.refuse(
                "year",
                "the years must follow each other, each once. Fill the gap, or drop the "
                "earlier ones.",
            )
        for column in columns:
            if row.number(column) == 0:
                row.refuse(column, "the lognormal method needs a positive amount.")
    return np.array([[row.number(column) for column in columns] for row in rows])
