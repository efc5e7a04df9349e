"""The tables that describe an entity's triangles and its fitted risks."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from scrflow.core.tables import Row
from scrflow.models.reserving.development import link_residuals, paid_shares
from scrflow.models.reserving.methods import ReserveRisk, measurable_development
from scrflow.models.reserving.prediction_errors import mack_error, merz_wuthrich_error
from scrflow.studies.underwriting_risk.dependence import prior_of
from scrflow.studies.underwriting_risk.model import Book, LineClaims
from scrflow.studies.underwriting_risk.tables import (
    CorrelationRow,
    FactorRow,
    ReserveRow,
    ResidualRow,
    RunOffRow,
    VolumeRow,
)

FIT_ROWS = (ReserveRow, VolumeRow, RunOffRow, FactorRow, ResidualRow, CorrelationRow)


def triangle_rows(entity: str, triangle: LineClaims, risk: ReserveRisk) -> Iterator[Row]:
    claims, line, first = risk.claims, triangle.line, triangle.first_origin
    development = measurable_development(claims)
    yield ReserveRow(
        entity,
        line,
        risk.segment,
        triangle.valuation_year,
        origins=len(claims.paid),
        quantity="chain_ladder" if claims.incurred is None else "booked",
        reserve=max(risk.opening, 0.0),
        booked=claims.booked_reserve,
        chain_ladder=claims.chain_ladder_reserve,
        mack_error=mack_error(development) if development else None,
        one_year_error=merz_wuthrich_error(development) if development else None,
        tail_factor=claims.tail,
        discount_factor=risk.discount,
    )
    for each in claims.past_run_offs:
        yield RunOffRow(entity, line, first + each.diagonal, each.opening, each.amount, each.ratio)
    if development is None:
        return
    factors = [*development.factors.tolist(), None]
    sigmas = [*np.sqrt(development.variances).tolist(), None]
    for age, share in enumerate(paid_shares(development.factors).tolist()):
        yield FactorRow(entity, line, age + 1, share, factors[age], sigmas[age])
    residuals = link_residuals(claims.paid, development)
    # A single link ratio is its own factor, and leaves no residual.
    is_shown = np.isfinite(residuals) & (np.isfinite(residuals).sum(axis=0) > 1)
    for row, age in np.argwhere(is_shown).tolist():
        origin = first + row
        yield ResidualRow(entity, line, origin, age + 2, origin + age + 1, residuals[row, age])


def book_rows(book: Book, bases: Mapping[str, str]) -> Iterator[Row]:
    for part in book.premiums:
        ratio = float(part.model.margin(part.volume).centre @ part.shares)
        amounts = (part.last_year, part.volume, bases[part.line], ratio)
        yield VolumeRow(book.entity, part.line, part.segment, *amounts)
    parts, prior = book.parts, prior_of(book.parts)
    for i, j in combinations(range(len(parts)), 2):
        pair = (parts[i].line, parts[i].risk, parts[j].line, parts[j].risk)
        blended = np.mean([matrix[i][j] for matrix in book.vine.correlations])
        yield CorrelationRow(book.entity, *pair, prior[i, j], float(blended))
