"""The keys of a `standard_formula` study."""

import datetime
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from scrflow.core.schema import Name, Settings, StepSettings, one_or_more
from scrflow.core.segments import Segment
from scrflow.core.units import split_unit
from scrflow.data.downloads.register import Download, WebAddress
from scrflow.data.parsing.triangle_settings import OptionalTriangles
from scrflow.data.settings import OptionalTable, TableFile
from scrflow.data.sources.curve_settings import OptionalCurve
from scrflow.models.standard_formula.calibration import NameOrFigures
from scrflow.models.standard_formula.company import HOLDING_KINDS, Undertaking
from scrflow.studies.common.calibration import (
    CalibrationChoice,
    calibration_files,
    resolve_calibration,
)
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.study import Study
from scrflow.studies.common.values import CapitalFactor, Money, SegmentFactors


class CompanyTables(TableFile):
    """`path` is the table of volumes. The other tables are a path, or a path with these keys."""

    source: Literal["table"] = "table"
    url: WebAddress | None = None
    """Replaces the address of EIOPA's page of curves, or names one archive, for `scrflow fetch`."""
    holdings: OptionalTable = None
    """Investments and cash."""
    cash_flows: OptionalTable = None
    """Net payments on the liabilities."""
    yield_curve: OptionalCurve = None
    """Risk-free spot rates: a table, or EIOPA's monthly workbook or archive."""
    counterparties: OptionalTable = None
    """Reinsurers, banks and debtors."""
    experience: OptionalTable = None
    """Yearly history for the premium method and reserve method 1."""
    triangles: OptionalTriangles = None
    """Net payments for reserve method 2."""


class CatastropheParts(Settings):
    natural: Money
    np_property: Money
    man_made: Money
    other: Money


AmountOrParts = Annotated[
    Annotated[Money, Tag("[amount]")] | Annotated[CatastropheParts, Tag("[parts]")],
    Discriminator(lambda given: "[parts]" if isinstance(given, dict | Settings) else "[amount]"),
]


class GrossBusiness(Settings):
    premium: float
    """Gross premium earned in the last twelve months."""
    previous_premium: float
    """That of the twelve months before."""
    provisions: float
    """Gross technical provisions without the risk margin."""


class OperationsSettings(GrossBusiness):
    life: GrossBusiness | None = None
    unit_linked: GrossBusiness | None = None
    unit_linked_expenses: Money = 0
    """Last year's expenses for unit-linked business, which is part of `life`."""


class EquityIndex(Settings):
    current: float = Field(gt=0)
    """The level of EIOPA's equity index, instead of `symmetric_adjustment`."""
    average: float = Field(gt=0)
    """Its mean over 36 months."""


class CoverSettings(Settings):
    attachment: Money
    """Where the segment's adverse development cover attaches; recognised from 2027."""
    size: Money
    """The most that it pays."""
    ceded_share: float = Field(default=1, ge=0, le=1)
    """The reinsurer's share."""
    extra_premium: Money = 0
    """Premium that falls due with a recovery."""
    nominal_reserve: Money | None = None
    """The undiscounted net best estimate; by default the reserve volume."""


class CompanyFigures(Settings):
    lapse: Money | None = None
    """The charge for non-life lapse risk."""
    catastrophe: AmountOrParts | None = None
    """The non-life catastrophe charge, or its parts `natural`, `np_property`, `man_made`,
    `other`."""
    health_lapse: Money | None = None
    """The charge for non-SLT health lapse risk."""
    health_catastrophe: Money | None = None
    """The health catastrophe charge."""
    life: Money | None = None
    """A life underwriting charge computed elsewhere."""
    intangibles: Money | None = None
    """The value of intangible assets."""
    symmetric_adjustment: float | None = Field(default=None, ge=-0.5, le=0.5)
    """Of the equity shock, as a fraction. The calibration's corridor bounds it."""
    equity_index: EquityIndex | None = None
    operations: OperationsSettings | None = None
    adjustment: float | None = Field(default=None, le=0)
    """For the loss-absorbing capacity of provisions and deferred taxes: zero or negative."""
    own_funds: float | None = None
    """Eligible to cover the SCR."""
    mcr_own_funds: float | None = None
    """Eligible to cover the MCR; by default `own_funds`."""
    mcr_floor: Money | None = None
    """The MCR's absolute floor; by default the calibration's, if `unit` is in EUR."""
    undertaking: Undertaking | None = None
    """Picks that floor; by default `liability` if it writes liability or credit business."""
    life_linear_mcr: Money = 0
    """The life part of the linear MCR."""
    adverse_development: dict[Segment, CoverSettings] = {}

    @model_validator(mode="after")
    def _check_equity(self) -> Self:
        if self.equity_index and self.symmetric_adjustment is not None:
            raise ValueError("give `symmetric_adjustment` or `equity_index`, not both")
        return self


