"""Fit each entity's premium and reserve risks, and the vine that joins them."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeVar

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.core.segments import recognise_segment
from scrflow.core.tables import Row
from scrflow.data.panel.selection import find_line
from scrflow.data.sources.curves import read_curves
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.history import History
from scrflow.models.reserving.calibrated import RunOffPriors, market_priors
from scrflow.models.reserving.claims import Claims
from scrflow.models.reserving.methods import ReserveRisk
from scrflow.studies.common.events import event_notices, with_events
from scrflow.studies.common.exposure import Exposure, Growth, exposure_of, volume_notices
from scrflow.studies.common.results import StudyResults, fit_each
from scrflow.studies.underwriting_risk.checks import doubts
from scrflow.studies.underwriting_risk.dependence import joint_vine
from scrflow.studies.underwriting_risk.fit_tables import FIT_ROWS, book_rows, triangle_rows
from scrflow.studies.underwriting_risk.loss_ratios import first_year_history, panel_histories
from scrflow.studies.underwriting_risk.model import (
    Book,
    Companies,
    LineClaims,
    Part,
    PremiumPart,
    ReservePart,
    UnderwritingModel,
)
from scrflow.studies.underwriting_risk.settings import PREMIUM, RESERVE, FitSettings, LineSettings

# As for premium risk: a vine's edges grow with the square of the lines.
MAX_LINES = 30
Value = TypeVar("Value")


@dataclass(frozen=True)
class Business:
    """All that an entity's fit takes. `prices[k]` discounts the payments of year k."""

    entity: str
    triangles: Sequence[LineClaims]
    histories: Sequence[History]
    exposure: Exposure | None  # of the lines with a history
    lines: Mapping[str, LineSettings]
    prices: np.ndarray | None = None

    def segment_of(self, line: str) -> str | None:
        return self.lines.get(line, LineSettings()).segment or recognise_segment(line)

    def reserve_risk(self, triangle: LineClaims) -> ReserveRisk:
        claims = _claims(triangle, self.lines)
        return ReserveRisk(claims, self.segment_of(triangle.line), self.prices)


def _claims(triangle: LineClaims, lines: Mapping[str, LineSettings]) -> Claims:
    return triangle.claims(lines.get(triangle.line, LineSettings()).tail_factor)


def fit(
    companies: Companies, panel: pd.DataFrame | None, settings: FitSettings
) -> tuple[UnderwritingModel, StudyResults]:
    rows: list[Row] = []
    notices: list[Notice] = []
    present = {each.line for lines in companies.triangles.values() for each in lines}
    from_panel = [] if panel is None else panel_histories(panel, companies, notices)
    present |= {history.line for history in from_panel}
    lines = _by_line(settings.lines, present)
    growths: Mapping[str, Growth]
    if isinstance(settings.growth, dict):
        growths = _by_line(settings.growth, present)
    else:
        growths = dict.fromkeys(present, settings.growth)
    found = first_years(companies, lines, notices) if panel is None else from_panel
    marked = with_events(list(found), settings.events)
    histories = {entity: list(group) for entity, group in groupby(marked, lambda h: h.entity)}

    def fit_entity(entity: str, rows: list[Row], notices: list[Notice]) -> Book:
        triangles, of_entity = companies.triangles[entity], histories.get(entity, [])
        stated = {name: line.volume for name, line in lines.items() if line.volume}
        exposure = exposure_of(of_entity, stated, dict(growths), None) if of_entity else None
        prices = _prices(settings, triangles, notices)
        business = Business(entity, triangles, of_entity, exposure, lines, prices)
        _check_lines(business)
        book = fit_book(business, market_priors(), notices)
        notices += _notices(business, book)
        for triangle in triangles:
            rows += triangle_rows(entity, triangle, business.reserve_risk(triangle))
        rows += book_rows(book, exposure.bases if exposure else {})
        return book

    books = fit_each({name: name for name in companies.triangles}, fit_entity, rows, notices)
    return UnderwritingModel(books), StudyResults.of(rows, FIT_ROWS, notices)


def _by_line(given: Mapping[str, Value], present: set[str]) -> dict[str, Value]:
    return {find_line(name, present): value for name, value in given.items()}


def first_years(
    companies: Companies, lines: Mapping[str, LineSettings], notices: list[Notice]
) -> Iterator[History]:
    for entity, triangles in companies.triangles.items():
        for each in triangles:
            if history := first_year_history(entity, each, _claims(each, lines), notices):
                yield history


