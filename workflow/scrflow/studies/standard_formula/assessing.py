"""The study kind standard_formula: each company under each calibration, as result tables."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.notices import Notice, note, warning
from scrflow.core.tables import Row
from scrflow.models.standard_formula.assessment import Assessment, assess
from scrflow.models.standard_formula.calibration import (
    FALLBACK,
    Calibration,
    calibration_in_force,
    load_calibration,
)
from scrflow.models.standard_formula.company import Company
from scrflow.models.standard_formula.factor_based import factor_based_capital
from scrflow.models.standard_formula.market import symmetric_adjustment
from scrflow.models.standard_formula.minimum_capital import has_mcr_inputs
from scrflow.models.standard_formula.own_estimates import Estimate
from scrflow.models.standard_formula.specific_parameters import blended, credibility
from scrflow.models.standard_formula.trace import Trace
from scrflow.studies.common.results import StudyResults
from scrflow.studies.standard_formula.balance_sheet import Assessed, balance_sheet
from scrflow.studies.standard_formula.calibration_notices import (
    calibration_notices,
    date_notices,
    given_notices,
    partial_notices,
)
from scrflow.studies.standard_formula.catastrophe_notices import catastrophe_notices
from scrflow.studies.standard_formula.companies import CompanyInputs, read_companies
from scrflow.studies.standard_formula.settings import AssessmentSettings, Factors
from scrflow.studies.standard_formula.tables import (
    ROW_TYPES,
    EstimateRow,
    TraceRow,
    Variant,
    balance_rows,
    breakdown_rows,
    calibration_rows,
    capital_rows,
    catastrophe_rows,
    solvency_row,
)
from scrflow.studies.standard_formula.templates import TemplateRow, template_rows

# Business that takes the higher floor of Art. 129(1)(d)(i): classes 10 to 15.
LIABILITY_SEGMENTS = {"motor_liability", "general_liability", "credit_suretyship"}


def assess_companies(settings: AssessmentSettings) -> StudyResults:
    notices: list[Notice] = []
    calibrations = _calibrations(settings, notices)
    rows: list[Row] = [row for each in calibrations for row in calibration_rows(each)]
    for inputs in read_companies(settings, notices):
        notices += given_notices(inputs.entity, inputs.company, inputs.figures)
        for each in calibrations:
            scenario = "base" if each is calibrations[0] else f"calibration_{each.name}"
            rows += _company_rows(inputs, each, scenario, settings, notices)
    notices += [
        note("calibration", "Calibration {name}: {title}.", name=each.name, title=each.title)
        for each in calibrations
    ]
    return StudyResults.of(rows, (*ROW_TYPES, TemplateRow), notices)


def _calibrations(settings: AssessmentSettings, notices: list[Notice]) -> list[Calibration]:
    default, day = FALLBACK, settings.valuation_date
    if day and not settings.calibration:
        default = calibration_in_force(day + datetime.timedelta(days=1))
        notices += date_notices(day, default)
    calibrations = [load_calibration(each, day=day) for each in settings.calibration or [default]]
    names = [calibration.name for calibration in calibrations]
    if len(set(names)) < len(names):
        raise ScrflowError(
            f"`calibration` repeats a name: {listing(names)}. Give each its own `name`."
        )
    return calibrations


def _company_rows(
    inputs: CompanyInputs,
    calibration: Calibration,
    scenario: str,
    settings: AssessmentSettings,
    notices: list[Notice],
) -> Iterator[Row]:
    notices += calibration_notices(inputs.entity, inputs.company, calibration)
    company = replace(inputs.company, mcr_floor=_mcr_floor(inputs, calibration, settings, notices))
    index, market = inputs.figures.equity_index, calibration.figures.market
    if index and market:
        adjustment = symmetric_adjustment(index.current, index.average, market)
        company = replace(company, symmetric_adjustment=adjustment)
    by_method = {"standard_formula": company}
    if inputs.estimates and calibration.figures.credibility:
        specific = _with_own_deviations(company, inputs.estimates, calibration)
        by_method["standard_formula_usp"] = specific
        yield from _estimate_rows(inputs, specific, calibration)
    for method, assessed in by_method.items():
        variant = Variant(inputs.entity, scenario, calibration.name, method)
        assessment = assess(assessed, calibration)
        if assessment.charges["scr"] < 0:
            raise ScrflowError(f"{inputs.entity}: `adjustment` exceeds the whole SCR. Correct it.")
        trace = Trace()
        traced = assess(assessed, calibration, trace)
        result = Assessed(inputs.entity, assessed, inputs.figures, calibration, assessment)
        sheet = balance_sheet(replace(result, assessment=traced), trace, notices)
        yield from capital_rows(variant, assessment, sheet.risk_margin)
        yield from breakdown_rows(variant, assessment, calibration, sheet.risk_margin)
        yield solvency_row(variant, assessment, inputs.figures, sheet)
        yield from catastrophe_rows(variant, assessment, calibration)
        yield from balance_rows(variant, sheet)
        yield from template_rows(variant, result)
        yield from (TraceRow(variant, step) for step in trace.steps.values())
        if method == "standard_formula":
            notices += partial_notices(inputs.entity, assessment, calibration)
            notices += catastrophe_notices(inputs.entity, company, assessment, calibration)
            if scenario == "base" and settings.factors.model_dump(exclude_defaults=True):
                by_factors = _by_factors(company, assessment, settings.factors)
                yield from capital_rows(replace(variant, method="factor_based"), by_factors)


def _mcr_floor(
    inputs: CompanyInputs,
    calibration: Calibration,
    settings: AssessmentSettings,
    notices: list[Notice],
) -> float:
    """The MCR's absolute floor in the study's unit: the stated one, or else the calibration's."""
    given, minimum = inputs.figures, calibration.figures.minimum
    if given.mcr_floor is not None:
        return given.mcr_floor
    company = inputs.company
    if not minimum or not (has_mcr_inputs(company.volumes) or "linear_mcr" in company.charges):
        return 0.0
    if settings.euro is None:
        notice = warning(
            "no_mcr_floor",
            "{entity}: the MCR has no absolute floor. Set `mcr_floor`, or a `unit` in EUR, or "
            "`euro_rate`.",
            entity=inputs.entity,
        )
        notices.append(notice)
        return 0.0
    writes_liability = company.segments & LIABILITY_SEGMENTS
    undertaking = given.undertaking or ("liability" if writes_liability else "non_life")
    notice = note(
        "mcr_floor",
        "{entity} under {calibration}: the MCR's floor is EUR {millions:g} million (`undertaking: "
        "{undertaking}`).",
        entity=inputs.entity,
        calibration=calibration.name,
        millions=minimum.floors[undertaking],
        undertaking=undertaking,
    )
    notices.append(notice)
    return minimum.floors[undertaking] * (1e6 * settings.euro)


