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
from scrflow.models.standard_formula.charges import SHORT_NAMES, descendants
from scrflow.models.standard_formula.company import HOLDING_KINDS, Undertaking
from scrflow.studies.common.calibration import (
    CalibrationChoice,
    calibration_files,
    resolve_calibration,
)
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.study import Study
from scrflow.studies.common.values import CapitalFactor, Money, SegmentFactors
from scrflow.studies.standard_formula.balance_settings import (
    DeferredTaxSettings,
    LapseGroupSettings,
    RiskMarginSettings,
    TierSettings,
)
from scrflow.studies.standard_formula.catastrophe_settings import (
    AMOUNT_OR_PARTS,
    PARTS,
    CatastropheParts,
    Charge,
    HealthCatastrophe,
    TreatySettings,
)

GIVEN_CHARGES = ("scr", *descendants("scr"), "linear_mcr")
NonProportionalCover = Annotated[
    Annotated[bool, Tag("[switch]")] | Annotated[list[Segment], Tag("[segments]")],
    Discriminator(lambda given: "[segments]" if isinstance(given, list) else "[switch]"),
]


class CompanyTables(TableFile):
    """`path` is the table of volumes. The other tables are a path, or a path with these keys."""

    path: str | None = None  # type: ignore[assignment]
    """The table of volumes. It can be left out where the study has charges or exposures."""
    source: Literal["table"] = "table"
    url: WebAddress | None = None
    """Where `scrflow fetch` gets the yield curves instead of EIOPA's page: another page, or one
    archive."""
    holdings: OptionalTable = None
    """Investments and cash."""
    cash_flows: OptionalTable = None
    """Payments on the liabilities, net of reinsurance."""
    yield_curve: OptionalCurve = None
    """Risk-free spot rates: a table, or EIOPA's monthly workbook or archive."""
    counterparties: OptionalTable = None
    """Reinsurers, banks and debtors."""
    experience: OptionalTable = None
    """Yearly history for undertaking-specific parameters: the premium method and reserve method
    1."""
    triangles: OptionalTriangles = None
    """Net payments for undertaking-specific parameters: reserve method 2."""
    exposures: OptionalTable = None
    """Sums insured or premiums for [natural catastrophe](methods/catastrophe.md)."""


class GrossBusiness(Settings):
    premium: float
    """Gross premium earned in the last twelve months."""
    previous_premium: float
    """Gross premium earned in the twelve months before those."""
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


LapseRisk = Annotated[
    Charge | Annotated[list[LapseGroupSettings], BeforeValidator(one_or_more), PARTS],
    AMOUNT_OR_PARTS,
]


class CompanyFigures(Settings):
    charges: dict[Literal[GIVEN_CHARGES], float] = {}  # type: ignore[valid-type]
    """`{module: figure}`: any charge of `modules.csv` as an input, in place of its parts."""
    interest_scenario: Literal["up", "down"] | None = None
    """Whether a given `interest` charge comes from rates going up or down; by default `down`."""
    lapse: LapseRisk | None = None
    """The charge for non-life lapse risk, or a list of groups of policies."""
    catastrophe: Annotated[Charge | Annotated[CatastropheParts, PARTS], AMOUNT_OR_PARTS] | None = (
        None
    )
    """The non-life catastrophe charge, or its parts `natural`, `np_property`, `man_made`,
    `other`. Each is a charge, or the inputs of its [scenarios](methods/catastrophe.md)."""
    health_lapse: LapseRisk | None = None
    """The same as `lapse` for non-SLT health."""
    health_catastrophe: (
        Annotated[Charge | Annotated[HealthCatastrophe, PARTS], AMOUNT_OR_PARTS] | None
    ) = None
    """The health catastrophe charge, or the inputs of its scenarios by country."""
    reinsurance: Annotated[list[TreatySettings], BeforeValidator(one_or_more)] = []
    life: Money | None = None
    """A life underwriting charge computed elsewhere."""
    intangibles: Money | None = None
    """The value of intangible assets."""
    symmetric_adjustment: float | None = Field(default=None, ge=-0.5, le=0.5)
    """The symmetric adjustment of the equity shock, as a fraction. A value beyond the
    regulation's bounds counts as the bound."""
    equity_index: EquityIndex | None = None
    operations: OperationsSettings | None = None
    adjustment: float | None = Field(default=None, le=0)
    """The adjustment for the loss-absorbing capacity of provisions and deferred taxes: zero or
    negative."""
    deferred_taxes: DeferredTaxSettings | None = None
    risk_margin: RiskMarginSettings | None = None
    own_funds: (
        Annotated[
            Annotated[float, Tag("[amount]")] | Annotated[TierSettings, PARTS], AMOUNT_OR_PARTS
        ]
        | None
    ) = None
    """The amount that is eligible to cover the SCR, or the available own funds by tier."""
    mcr_own_funds: float | None = None
    """The own funds that are eligible to cover the MCR; by default `own_funds`."""
    mcr_floor: Money | None = None
    """The MCR's absolute floor; by default the law's, with a `unit` in EUR or `euro_rate`."""
    undertaking: Undertaking | None = None
    """The type of undertaking, which picks the MCR's floor; by default `liability` if it writes
    liability or credit business."""
    life_linear_mcr: Money = 0
    """The life part of the linear MCR."""
    adverse_development: dict[Segment, CoverSettings] = {}
    non_proportional_factor: NonProportionalCover | None = None
    """Replaces the study's key of that name for this company."""

    def given_charges(self) -> list[tuple[str, float]]:
        """Each charge that is stated as a figure, under whichever key."""
        stated = {
            "non_life_lapse": self.lapse,
            "non_life_catastrophe": self.catastrophe,
            "health_lapse": self.health_lapse,
            "health_catastrophe": self.health_catastrophe,
            "life": self.life,
            "adjustment": self.adjustment,
        }
        parts = dict(self.catastrophe) if isinstance(self.catastrophe, CatastropheParts) else {}
        named = [*stated.items(), *((SHORT_NAMES.get(n, n), part) for n, part in parts.items())]
        figures = [(name, each) for name, each in named if isinstance(each, float)]
        return figures + sorted(self.charges.items())

    @model_validator(mode="after")
    def _check_charges(self) -> Self:
        names = [name for name, _ in self.given_charges()]
        names += ["adjustment_deferred_taxes"] if self.deferred_taxes else []
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"the charge {name} is stated twice; keep one")
            if parts := [part for part in descendants(name) if part in names]:
                raise ValueError(f"give the charge {name} or its part {parts[0]}, not both")
        for name, charge in self.charges.items():
            if name.startswith("adjustment") and charge > 0:
                raise ValueError(f"`charges.{name}` lowers the SCR, so write it as negative")
            if not name.startswith("adjustment") and charge < 0:
                raise ValueError(f"`charges.{name}` cannot be negative")
        return self

    @model_validator(mode="after")
    def _check_tiers(self) -> Self:
        if isinstance(self.own_funds, TierSettings):
            if self.mcr_own_funds is not None:
                raise ValueError("`mcr_own_funds` follows from the tiers; leave it out")
            if self.own_funds.before_risk_margin and self.risk_margin is None:
                raise ValueError("`own_funds.before_risk_margin` needs `risk_margin`")
        return self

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
    cash_flow_basis: Literal["net", "gross"] = "net"
    euro_rate: float | None = None
    company: CompanyFigures
    companies: dict[str, CompanyFigures]
    factors: Factors

    @property
    def euro(self) -> float | None:
        """One euro in the study's unit, if that is known."""
        scale, currency = split_unit(self.unit)
        rate = 1.0 if currency == "EUR" else self.euro_rate
        return rate / scale if rate else None