class Factors(SegmentFactors):
    holdings: dict[Literal[HOLDING_KINDS], CapitalFactor] = {}  # type: ignore[valid-type]
    """The factor on each kind of holding."""


class AssessmentSettings(StepSettings):
    """The study's keys, with its calibrations' files read and its currency settled."""

    data: CompanyTables
    entities: list[str] | None
    unit: str | None
    calibration: list[NameOrFigures]
    valuation_date: datetime.date | None
    currency: str | None
    non_proportional_factor: bool | list[str]
    experience_basis: Literal["net", "gross"]
    company: CompanyFigures
    companies: dict[str, CompanyFigures]
    factors: Factors


class StandardFormulaStudy(Study):
    """The regulatory SCR and MCR. Its tables are described with
    [the method](methods/standard-formula.md)."""

    data: CompanyTables
    entities: Annotated[list[Name] | None, BeforeValidator(one_or_more), Field(min_length=1)] = None
    """The companies to assess; by default all that have volumes."""
    calibration: Annotated[list[CalibrationChoice], BeforeValidator(one_or_more)] = []
    """One or several: names, YAML files or your own figures. The first is the scenario `base`."""
    valuation_date: datetime.date | None = None
    """Without `calibration`, the one in force on the next day is used; without this too, `2020`.
    Dates of maturity count from it."""
    currency: Annotated[str, Field(pattern="^[A-Z]{3}$")] | None = None
    """The code of the reporting currency; by default that of `unit`."""
    non_proportional_factor: Annotated[
        Annotated[bool, Tag("[switch]")] | Annotated[list[Segment], Tag("[segments]")],
        Discriminator(lambda given: "[segments]" if isinstance(given, list) else "[switch]"),
    ] = True
    """Whether the factor for non-proportional reinsurance applies, or in which segments."""
    experience_basis: Literal["net", "gross"] = "net"
    """Whether the premium history is net or gross of reinsurance, and so which σ it replaces."""
    company: CompanyFigures = CompanyFigures()
    companies: dict[Name, CompanyFigures] = {}
    """With several entities: `{name: the keys of company}`."""
    factors: Factors = Factors()

    def input_files(self) -> list[Path]:
        tables = [self.data, *(table for _, table in self.data if isinstance(table, TableFile))]
        paths = [path for table in tables for path in table.paths]
        return paths + calibration_files(self.calibration)

    def files_for(self, step: str) -> list[Path]:
        return self.input_files()

    def downloads(self) -> list[Download]:
        curve, url, day = self.data.yield_curve, self.data.url, self.valuation_date
        if curve is None or not (day or url):
            return []
        key = "data.yield_curve"
        return [Download(entry="eiopa_curves", key=key, path=curve.path, url=url, last_day=day)]

    def check_references(self) -> None:
        self.for_assessment()

    def for_assessment(self) -> AssessmentSettings:
        _, in_unit = split_unit(self.unit)
        code = in_unit if in_unit.isupper() and len(in_unit) == 3 else None
        calibrations = [resolve_calibration(choice) for choice in self.calibration]
        return AssessmentSettings.of(self, calibration=calibrations, currency=self.currency or code)


TABLES = "capital solvency modules segments allocation specific_parameters trace calibration"
KIND = Kind(StandardFormulaStudy, tables=TABLES.split(), own_steps=("results",))
