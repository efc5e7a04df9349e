"""Undertaking-specific estimates from a study's history and triangles."""

from collections.abc import Collection, Sequence

import numpy as np

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.segments import recognise_segment
from scrflow.data.parsing.records import TableRow
from scrflow.data.parsing.triangles import Triangle
from scrflow.models.standard_formula.company import OwnDeviation
from scrflow.models.standard_formula.own_estimates import Estimate, lognormal_estimate
from scrflow.models.standard_formula.specific_parameters import one_year_error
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
    estimates = []
    for row in rows:
        if segment_of(row) not in segments:
            row.refuse(
                "segment", f"{segment_of(row)} has no volume. Add it there, or remove it here."
            )
    for segment in sorted({segment_of(row) for row in rows}):
        for method, columns in LOGNORMAL_METHODS.items():
            own = [
                r
                for r in rows
                if segment_of(r) == segment
                and any(r.optional(c, None) is not None for c in columns)
            ]
            if own:
                name = f"{entity}, {segment}, method {method} ({own[0].place})"
                estimates.append(
                    lognormal_estimate(
                        segment, method, _by_year(own, columns), name, gross and method == "premium"
                    )
                )
    for triangle in triangles:
        name = f"{entity}, triangle '{triangle.name}'"
        of_triangle = recognise_segment(triangle.name)
        if of_triangle is None or of_triangle not in segments:
            raise ScrflowError(
                f"{name} is of no segment with a volume. {suggestion(triangle.name, segments)}"
            )
        error = one_year_error(triangle.paid, name)
        workings = {"reserve": error.reserve, "standard_error": error.standard_error}
        estimates.append(
            Estimate(
                of_triangle, "reserve_2", OwnDeviation(error.sigma, len(triangle.paid)), workings
            )
        )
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
