"""The keys of a `net_result` study."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from scrflow.core.schema import Name, Settings, one_or_more
from scrflow.models.standard_formula.correlation import Correlation
from scrflow.studies.common.calibration import CalibrationChoice
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.segment_study import FittedSegmentStudy, LineSegment
from scrflow.studies.common.study import Slice
from scrflow.studies.common.values import Money

Prediction = tuple[float, Annotated[float, Field(ge=0)]]


class GivenAccount(LineSegment):
    earned_premium: Prediction
    """Next year's `[prediction, coefficient of variation]`."""
    incurred_losses: Prediction
    """The same for claims."""
    expenses: Prediction = (0, 0)
    """The same for expenses."""
    other_expenses: Prediction = (0, 0)
    """The same for other expenses."""
    premium_volume: Money
    """For the standard formula."""
    reserve_volume: Money
    """For the standard formula."""


class GivenMarket(Settings):
    entity: Name = "Market"
    """Whose accounts they are."""
    lines: dict[Name, GivenAccount] = Field(min_length=1, max_length=30)
    """`{line: its predictions}`, instead of `data`."""


class NetResultStudy(FittedSegmentStudy):
    """How capital depends on correlation, copula and margins. It takes `data` or `parameters`."""

    parameters: GivenMarket | None = None
    calibration: CalibrationChoice | None = "qis5"
    """Gives the regulator's matrix and the standard formula."""
    variance: Literal["residual", "prediction", "net_result"] = "residual"
    """The sum of the four trends' residual variances; that of their prediction variances; or the
    residual variance of the net result's own trend."""
    degrees_of_freedom: Annotated[
        list[Annotated[float, Field(ge=3, le=1000)]],
        BeforeValidator(one_or_more),
        Field(max_length=10),
    ] = [4, 10, 35]
    """Of the t copulas and t margins."""
    reserve_volumes: dict[Name, Money] = {}
    """`{line: best estimate}`, where the data has no outstanding claims."""
    correlation: Correlation | None = None
    """Your own matrix over the lines, as a further scenario."""

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        self.require_one_source(self.parameters)
        if self.parameters and self.variance != "residual":
            raise ValueError("`variance` needs `data`")
        return self

    def for_fit(self) -> Slice:
        return super().for_fit() | self.model_dump(
            mode="json", include={"parameters", "variance", "reserve_volumes"}
        )

    def for_simulation(self) -> Slice:
        own = self.model_dump(include={"degrees_of_freedom", "correlation"})
        return super().for_simulation() | own | {"lines_named": bool(self.lines or self.parameters)}


FIT_TABLES = ["components", "trends"]
KIND = Kind(
    NetResultStudy,
    tables="capital lines correlations sensitivities".split() + FIT_TABLES,
    fit_tables=FIT_TABLES,
)