def _is_code(currency: str) -> bool:
    return currency.isupper() and len(currency) == 3


class StandardFormulaStudy(Study):
    """The regulatory SCR and MCR. Its tables are described with
    [the method](methods/standard-formula.md)."""

    data: CompanyTables = CompanyTables()
    entities: Annotated[list[Name] | None, BeforeValidator(one_or_more), Field(min_length=1)] = None
    """The companies to assess; by default all that have volumes."""
    calibration: Annotated[list[CalibrationChoice], BeforeValidator(one_or_more)] = []
    """The versions of the standard formula: names, YAML files or your own figures. The first is the
    scenario `base`."""
    valuation_date: datetime.date | None = None
    """The date of the figures. Maturity dates count from it, and it picks the MCR's floor. By
    default `calibration` is the one in force on the next day, or `2020` if there is no date."""
    currency: Annotated[str, Field(pattern="^[A-Z]{3}$")] | None = None
    """The code of the reporting currency; by default that of `unit`."""
    non_proportional_factor: NonProportionalCover = True
    """Whether the 80% factor for non-proportional reinsurance applies. Or list the segments that
    have such cover, which matters from 2027."""
    experience_basis: Literal["net", "gross"] = "net"
    """Whether `data.experience` is net or gross of reinsurance. It replaces the net or the gross
    standard deviation accordingly."""
    cash_flow_basis: Literal["net", "gross"] = "net"
    """Whether `data.cash_flows` is net or gross of reinsurance. The recoverables are deducted from
    gross cash flows."""
    euro_rate: float | None = Field(default=None, gt=0)
    """The price of one euro in the currency of `unit`, for the law's amounts in euros."""
    company: CompanyFigures = CompanyFigures()
    companies: dict[Name, CompanyFigures] = {}
    """With several entities: `{name: the keys of company}`."""
    factors: Factors = Factors()

    @model_validator(mode="after")
    def _check_inputs(self) -> Self:
        has_figures = self.companies or self.company.model_dump(exclude_defaults=True)
        if not (self.data.path or self.data.exposures or has_figures):
            raise ValueError("`data.path` is missing. Add it, or give `company.charges`")
        scale, currency = split_unit(self.unit)
        if self.euro_rate and (not self.unit or (currency == "EUR" and self.euro_rate != 1)):
            raise ValueError("`euro_rate` needs a `unit` in another currency, such as thousand TRY")
        # A scale that is not understood would leave the law's amounts a thousand times too large.
        if self.euro_rate and scale == 1 and not _is_code(currency):
            raise ValueError(
                f"`euro_rate` needs the scale of the `unit` '{self.unit}', which is not clear. "
                "Write it like TRY, thousand TRY or million TRY"
            )
        return self

    def input_files(self) -> list[Path]:
        tables = [self.data, *(table for _, table in self.data if isinstance(table, TableFile))]
        paths = [path for table in tables if table.path for path in table.paths]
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
        code = in_unit if _is_code(in_unit) else None
        calibrations = [resolve_calibration(choice) for choice in self.calibration]
        return AssessmentSettings.of(self, calibration=calibrations, currency=self.currency or code)


TABLES = (
    "capital solvency modules segments allocation specific_parameters trace calibration "
    "catastrophe risk_mitigation risk_margin own_funds templates"
)
KIND = Kind(StandardFormulaStudy, tables=TABLES.split(), own_steps=("results",))
