"""An assessment as rows of the result tables."""

from collections.abc import Iterator
from dataclasses import dataclass

from scrflow.core.tables import Row
from scrflow.models.standard_formula.aggregation import PARTS
from scrflow.models.standard_formula.allocation import allocate
from scrflow.models.standard_formula.assessment import Assessment
from scrflow.models.standard_formula.calibration import Calibration, Source, leaves
from scrflow.models.standard_formula.own_estimates import Workings
from scrflow.models.standard_formula.premium_reserve import SegmentRisk, charge_per_volume
from scrflow.models.standard_formula.trace import Step
from scrflow.studies.common.tables import CapitalRow
from scrflow.studies.standard_formula.settings import CompanyFigures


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


class SegmentRow(Row, table="segments"):
    variant: Variant
    segment: str
    risk: SegmentRisk
    standalone: float
    allocated: float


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


ROW_TYPES = (
    FormulaCapitalRow,
    SolvencyRow,
    ModuleRow,
    SegmentRow,
    AllocationRow,
    EstimateRow,
    TraceRow,
    CalibrationRow,
)


def _tree(assessment: Assessment, name: str = "scr", parent: str = "") -> Iterator[tuple[str, str]]:
    """Each charge with its parent, top down, without the business that the company lacks."""
    assessed = name in assessment.charges
    if assessed or name not in ("life", "health", "non_life", "add_on"):
        yield name, parent
    for part in (
        PARTS.get(name, ())
        if any(part in assessment.charges for part in PARTS.get(name, ()))
        else ()
    ):
        yield from _tree(assessment, part, name)


def unassessed(assessment: Assessment) -> list[str]:
    return [name for name, _ in _tree(assessment) if name not in assessment.charges]


def calibration_rows(calibration: Calibration) -> Iterator[CalibrationRow]:
    for figure, value in leaves(calibration.figures.model_dump(mode="json", exclude_none=True)):
        if source := calibration.sources.get(figure):
            yield CalibrationRow(calibration.name, figure, str(value), source)


def capital_rows(variant: Variant, assessment: Assessment) -> Iterator[FormulaCapitalRow]:
    volume = float(sum(risk.premium_volume for risk in assessment.segments.values()))
    keys = (variant.entity, variant.scenario, variant.method, "formula")
    for name, charge in assessment.charges.items():
        yield FormulaCapitalRow.of(
            *keys, name, float(charge), volume, calibration=variant.calibration
        )


def breakdown_rows(
    variant: Variant, assessment: Assessment, calibration: Calibration
) -> Iterator[Row]:
    """Modules and segments; and for the base scenario the finest parts, which add up to the SCR."""
    charges = {name: float(charge) for name, charge in assessment.charges.items()}
    allocated = allocate(assessment, calibration)
    finest = {}
    for name, parent in (*_tree(assessment), ("mcr", "")):
        status = "assessed" if name in charges else "not assessed"
        yield ModuleRow(variant, name, parent, status, charges.get(name), allocated.get(name))
        if (
            name in allocated
            and not set(PARTS.get(name, ())) & set(charges)
            and not name.endswith("premium_reserve")
        ):
            finest[name] = charges[name]
    for segment, risk in assessment.segments.items():
        finest[segment] = float(charge_per_volume(risk.sigma, calibration) * risk.volume)
        yield SegmentRow(variant, segment, risk, finest[segment], allocated[segment])
    if variant.scenario == "base":
        for name, standalone in finest.items():
            yield AllocationRow(variant.entity, variant.method, name, standalone, allocated[name])


def solvency_row(variant: Variant, assessment: Assessment, given: CompanyFigures) -> SolvencyRow:
    scr = float(assessment.charges["scr"])
    mcr = float(assessment.charges["mcr"]) if "mcr" in assessment.charges else None
    funds = given.own_funds
    mcr_funds = funds if given.mcr_own_funds is None else given.mcr_own_funds
    scr_ratio = funds / scr if funds is not None and scr else None
    mcr_ratio = mcr_funds / mcr if mcr_funds is not None and mcr else None
    complete = not unassessed(assessment)
    return SolvencyRow(variant, funds, scr, scr_ratio, mcr_funds, mcr, mcr_ratio, complete)
