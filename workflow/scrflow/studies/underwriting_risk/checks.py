"""What the methods demand of a line's triangles, and what a reader should know of them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, warning
from scrflow.core.phrases import phrase
from scrflow.core.streams import random_stream
from scrflow.data.parsing.triangle import FIGURE_NAMES, Triangle
from scrflow.models.reserving.claims import Claims
from scrflow.models.reserving.development import MIN_AGES
from scrflow.models.reserving.distributions import quantiles
from scrflow.models.reserving.methods import ReserveRisk, measurable_development
from scrflow.models.reserving.prediction_errors import merz_wuthrich_error
from scrflow.models.risk.measures import SOLVENCY_LEVEL

# Assumed: a last development factor above this suggests that a tail is missing.
SETTLED_FACTOR = 1.01
# Of the reserve: an amount below this is not worth a warning.
NEGLIGIBLE_SHARE = 0.01
# Assumed: the bootstrap's 99.5% bound over Merz and Wüthrich's. It is typically 1.2.
WIDEST_BOOTSTRAP = 3
# Leaves about 20 draws beyond that bound.
PILOT_DRAWS = 4096


def checked(triangle: Triangle) -> Triangle | None:
    """Without the empty origins before the line began; None if it never did."""
    triangle = replace(
        triangle, incurred=_if_given(triangle.incurred), premium=_if_given(triangle.premium)
    )
    figures = {"paid": triangle.paid}
    if triangle.incurred is not None:
        figures["incurred"] = triangle.incurred
    has_claims = np.nan_to_num(np.hstack(list(figures.values()))).any(axis=1)
    if not has_claims.any():
        return None
    start = int(has_claims.argmax())
    for figure, amounts in figures.items():
        _require_whole(triangle, figure, amounts, start)
    ages = triangle.valuation_year - triangle.origins[start] + 1
    triangle = replace(
        triangle,
        first_origin=triangle.origins[start],
        paid=triangle.paid[start:, :ages],
        incurred=None if triangle.incurred is None else triangle.incurred[start:, :ages],
        premium=None if triangle.premium is None else triangle.premium[start:],
    )
    _require_reserve(triangle)
    is_written = triangle.origins[-1] == triangle.valuation_year
    if is_written and triangle.premium is not None and np.isnan(triangle.premium[-1]):
        raise ScrflowError(
            phrase(
                "{place}: {label} lacks the earned premium of {end}. Fill it in, with 0 if the "
                "line is in run-off, or leave the line out.",
                place=triangle.place(len(triangle.paid) - 1, 0),
                label=triangle.label,
                end=triangle.valuation_year,
            )
        )
    return triangle


def _if_given(amounts: np.ndarray | None) -> np.ndarray | None:
    return None if amounts is None or np.isnan(amounts).all() else amounts


def _require_whole(triangle: Triangle, figure: str, amounts: np.ndarray, start: int) -> None:
    """An origin's early amounts may be forgotten, but none after its first."""
    years, is_given = triangle.calendar_years, ~np.isnan(amounts)
    is_due = (years <= triangle.valuation_year) & (is_given.cumsum(axis=1) > 0)
    is_due |= years == np.minimum(years[:, -1:], triangle.valuation_year)
    is_due[:start] = False
    if len(holes := np.argwhere(is_due & ~is_given)):
        cells = [
            phrase("{origin} in development year {age}", origin=triangle.origins[row], age=age + 1)
            for row, age in holes
        ]
        row, age = holes[0]
        raise ScrflowError(
            phrase(
                "{place}: {label} lacks {figure} claims for {cells:4}. Fill in the cumulative "
                "amounts, with 0 where there were none yet.",
                place=triangle.place(row, age, figure),
                label=triangle.label,
                figure=FIGURE_NAMES[figure],
                cells=cells,
            )
        )
    if len(negative := np.argwhere(amounts < 0)):
        row, age = negative[0]
        raise ScrflowError(
            phrase(
                "{place}: {label} has cumulative {figure} claims of {amount:,.10g} for {origin} in "
                "development year {age}, and they cannot be negative. Correct the cell, add up "
                "amounts that are each year's own, or leave the line out.",
                place=triangle.place(row, age, figure),
                label=triangle.label,
                figure=FIGURE_NAMES[figure],
                amount=amounts[row, age],
                origin=triangle.origins[row],
                age=age + 1,
            )
        )


