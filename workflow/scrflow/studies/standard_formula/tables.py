"""An assessment as rows of the result tables."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from scrflow.core.tables import Row
from scrflow.models.standard_formula.allocation import allocate
from scrflow.models.standard_formula.assessment import Assessment
from scrflow.models.standard_formula.calibration import Calibration, Source, leaves
from scrflow.models.standard_formula.catastrophe.exposures import OTHER_REGIONS, PERILS
from scrflow.models.standard_formula.catastrophe.man_made import SIMPLIFIED_FIRE
from scrflow.models.standard_formula.catastrophe.scenarios import SCENARIO_ARTICLES
from scrflow.models.standard_formula.charges import (
    ARTICLES,
    CATASTROPHE_CHARGES,
    PARTS,
    descendants,
)
from scrflow.models.standard_formula.own_estimates import Workings
from scrflow.models.standard_formula.premium_reserve import SegmentRisk, charge_per_volume
from scrflow.models.standard_formula.trace import Step, plain
from scrflow.studies.common.tables import CapitalRow
from scrflow.studies.standard_formula.balance_settings import TierSettings
from scrflow.studies.standard_formula.balance_sheet import BalanceSheet, RiskMargin
from scrflow.studies.standard_formula.completeness import charge_tree, unassessed
from scrflow.studies.standard_formula.settings import CompanyFigures

# How far a figure is verified, from the best to the worst.
MARKS = ("law", "paper", "implementations", "user", "memory")
# Where a calibration has each scenario's figures, under `catastrophe`.
FIGURES_OF = {
    "np_property_catastrophe": ("np_property_factor", "diversifiable_share"),
    "man_made_motor": ("motor",),
    "man_made_marine": ("smallest_vessel",),
    "man_made_liability": ("liability", "claim_over_limit"),
    "man_made_credit": ("credit_default_loss", "recession_loss"),
    "other_catastrophe": ("other",),
    **dict.fromkeys(PARTS["health_catastrophe"], ("health",)),
}


@dataclass(frozen=True)
class Variant:
    """One company under one calibration, with the standard or its specific deviations."""

    entity: str
    scenario: str
    calibration: str
    method: str


class FormulaCapitalRow(CapitalRow):
    calibration: str


class SolvencyRow(Row, table="solvency"):
    variant: Variant
    own_funds: float | None
    scr: float
    scr_ratio: float | None
    mcr_own_funds: float | None
    mcr: float | None
    mcr_ratio: float | None
    complete: bool


class ModuleRow(Row, table="modules"):
    variant: Variant
    module: str
    parent: str
    status: str
    standalone: float | None
    allocated: float | None
    is_given: bool


class SegmentRow(Row, table="segments"):
    variant: Variant
    segment: str
    risk: SegmentRisk
    standalone: float
    allocated: float | None
    risk_margin: float | None


class AllocationRow(Row, table="allocation"):
    entity: str
    method: str
    line: str
    standalone: float
    allocated: float


class EstimateRow(Row, table="specific_parameters"):
    entity: str
    calibration: str
    segment: str
    estimator: str
    years: int
    own_sigma: float
    credibility: float
    used: bool
    workings: Workings


class TraceRow(Row, table="trace"):
    variant: Variant
    step: Step


class CalibrationRow(Row, table="calibration"):
    calibration: str
    figure: str
    setting: str
    source: Source


class CatastropheRow(Row, table="catastrophe"):
    variant: Variant
    measure: str
    part: str
    gross: float | None
    mitigation: float | None
    net: float
    worst_sequence: str
    article: str
    verified: str


class MitigationRow(Row, table="risk_mitigation"):
    variant: Variant
    reinsurer: str
    effect: float


class RiskMarginRow(Row, table="risk_margin"):
    variant: Variant
    year: int
    scr: float
    rate: float


class OwnFundsRow(Row, table="own_funds"):
    variant: Variant
    tier: str
    available: float
    eligible_for_scr: float
    eligible_for_mcr: float | None


ROW_TYPES = (
    FormulaCapitalRow,
    SolvencyRow,
    ModuleRow,
    SegmentRow,
    AllocationRow,
    EstimateRow,
    TraceRow,
    CalibrationRow,
    CatastropheRow,
    MitigationRow,
    RiskMarginRow,
    OwnFundsRow,
)


def calibration_rows(calibration: Calibration) -> Iterator[CalibrationRow]:
    for figure, value in leaves(calibration.figures.model_dump(mode="json", exclude_none=True)):
        if source := calibration.sources.get(figure):
            yield CalibrationRow(calibration.name, figure, str(value), source)


def capital_rows(
    variant: Variant, assessment: Assessment, margin: RiskMargin | None = None
) -> Iterator[FormulaCapitalRow]:
    volume = float(sum(risk.premium_volume for risk in assessment.segments.values()))
    keys = (variant.entity, variant.scenario, variant.method, "formula")
    measures = assessment.charges | ({"risk_margin": plain(margin.amount)} if margin else {})
    for name, charge in measures.items():
        yield FormulaCapitalRow.of(
            *keys, name, float(charge), volume, calibration=variant.calibration
        )


def breakdown_rows(
    variant: Variant, assessment: Assessment, calibration: Calibration, margin: RiskMargin | None
) -> Iterator[Row]:
    """Modules and segments; and for the base scenario the finest parts, which add up to the SCR."""
    charges = {name: float(charge) for name, charge in assessment.charges.items()}
    allocated = allocate(assessment, calibration)
    tree = list(charge_tree(assessment))
    for name, parent in (*tree, ("mcr", "")):
        status = "assessed" if name in charges else "not assessed"
        amounts = charges.get(name), allocated.get(name)
        yield ModuleRow(variant, name, parent, status, *amounts, name in assessment.given)
    finest = {name: charges[name] for name in _finest(assessment, "scr")}
    for segment, risk in assessment.segments.items():
        alone = float(charge_per_volume(risk.sigma, calibration) * risk.volume)
        of_margin = margin.shares.get(segment) if margin else None
        yield SegmentRow(variant, segment, risk, alone, allocated.get(segment), of_margin)
        if segment in allocated:
            finest[segment] = alone
    if variant.scenario == "base":
        for name, standalone in finest.items():
            yield AllocationRow(variant.entity, variant.method, name, standalone, allocated[name])


def _finest(assessment: Assessment, name: str) -> Iterator[str]:
    """The charges under `name` that have no parts, without those that the segments make up."""
    parts = [part for part in PARTS.get(name, ()) if part in assessment.charges]
    # Catastrophe stays one row where its four parts are all given.
    if name == "non_life_catastrophe" and assessment.given >= set(PARTS[name]):
        parts = []
    for part in parts:
        yield from _finest(assessment, part)
    if not parts and (name in assessment.given or not name.endswith("premium_reserve")):
        yield name


def solvency_row(
    variant: Variant, assessment: Assessment, given: CompanyFigures, sheet: BalanceSheet
) -> SolvencyRow:
    scr = float(assessment.charges["scr"])
    mcr = float(assessment.charges["mcr"]) if "mcr" in assessment.charges else None
    if isinstance(given.own_funds, TierSettings):
        funds, mcr_funds = (sheet.eligible.get(name, {}).get("total") for name in ("scr", "mcr"))
    else:
        funds = given.own_funds
        mcr_funds = funds if given.mcr_own_funds is None else given.mcr_own_funds
    scr_ratio = funds / scr if funds is not None and scr else None
    mcr_ratio = mcr_funds / mcr if mcr_funds is not None and mcr else None
    complete = not unassessed(assessment)
    return SolvencyRow(variant, funds, scr, scr_ratio, mcr_funds, mcr, mcr_ratio, complete)


def balance_rows(variant: Variant, sheet: BalanceSheet) -> Iterator[Row]:
    if margin := sheet.risk_margin:
        for year, (scr, rate) in enumerate(zip(margin.scrs, margin.rates, strict=True)):
            yield RiskMarginRow(variant, year, scr, rate)
    if sheet.available:
        available = sheet.available | {"total": sum(sheet.available.values())}
        available["tier_2"] += available.pop("ancillary_tier_2")
        for tier, amount in available.items():
            for_mcr = sheet.eligible.get("mcr", {}).get(tier)
            yield OwnFundsRow(variant, tier, amount, sheet.eligible["scr"][tier], for_mcr)


def catastrophe_rows(
    variant: Variant, assessment: Assessment, calibration: Calibration
) -> Iterator[Row]:
    """Each catastrophe charge from the top down, a scenario followed by its parts."""
    for name in CATASTROPHE_CHARGES:
        if name not in assessment.charges:
            continue
        net = float(assessment.charges[name])
        if name in assessment.given:
            yield CatastropheRow(variant, name, "", None, None, net, "", "input", "user")
            continue
        gross = float(assessment.gross.get(name, net))
        source = ARTICLES.get(name) or f"Art. {SCENARIO_ARTICLES[name]}"
        seen = _verification(name, assessment, calibration)
        yield CatastropheRow(variant, name, "", gross, gross - net, net, "", source, seen)
        for each in assessment.losses:
            if each.loss.scenario == name and each.loss.part:
                before, after, nets = float(each.loss.gross), float(each.net), each.by_sequence
                differ = not math.isclose(min(map(float, nets.values())), after)
                worst = max(nets, key=lambda sequence: float(nets[sequence])) if differ else ""
                amounts = before, before - after, after
                yield CatastropheRow(variant, name, each.loss.part, *amounts, worst, source, seen)
    for reinsurer, effect in assessment.mitigation.items():
        yield MitigationRow(variant, reinsurer, float(effect))


def _verification(name: str, assessment: Assessment, calibration: Calibration) -> str:
    """The weakest mark among the calibration's figures for the scenarios in a charge."""
    paths: list[str] = []
    for each in assessment.losses:
        scenario, part = each.loss.scenario, each.loss.part
        if scenario not in (name, *descendants(name)):
            continue
        if part == SIMPLIFIED_FIRE:
            paths += ["homes_in_fire", "least_market_share"]
        elif scenario not in PERILS:
            paths += FIGURES_OF.get(scenario, ())
        elif part == OTHER_REGIONS:
            paths += [f"perils.{scenario}.premium_factor", "diversifiable_share"]
        else:
            own = (f"factors.{part}", "weights", "sequences")
            paths += ["tables", *(f"perils.{scenario}.{path}" for path in own)]
    starts = tuple(f"catastrophe.{path}" for path in paths)
    marks = [s.verified for path, s in calibration.sources.items() if path.startswith(starts)]
    return max(marks, key=MARKS.index, default="law")