def _with_own_deviations(
    company: Company, estimates: list[Estimate], calibration: Calibration
) -> Company:
    """Where a segment has both reserve methods, the more prudent result is used."""

    def blended_sigma(estimate: Estimate) -> float:
        segment, deviation = estimate.segment, estimate.deviation
        standard = calibration.figures.reserve_sigma[segment]
        return float(blended(deviation.sigma, standard, segment, deviation.years, calibration))

    # In rising order, so that the higher one overwrites the lower.
    rising = sorted(estimates, key=blended_sigma)
    return replace(company, own_deviations={(e.segment, e.risk): e.deviation for e in rising})


def _estimate_rows(
    inputs: CompanyInputs, specific: Company, calibration: Calibration
) -> Iterator[EstimateRow]:
    for each in inputs.estimates:
        keys = (inputs.entity, calibration.name, each.segment, each.method)
        years, sigma = each.deviation.years, each.deviation.sigma
        weight = credibility(each.segment, years, calibration)
        used = specific.own_deviations[each.segment, each.risk] is each.deviation
        yield EstimateRow(*keys, years, sigma, weight, used, each.workings)


def _by_factors(company: Company, assessment: Assessment, factors: Factors) -> Assessment:
    """The same volumes under the study's factor-based regime, whose only charge is the SCR."""
    holdings: dict[str, float] = defaultdict(float)
    for holding in company.holdings or ():
        holdings[holding.kind] += float(holding.value)
    amounts = {
        "premium": {s: float(risk.premium_volume) for s, risk in assessment.segments.items()},
        "reserve": {s: float(risk.reserve_volume) for s, risk in assessment.segments.items()},
        "holdings": holdings,
    }
    capital = sum(
        factor_based_capital(amounts[key], stated, f"factors.{key}")
        for key, stated in factors
        if stated
    )
    return Assessment({"scr": capital}, assessment.segments)
