"""The keys of an `underwriting_risk` study."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, ClassVar, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from scrflow.core.errors import listing
from scrflow.core.periods import Period
from scrflow.core.schema import Name, Settings, StepSettings, one_or_more
from scrflow.data.parsing.triangle_settings import OptionalTriangles
from scrflow.data.settings import OtherLines
from scrflow.data.sources.curve_settings import OptionalCurve
from scrflow.models.standard_formula.calibration import NameOrFigures
from scrflow.studies.common.calibration import resolve_calibration
from scrflow.studies.common.event_settings import Events
from scrflow.studies.common.growth import GrowthSetting
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.panel_study import lines_as_mapping
from scrflow.studies.common.segment_study import LineSegment, SegmentStudy
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.common.values import Factor, Share

Method = Literal["calibrated", "merz_wuthrich", "bootstrap"]
METHODS = get_args(Method)
PREMIUM, RESERVE, TOTAL = "premium", "reserve", "total"


class LineSettings(LineSegment):
    volume: float | None = Field(default=None, gt=0)
    """Next year's premium, for every entity; by default last year's with its `growth`."""
    tail_factor: float = Field(default=1, ge=1, le=10)
    """The ultimate payments divided by those at the triangle's last development year."""


class AdverseDevelopment(Settings):
    attachment: float = Field(ge=0, le=100)
    """Where the cover starts, as a multiple of the opening reserve. 1.05 leaves the first 5% of
    adverse development with the insurer."""
    limit: Factor | None = None
    """The most that it pays, as a share of the opening reserve; by default no limit."""
    share: Share = 1
    """The reinsurer's share of that layer."""
    lines: Annotated[list[Name], BeforeValidator(one_or_more)] = []
    """The lines whose reserves it covers together; by default all."""


class Scenario(Settings):
    quota_share: dict[Name, Share] = {}
    """`{line: the ceded share of next year's business}`."""
    ceded_reserves: dict[Name, Share] = {}
    """`{line: the ceded share of its reserve}`, as in a portfolio transfer."""
    adverse_development: AdverseDevelopment | None = None
    """An adverse development cover on the reserves that are not ceded."""


def _without_base(scenarios: dict[str, Scenario]) -> dict[str, Scenario]:
    if taken := [name for name in scenarios if name in ("base", "")]:
        raise ValueError(f"the name '{taken[0]}' is taken; choose another")
    return scenarios


class ClaimsSettings(StepSettings):
    """Without `triangles` they are Schedule P's, at the end of `year`."""

    triangles: OptionalTriangles
    year: int | None
    entities: list[str] | None
    line_names: list[str] | None
    other_lines: OtherLines | None
    has_panel: bool


class FitSettings(StepSettings):
    lines: dict[str, LineSettings]
    growth: GrowthSetting
    events: Events
    yield_curve: OptionalCurve
    currency: str | None


class SimulationSettings(StepSettings):
    seed: int
    draws: int
    scenarios: dict[str, Scenario]


class FormulaSettings(StepSettings):
    calibration: NameOrFigures | None
    non_proportional_factor: bool
    scenarios: dict[str, Scenario]


class UnderwritingReportSettings(ReportSettings):
    methods: list[str]


class UnderwritingRiskStudy(SegmentStudy):
    """Premium and reserve risk, from `triangles` or from `data: {source: schedule_p}`. With both
    `triangles` and `data`, the loss ratios come from the panel of `data`."""

    takes_any_premium: ClassVar[bool] = True

    triangles: OptionalTriangles = None
    """Paid claims by origin and age, if possible with incurred claims and earned premium."""
    lines: Annotated[
        Mapping[Name, LineSettings] | None, BeforeValidator(lines_as_mapping), Field(min_length=1)
    ] = None
    """`{name in the data: settings}`. Only these are modelled, unless `other_lines` is `keep`."""
    methods: Annotated[
        list[Method],
        BeforeValidator(one_or_more),
        Field(min_length=1),
        AfterValidator(lambda methods: list(dict.fromkeys(methods))),
    ] = list(METHODS)
    """The models of reserve risk. The first gives the headline. Premium risk is always by the
    `calibrated` model."""
    growth: GrowthSetting = None
    """The growth of premium into next year: a rate such as 0.05, or `trend`; for all lines or by
    line. A line's `volume` overrides it. By default premium stays as last year."""
    events: Events = {}
    """Unusual periods in the loss ratios, such as a storm, a merger or a data fault, each under a
    name."""
    yield_curve: OptionalCurve = None
    """Spot rates to discount at: a table, or EIOPA's workbook. By default nothing is discounted."""
    currency: Name | None = None
    """The code of the currency whose curve is taken, where the file has several."""
    scenarios: Annotated[
        dict[Name, Scenario], Field(max_length=50), AfterValidator(_without_base)
    ] = {}
    """`{name: its reinsurance}`, simulated on the same draws without a refit."""

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        if self.triangles:
            return self
        if self.data is None or self.data.source != "schedule_p":
            raise ValueError("give the path of `triangles`, or `data: {source: schedule_p}`")
        if not self.entities:
            raise ValueError("name the companies of Schedule P under `entities`")
        others = self.data.model_dump(exclude_defaults=True).keys() - {"source", "end"}
        if others:
            raise ValueError(f"Schedule P's triangles take only `data.end`, not {listing(others)}")
        if self.data.end and Period.parse(self.data.end).per_year > 1:
            raise ValueError("Schedule P has whole years: write `data.end` as 1997")
        return self

    @property
    def reads_panel(self) -> bool:
        return self.data is not None and self.triangles is not None

    def line_names(self) -> list[str] | None:
        """With `keep`, all: a named line may then be in the triangles or in the panel alone."""
        return None if self.other_lines == "keep" else super().line_names()

    def input_files(self) -> list[Path]:
        files = super().input_files() + self.files_for("claims") + self.files_for("fit")
        return list(dict.fromkeys(files))

    def files_for(self, step: str) -> list[Path]:
        if step == "claims":
            return self.triangles.paths if self.triangles else self.panel_data.source_paths()
        return self.yield_curve.paths if step == "fit" and self.yield_curve else []

    def for_claims(self) -> ClaimsSettings:
        end = None if self.triangles else self.panel_data.end
        return ClaimsSettings.of(
            self,
            year=int(end) if end else None,
            line_names=self.line_names(),
            has_panel=self.reads_panel,
        )

    def for_fit(self) -> FitSettings:
        return FitSettings.of(self, lines=self.lines or {})

    def for_simulation(self) -> SimulationSettings:
        return SimulationSettings.of(self)

    def for_formula(self) -> FormulaSettings:
        return FormulaSettings.of(self, calibration=resolve_calibration(self.calibration))


CAPITAL_TABLES = ["capital", "allocation", "run_off_models", "loss_distribution"]
FIT_TABLES = ["reserves", "volumes", "run_offs", "development", "residuals", "correlations"]
KIND = Kind(
    UnderwritingRiskStudy,
    tables=[*CAPITAL_TABLES, *FIT_TABLES, "backtest", "triangles"],
    fit_tables=FIT_TABLES,
    report_settings=UnderwritingReportSettings,
    own_steps=("claims", "fit", "results"),
)