def _require_reserve(triangle: Triangle) -> None:
    diagonal = triangle.valuation_year - triangle.first_origin
    claims = Claims(triangle.paid, triangle.incurred, diagonal)
    if triangle.incurred is None and not measurable_development(claims):
        raise ScrflowError(
            phrase(
                "{place}: {label} has too few payments for the chain ladder, which needs {minimum} "
                "years, two origins with payments in their first, and payments by every age. Add "
                "its incurred claims, or join it with a similar line.",
                place=triangle.place(0, 0),
                label=triangle.label,
                minimum=MIN_AGES,
            )
        )
    if triangle.incurred is not None and claims.reserve < 0:
        is_latest = triangle.calendar_years == triangle.valuation_year
        row, age = np.argwhere(is_latest & (triangle.incurred < triangle.paid))[0]
        raise ScrflowError(
            phrase(
                "{place}: {label} has less incurred than paid for {origin} in development year "
                "{age}, and a reserve of {reserve:,.10g} in all. Give incurred claims as payments "
                "plus all reserves, or leave the line out.",
                place=triangle.place(row, age, "incurred"),
                label=triangle.label,
                origin=triangle.origins[row],
                age=age + 1,
                reserve=claims.reserve,
            )
        )


def _bootstrap_breaks_down(claims: Claims) -> bool:
    risk, level = ReserveRisk(claims, None), (SOLVENCY_LEVEL,)
    (bound,) = quantiles(risk.bootstrap(PILOT_DRAWS, random_stream(0, "pilot")), level)
    (reference,) = quantiles(risk.merz_wuthrich(), level)
    return bool(bound > WIDEST_BOOTSTRAP * max(reference, NEGLIGIBLE_SHARE))


def doubts(claims: Claims, entity: str, line: str, last_year: int) -> Iterator[Notice]:
    about = {"entity": entity, "line": line, "owner": f"{entity}: " if entity else ""}
    development, reserve = measurable_development(claims), claims.reserve
    figures = [claims.paid] if claims.incurred is None else [claims.paid, claims.incurred]
    if len(late := np.flatnonzero(np.isnan(figures)[:, :, 0].any(axis=0))):
        yield warning(
            "early_amounts_missing",
            "{owner}the line '{line}' lacks the first amounts of {origins}, and is fitted without "
            "them. If nothing was paid or incurred yet, write 0.",
            origins=late + last_year - claims.diagonal,
            **about,
        )
    if reserve <= 0:
        yield warning(
            "no_open_reserve",
            "{owner}the line '{line}' has no positive reserve, so it bears no reserve risk.",
            **about,
        )
        return
    if development is None:
        yield warning(
            "triangle_too_thin",
            "{owner}the line '{line}' has too few payments for the chain ladder's errors. All "
            "methods take its segment's standard deviation in their place.",
            **about,
        )
    elif (error := merz_wuthrich_error(development) / reserve) > 1 or error < 1e-9:
        yield warning(
            "chain_ladder_unreliable",
            "{owner}the chain ladder's one-year error for '{line}' is {error:.0%} of the reserve. "
            "Its payments are too erratic, or too regular, for any method to be trusted.",
            error=error,
            **about,
        )
    if development and _bootstrap_breaks_down(claims):
        yield warning(
            "bootstrap_unreliable",
            "{owner}the Poisson model fits the payments of '{line}' badly, as where they are "
            "erratic or recovered. The method {method} can overstate that line's risk many times "
            "over.",
            method="bootstrap",
            **about,
        )
    if claims.incurred is not None:
        ends = np.arange(len(claims.paid)) + claims.paid.shape[1] - 1
        left = float(np.nansum((claims.incurred - claims.paid)[ends < claims.diagonal, -1]))
        if left > NEGLIGIBLE_SHARE * reserve:
            yield warning(
                "old_reserves_left_out",
                "{owner}the origins of '{line}' that reached the triangle's last age before {year} "
                "had reserves of {amount:,.6g} then, which bear no risk here. Add their later "
                "amounts.",
                year=last_year,
                amount=left,
                **about,
            )
    elif development and claims.tail == 1 and development.factors[-1] > SETTLED_FACTOR:
        yield warning(
            "no_tail_factor",
            "{owner}the payments of '{line}' still grow by {growth:.1%} in their last year, so the "
            "reserve lacks a tail. Give the line a `tail_factor`.",
            growth=development.factors[-1] - 1,
            **about,
        )
