"""The study kind standard_formula: each company under each calibration, as result tables."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.notices import Notice, note, warning
from scrflow.models.standard_formula.assessment import Assessment, assess
from scrflow.models.standard_formula.calibration import (
    FALLBACK,
    Calibration,
    calibration_in_force,
    leaves,
    load_calibration,
)
from scrflow.models.standard_formula.company import Company
from scrflow.models.standard_formula.factor_based import factor_based_capital
from scrflow.models.standard_formula.market import symmetric_adjustment
from scrflow.models.standard_formula.minimum_capital import has_mcr_inputs
from scrflow.models.standard_formula.specific_parameters import blended
from scrflow.models.standard_formula.trace import Trace
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.tables import Row, capital_row
from scrflow.studies.standard_formula.companies import Entry, read_companies
from scrflow.studies.standard_formula.tables import (
    COLUMNS,
    assessment_rows,
    estimate_rows,
    unassessed,
)

# Business that takes the higher floor of Art. 129(1)(d)(i): classes 10 to 15.
LIABILITY_SEGMENTS = {"motor_liability", "general_liability", "credit_suretyship"}
LAST_LIQUID_YEAR = 20


def assess_companies(settings: Mapping[str, Any]) -> StudyResults:
    notices: list[Notice] = []
    calibrations = _calibrations(settings)
    rows = [("calibration", row) for each in calibrations for row in _calibration_rows(each)]
    for entry in read_companies(settings, notices):
        for calibration in calibrations:
            scenario = (
                "base" if calibration is calibrations[0] else f"calibration_{calibration.name}"
            )
            for table, row in _rows(entry, calibration, scenario, settings, notices):
                keys = {
                    "entity": entry.entity,
                    "scenario": scenario,
                    "calibration": calibration.name,
                }
                rows.append((table, keys | row))
    notices += [note(f"Calibration {each.name}: {each.title}.") for each in calibrations]
    return StudyResults.of(rows, COLUMNS, notices)


def _calibrations(settings: Mapping[str, Any]) -> list[Calibration]:
    default = FALLBACK
    if settings["valuation_date"]:
        day = datetime.date.fromisoformat(settings["valuation_date"])
        default = calibration_in_force(day + datetime.timedelta(days=1))
    calibrations = [load_calibration(choice) for choice in settings["calibration"] or [default]]
    names = [calibration.name for calibration in calibrations]
    if len(set(names)) < len(names):
        raise ScrflowError(
            f"`calibration` repeats a name: {listing(names)}. Give each its own `name`."
        )
    return calibrations


def _calibration_rows(calibration: Calibration) -> Iterator[Row]:
    for figure, value in leaves(calibration.figures.model_dump(mode="json", exclude_none=True)):
        if source := calibration.sources.get(figure):
            yield {"calibration": calibration.name, "figure": figure, "setting": str(value)} | vars(
                source
            )


def _rows(
    entry: Entry,
    calibration: Calibration,
    scenario: str,
    settings: Mapping[str, Any],
    notices: list[Notice],
) -> Iterator[tuple[str, Row]]:
    company = _under(entry, calibration, settings, notices)
    variants = {"standard_formula": company}
    if entry.estimates and calibration.figures.credibility:
        variants["standard_formula_usp"] = specific = _with_own_deviations(
            company, entry, calibration
        )
        yield from estimate_rows(entry.estimates, specific, calibration)
    for method, variant in variants.items():
        assessment, trace = assess(variant, calibration), Trace()
        assess(variant, calibration, trace)
        if assessment.charges["scr"] < 0:
            raise ScrflowError(f"{entry.entity}: `adjustment` exceeds the whole SCR. Correct it.")
        volume = _premium_volume(assessment)
        for measure, charge in assessment.charges.items():
            yield (
                "capital",
                capital_row(
                    entry.entity, scenario, method, "formula", measure, float(charge), volume
                ),
            )
        for table, row in assessment_rows(assessment, calibration, entry.figures, trace):
            if table != "allocation" or scenario == "base":
                yield table, {"method": method} | row
        if method == "standard_formula":
            notices += _partial_notices(entry, assessment, calibration)
            if settings["factors"] and scenario == "base":
                capital = _by_factors(company, assessment, settings["factors"])
                yield (
                    "capital",
                    capital_row(
                        entry.entity, scenario, "factor_based", "formula", "scr", capital, volume
                    ),
                )


def _premium_volume(assessment: Assessment) -> float:
    return float(sum(risk.premium_volume for risk in assessment.segments.values()))


def _under(
    entry: Entry, calibration: Calibration, settings: Mapping[str, Any], notices: list[Notice]
) -> Company:
    """The company with those of its inputs that depend on the calibration."""
    company, figures, given = entry.company, calibration.figures, entry.figures
    name = f"{entry.entity} under {calibration.name}"
    if (index := given.get("equity_index")) and figures.market:
        adjustment = symmetric_adjustment(index["current"], index["average"], figures.market)
        company = replace(company, symmetric_adjustment=adjustment)
    segments = {volume.segment for volume in company.volumes}
    if (
        figures.non_proportional_needs_cover
        and company.non_proportional is True
        and (assumed := segments & set(figures.non_proportional_factor))
    ):
        notices.append(
            warning(
                f"{name}: the factor for non-proportional reinsurance needs such cover, which is "
                f"assumed for {listing(sorted(assumed))}. List the covered segments in "
                "`non_proportional_factor`."
            )
        )
    if company.covers and not figures.adverse_development_cover:
        notices.append(note(f"{name}: adverse development covers are not recognised."))
    years = [flow.years for flow in company.liabilities] + [
        y for h in company.holdings or () for y, _ in h.flows
    ]
    if (
        figures.market
        and figures.market.interest.floor
        and company.curves
        and max(years, default=0) > LAST_LIQUID_YEAR
    ):
        notices.append(
            warning(
                f"{name}: the tabled interest shocks are applied past {LAST_LIQUID_YEAR} years, "
                "where the regulation extrapolates the shocked curve anew."
            )
        )
    if "mcr_floor" in given or not figures.minimum:
        return replace(company, mcr_floor=given.get("mcr_floor", 0.0))
    if not has_mcr_inputs(company.volumes):
        return company
    if settings["million_euros"] is None:
        text = "the MCR has no absolute floor. Set `mcr_floor`, or a `unit` in EUR"
        notices.append(warning(f"{entry.entity}: {text}."))
        return company
    undertaking = given.get("undertaking") or (
        "liability" if segments & LIABILITY_SEGMENTS else "non_life"
    )
    floor = figures.minimum.floors[undertaking]
    notices.append(
        note(f"{name}: the MCR's floor is EUR {floor:g} million (undertaking: {undertaking}).")
    )
    return replace(company, mcr_floor=floor * settings["million_euros"])


def _with_own_deviations(company: Company, entry: Entry, calibration: Calibration) -> Company:
    """Where a segment has both reserve methods, the more prudent result is used."""

    def result(estimate: Any) -> float:
        standard = calibration.figures.reserve_sigma[estimate.segment]
        return float(
            blended(
                estimate.deviation.sigma,
                standard,
                estimate.segment,
                estimate.deviation.years,
                calibration,
            )
        )

    chosen = {
        (each.segment, each.risk): each.deviation for each in sorted(entry.estimates, key=result)
    }
    return replace(company, own_deviations=chosen)


def _partial_notices(
    entry: Entry, assessment: Assessment, calibration: Calibration
) -> list[Notice]:
    missing = unassessed(assessment)
    name = (
        entry.entity if calibration.figures.market else f"{entry.entity} under {calibration.name}"
    )
    why = "no input" if calibration.figures.market else "it has premium and reserve risk only"
    text = f"{name}: the SCR is partial. Not assessed ({why}): {listing(missing, most=20)}."
    return [warning(text)] if missing else []


def _by_factors(company: Company, assessment: Assessment, factors: Mapping[str, Any]) -> float:
    holdings: dict[str, float] = {}
    for holding in company.holdings or ():
        holdings[holding.kind] = holdings.get(holding.kind, 0.0) + float(holding.value)
    amounts = {
        "premium": {s: float(risk.premium_volume) for s, risk in assessment.segments.items()},
        "reserve": {s: float(risk.reserve_volume) for s, risk in assessment.segments.items()},
        "holdings": holdings,
    }
    return sum(
        factor_based_capital(amounts[key], own, f"factors.{key}")
        for key, own in factors.items()
        if own
    )
