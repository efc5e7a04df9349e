"""Undertaking-specific estimates from a study's history and triangles."""

from collections.abc import Collection, Sequence

import numpy as np

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.segments import recognise_segment
from scrflow.data.parsing.records import TableRow
from scrflow.data.parsing.triangles import Triangle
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
        name = f"{entity}, triangle '{triangle.name}'"
        of_triangle = recognise_segment(triangle.name)
        if of_triangle is None or of_triangle not in segments:
            raise ScrflowError(
                f"{name} is of no segment with a volume. {suggestion(triangle.name, segments)}"
            )
        estimates.append(triangle_estimate(of_triangle, triangle.paid, name))
    return estimates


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