def _prices(
    settings: FitSettings, triangles: Sequence[LineClaims], notices: list[Notice]
) -> np.ndarray | None:
    """A year's payments fall in its middle. The curve is flat beyond its ends."""
    if settings.yield_curve is None:
        return None
    day = datetime.date(triangles[0].valuation_year, 12, 31)
    curves = read_curves(
        settings.yield_curve, notices, reporting=settings.currency, valuation_date=day
    )
    if "" not in curves:
        raise ScrflowError(
            f"{settings.yield_curve.path} has curves for {', '.join(curves)}. Name yours with "
            "`currency`."
        )
    years = (np.arange(price_count(triangles)) - 0.5).clip(0)
    return (1 + np.interp(years, curves[""].maturities, curves[""].rates)) ** -years


def price_count(triangles: Sequence[LineClaims]) -> int:
    """From year 0, with one more for a tail, and one for the reserve a year from now."""
    return max(len(each.paid[0]) for each in triangles) + 3


def _check_lines(business: Business) -> None:
    written = {history.line for history in business.histories}
    names = written | {each.line for each in business.triangles}
    if len(names) > MAX_LINES:
        raise ScrflowError(
            phrase(
                "{entity} has {count} lines, and the limit is {limit}. Choose some with `lines` "
                "and `other_lines: drop`, or add small ones together.",
                entity=business.entity,
                count=len(names),
                limit=MAX_LINES,
            )
        )
    for line in sorted(names - written):
        if line in business.lines and business.lines[line].volume:
            raise ScrflowError(
                phrase(
                    "{entity}: the line '{line}' has a `volume`, but no premium in its last year "
                    "to give it loss ratios. Add its earned premium, or remove the `volume`.",
                    entity=business.entity,
                    line=line,
                )
            )


def fit_book(business: Business, priors: RunOffPriors, notices: list[Notice]) -> Book:
    risks = {each.line: business.reserve_risk(each) for each in business.triangles}
    premiums, reserves = list(_premium_parts(business, risks, notices)), []
    prices = None if business.prices is None else business.prices.tolist()
    for triangle in business.triangles:
        if (risk := risks[triangle.line]).claims.reserve > 0:
            part = Part(triangle.line, RESERVE, risk.segment, risk.opening)
            tail, run_off = risk.claims.tail, risk.calibrated(priors)
            reserves.append(
                ReservePart(
                    **vars(part), triangle=triangle, tail=tail, prices=prices, calibrated=run_off
                )
            )
    if not premiums and not reserves:
        raise ScrflowError(
            phrase(
                "{entity} has neither premium in its last year nor an open reserve. Check the "
                "triangles.",
                entity=business.entity,
            )
        )
    year_end = Period(business.triangles[0].valuation_year)
    last = business.histories[0].end if premiums else year_end
    return Book(business.entity, last, premiums, reserves, joint_vine(premiums, reserves, priors))


def _premium_parts(
    business: Business, risks: Mapping[str, ReserveRisk], notices: list[Notice]
) -> Iterator[PremiumPart]:
    histories, exposure, prices = business.histories, business.exposure, business.prices
    if exposure is None:
        return
    model = fit_calibrated(histories, histories[0].per_year)
    notices += model.notices
    for history, fitted in zip(histories, model.lines, strict=True):
        line, discount = history.line, 1.0
        if prices is not None:
            discount = (
                risks[line].claims.discount_factors(prices)[1] if line in risks else prices[1]
            )
        names = (line, PREMIUM, business.segment_of(line))
        amounts = (exposure.shares[line], exposure.last_year[line], float(discount))
        yield PremiumPart(*names, exposure.volumes[line], history, fitted, *amounts)


def _notices(business: Business, book: Book) -> Iterator[Notice]:
    entity, triangles = business.entity, business.triangles
    for each in triangles:
        yield from doubts(_claims(each, business.lines), entity, each.line, each.valuation_year)
    if business.exposure:
        volumes = volume_notices(business.exposure, business.histories)
        # This kind has no standard formula with own deviations.
        yield from (each for each in volumes if each.kind != "no_own_sigma")
        yield from event_notices(business.histories)
    written, reserved = [part.line for part in book.premiums], [each.line for each in triangles]
    if lines := [line for line in reserved if line not in written]:
        yield warning(
            "no_premium_risk",
            "{entity}: the capital has no premium risk for {lines:30}, since there is no earned "
            "premium in {year}. That is right for a line in run-off; otherwise add the premium, to "
            "the panel if the study has one.",
            entity=entity,
            lines=lines,
            year=book.last_period.year,
        )
    if lines := [line for line in written if line not in reserved]:
        yield warning(
            "no_reserve_risk",
            "{entity}: the capital has no reserve risk for {lines:30}, since no triangle has that "
            "name.",
            entity=entity,
            lines=lines,
        )
    if lines := [each.line for each in triangles if each.incurred is None]:
        yield note(
            "payments_alone",
            "{entity}: without incurred claims, the reserve of {lines:30} is the chain ladder's. "
            "It moves more than a booked one, so the capital is usually higher.",
            entity=entity,
            lines=lines,
        )
    if business.prices is None:
        yield note("undiscounted", "Nothing is discounted. Set `yield_curve` for present values.")
