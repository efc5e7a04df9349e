"""The keys of a `net_result` study."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from scrflow.core.schema import Name, Settings, StepSettings, one_or_more
from scrflow.models.standard_formula.correlation import Correlation
from scrflow.studies.common.calibration import CalibrationChoice, resolve_calibration
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.segment_study import (
    FittedSegmentStudy,
    LineSegment,
    SegmentSimulationSettings,
)
from scrflow.studies.common.values import Money

Prediction = tuple[float, Annotated[float, Field(ge=0)]]
RegionVolume = Annotated[float, Field(gt=0)]


class GivenAccount(LineSegment):
    earned_premium: Prediction
    """Next year's `[prediction, coefficient of variation]`."""
    incurred_losses: Prediction
    """The same for claims."""
    expenses: Prediction = (0.0, 0.0)
    """The same for expenses."""
    other_expenses: Prediction = (0.0, 0.0)
    """The same for other expenses."""
    premium_volume: Money
    """The volume for the standard formula."""
    reserve_volume: Money
    """The volume for the standard formula."""


class GivenMarket(Settings):
    entity: Name = "Market"
    """The name of the company or market."""
    lines: dict[Name, GivenAccount] = Field(min_length=1, max_length=30)
    """`{line: its predictions}`, instead of `data`."""


class FitSettings(StepSettings):
    parameters: GivenMarket | None
    segments: dict[str, str]
    variance: str
    premium_volume: str
    reserve_volumes: dict[str, float]


class SimulationSettings(SegmentSimulationSettings):
    degrees_of_freedom: list[int | float]  # the default's stay whole numbers in capital.csv
    correlation: Correlation | None
    regions: dict[str, dict[str, float]]
    lines_named: bool  # whether the study chose its lines, so that none may be left out


class NetResultStudy(FittedSegmentStudy):
    """How capital depends on correlation, copula and margins. It takes `data` or `parameters`."""

    parameters: GivenMarket | None = None
    calibration: CalibrationChoice | None = "qis5"
    """The version of the standard formula, which also gives the regulator's correlation matrix."""
    variance: Literal["residual", "prediction", "net_result"] = "residual"
    """The variance of the net result. `residual` adds the residual variances of the four trends,
    and `prediction` their prediction variances. `net_result` is the residual variance of the net
    result's own trend."""
    degrees_of_freedom: Annotated[
        list[Annotated[float, Field(ge=3, le=1000)]],
        BeforeValidator(one_or_more),
        Field(max_length=10),
    ] = [4, 10, 35]
    """The degrees of freedom of the t copulas and t margins."""
    reserve_volumes: dict[Name, Money] = {}
    """`{line: best estimate}`, where the data has no outstanding claims."""
    premium_volume: Literal["earned", "largest"] = "earned"
    """`earned` is the larger of last year's and next year's earned premium. `largest` is the
    paper's: the largest of both years' written premiums and next year's earned."""
    regions: dict[Name, Annotated[dict[Name, RegionVolume], Field(min_length=1)]] = {}
    """`{line: {region: its volume, or its share of it}}`, for the standard formula's geographical
    factor. Other lines are in one region."""
    correlation: Correlation | None = None
    """Your own matrix over the lines, as a further scenario."""

    @model_validator(mode="after")
    def _check_variance(self) -> Self:
        if self.parameters and self.variance != "residual":
            raise ValueError("`variance` needs `data`")
        if self.parameters and self.premium_volume != "earned":
            raise ValueError("`premium_volume` needs `data`; with `parameters` each line states it")
        return self

    def for_fit(self) -> FitSettings:
        return FitSettings.of(self, segments=self.stated_segments())

    def for_simulation(self) -> SimulationSettings:
        calibration = resolve_calibration(self.calibration)
        named = bool(self.parameters or (self.lines and self.other_lines != "keep"))
        return SimulationSettings.of(self, calibration=calibration, lines_named=named)


FIT_TABLES = ["components", "trends"]
KIND = Kind(
    NetResultStudy,
    tables="capital lines correlations sensitivities".split() + FIT_TABLES,
    fit_tables=FIT_TABLES,
)
