"""The move of underwriting risk: the base VaR of the total, by the first method."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase
from scrflow.models.reserving.calibrated import market_priors
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import Estimate, LossSample
from scrflow.report.formats import rows_where
from scrflow.studies.common.events import with_events
from scrflow.studies.common.exposure import exposure_of
from scrflow.studies.common.move import Comparison, Route, stored_figures
from scrflow.studies.common.move_data import Layout, Versions, read_alike
from scrflow.studies.common.move_route import (
    Data,
    Source,
    Volumes,
    events_within,
    for_lines,
    panel_source,
    refitting_route,
    source_of,
)
from scrflow.studies.common.stored_result import Keys, StoredResult, study_of
from scrflow.studies.underwriting_risk.draws import book_shifts, simulated_losses
from scrflow.studies.underwriting_risk.fitting import Business, first_years, fit_book, price_count
from scrflow.studies.underwriting_risk.loss_ratios import panel_histories
from scrflow.studies.underwriting_risk.model import Companies, LineClaims, UnderwritingModel
from scrflow.studies.underwriting_risk.settings import (
    PREMIUM,
    RESERVE,
    TOTAL,
    UnderwritingRiskStudy,
)

TRIANGLES = Layout(["line", "origin", "valued"], ["paid", "incurred", "earned_premium"])
CURVE = Layout(["term", "valued"], ["price"])


def headlines(result: StoredResult) -> dict[str, Estimate]:
    headline = {"method": result.keys["methods"][0], "basis": "unexpected", "measure": "var"}
    return stored_figures(result.table("capital"), risk=TOTAL, **headline)


def route(comparison: Comparison) -> Route:
    before, after, entity = comparison.before, comparison.after, comparison.entity
    old, new = (_cells(result, entity) for result in (before, after))
    sources = {"triangles": source_of(comparison, "triangles", TRIANGLES, old, new)}
    if ("panel" in before.tables) != ("panel" in after.tables):
        raise ScrflowError(phrase("Only one of the results takes its loss ratios from a panel."))
    if "panel" in after.tables:
        sources["panel"] = panel_source(comparison, ("earned_premium", "incurred_losses"))
    if before.keys["yield_curve"] or after.keys["yield_curve"]:
        sources["curve"] = _curve_source(comparison, old["valued"].max(), new["valued"].max())
    return refitting_route(comparison, sources, _headline, _volumes)


def _cells(result: StoredResult, entity: str) -> pd.DataFrame:
    """With an origin's premium in all its rows, so that it stays when its first row goes."""
    cells = rows_where(result.table("triangles"), entity=entity).astype({"origin": int})
    premiums = cells.groupby(["line", "origin"])["earned_premium"].transform("first")
    return cells.assign(earned_premium=premiums)


def _curve_source(comparison: Comparison, old_year: int, new_year: int) -> Source:
    """The curve of a new date is new data. Another choice of curve, or of none, is a setting."""
    before, after = comparison.before, comparison.after
    old = _curve(before, comparison.entity, old_year)
    new = _curve(after, comparison.entity, new_year)
    if not all(read_alike(before.keys[k], after.keys[k]) for k in ("yield_curve", "currency")):
        return Source(CURVE, Versions(old, old, old, old), new)
    # One curve gives more prices for a longer triangle.
    shared = min(len(old), len(new))
    if CURVE.same(old[:shared], new[:shared]):
        longer = max(old, new, key=len)
        return Source(CURVE, Versions(longer, longer, longer, longer), new)
    return Source(CURVE, Versions(old, old, old if old_year == new_year else new, new), new)


def _curve(result: StoredResult, entity: str, year: int) -> pd.DataFrame:
    """The prices that the model stores; NaN if nothing is discounted."""
    prices = [np.nan]
    if result.keys["yield_curve"]:
        (book,) = (each for each in result.model(UnderwritingModel).books if each.entity == entity)
        if not book.reserves:
            raise ScrflowError(phrase("A result without reserves does not store its yield curve."))
        prices = book.reserves[0].prices or prices
    return pd.DataFrame({"line": "", "term": range(len(prices)), "valued": year, "price": prices})


def _line_claims(line: str, cells: pd.DataFrame) -> LineClaims:
    """The reverse of triangles.csv."""
    origins = range(cells["origin"].min(), cells["origin"].max() + 1)
    ages = range(1, cells["age"].max() + 1)

    def stored(amounts: pd.DataFrame | pd.Series) -> Any:
        return amounts.astype(object).where(amounts.notna(), None).to_numpy().tolist()

    by_cell = cells.set_index(["origin", "age"])
    paid, incurred = (
        by_cell[figure].unstack().reindex(index=origins, columns=ages)
        for figure in ("paid", "incurred")
    )
    premium = cells.groupby("origin")["earned_premium"].first().reindex(origins)
    return LineClaims(
        line,
        origins[0],
        int(cells["valued"].max()),
        stored(paid),
        stored(incurred) if cells["incurred"].notna().any() else None,
        stored(premium) if premium.notna().any() else None,
    )


def _business(keys: Keys, data: Data) -> tuple[UnderwritingRiskStudy, Business]:
    cells, panel = data["triangles"], data.get("panel")
    entity = cells["entity"].iloc[0]
    triangles = [_line_claims(line, rows) for line, rows in cells.groupby("line", sort=False)]
    companies = Companies({entity: triangles})
    found = [] if panel is None else panel_histories(panel, companies, [])
    present = {each.line for each in triangles} | {history.line for history in found}
    study = study_of(
        for_lines(keys, present) | {"triangles": "triangles.csv"}, UnderwritingRiskStudy
    )
    lines = study.lines or {}
    if panel is None:
        found = list(first_years(companies, lines, []))
    histories = with_events(found, events_within(study.events, found))
    stated = {name: line.volume for name, line in lines.items() if line.volume}
    growth = study.growth
    growths = growth if isinstance(growth, dict) else dict.fromkeys(present, growth)
    exposure = exposure_of(histories, stated, dict(growths), None) if histories else None
    prices = None
    if study.yield_curve:
        prices = data["curve"]["price"].to_numpy()[: price_count(triangles)]
        if len(prices) < price_count(triangles):
            raise ScrflowError(phrase("The earlier yield curve is too short for these triangles."))
    return study, Business(entity, triangles, histories, exposure, lines, prices)


def _volumes(keys: Keys, data: Data) -> Volumes:
    """Next year's premiums, and the reserves before discounting."""
    _, business = _business(keys, data)
    premiums = business.exposure.volumes if business.exposure else {}
    volumes = {(line, PREMIUM): volume for line, volume in premiums.items()}
    for triangle in business.triangles:
        volumes[triangle.line, RESERVE] = max(business.reserve_risk(triangle).claims.reserve, 0.0)
    return volumes


def _headline(keys: Keys, data: Data, volumes: Volumes) -> Estimate:
    study, business = _business(keys, data)
    book = fit_book(business, market_priors(), [])
    if volumes:
        # A line that has gone into run-off has no premium left.
        premiums = [replace(p, volume=volumes.get((p.line, PREMIUM), 0.0)) for p in book.premiums]
        reserves = [
            replace(p, volume=p.volume * volumes[p.line, RESERVE] / p.reserve_risk.claims.reserve)
            for p in book.reserves
        ]
        book = replace(book, premiums=premiums, reserves=reserves)
    shifts = book_shifts(book, study.seed)
    replicates = simulated_losses(book, study.methods[0], study.draws, study.seed, shifts)
    totals = [condense(losses.sum(axis=1), weights) for losses, weights in replicates]
    return LossSample.of(totals).measure("var", less_mean=True)
