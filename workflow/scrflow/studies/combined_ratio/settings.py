"""The keys of a `combined_ratio` study."""

from typing import Literal, Self

from pydantic import Field, model_validator

from scrflow.core.schema import Name, Settings, StepSettings
from scrflow.studies.common.calibration import resolve_calibration
from scrflow.studies.common.given_distributions import CopulaFamily, GivenCopula, GivenDistribution
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.segment_study import (
    FittedSegmentStudy,
    LineSegment,
    SegmentSimulationSettings,
)
from scrflow.studies.common.values import Money, SegmentFactors


class GivenLine(LineSegment, GivenDistribution):
    premium: Money
    """The premium volume."""
    reserve: Money
    """The reserve volume."""


class GivenCompany(Settings):
    lines: dict[Name, GivenLine] = Field(min_length=1, max_length=2)
    """One or two lines, each with the distribution of its ratio."""
    copula: GivenCopula | None = None
    given_capital: Money | None = None
    """A local regime's requirement, shown as given."""

    @model_validator(mode="after")
    def _check_copula(self) -> Self:
        if (self.copula is not None) != (len(self.lines) == 2):
            raise ValueError("two lines need a `copula`, and one line has none")
        return self


class FitSettings(StepSettings):
    parameters: dict[str, GivenCompany] | None
    segments: dict[str, str]
    premium: str
    margin: str
    copula: str
    criterion: str


class SimulationSettings(SegmentSimulationSettings):
    factors: SegmentFactors
    turkish_factors: bool
    reference_correlation: float


class CombinedRatioStudy(FittedSegmentStudy):
    """Premium and reserve risk by one ratio a line. It takes `data` or `parameters`."""

    parameters: dict[Name, GivenCompany] | None = Field(default=None, min_length=1)
    """`{company: its model}`, instead of `data`."""
    premium: Literal["earned_premium", "written_premium"] = "earned_premium"
    """The premium in the ratio's denominator."""
    margin: Literal["best", "gamma", "lognormal", "normal", "weibull"] = "best"
    """The family of the ratios; `best` is the lowest AIC and BIC."""
    copula: Literal["best", "empirical", CopulaFamily] = "best"
    """The family of the copula. For two lines, `best` is the one with the lowest `criterion`; for
    more lines it is a vine."""
    criterion: Literal["aic", "sic", "hqic"] = "aic"
    """Chooses the copula."""
    reference_correlation: float = Field(default=0.5, ge=0.05, le=0.95)
    """The copula of two lines is also simulated at this ρ. The default is the regulation's for
    motor liability with other motor."""
    factors: SegmentFactors = SegmentFactors()
    turkish_factors: bool = False
    """Use Turkey's factors on premium from 2022 where `factors` has none: 0.21 for motor liability
    and 0.15 for other motor. They come from a secondary source."""

    def for_fit(self) -> FitSettings:
        return FitSettings.of(self, segments=self.stated_segments())

    def for_simulation(self) -> SimulationSettings:
        return SimulationSettings.of(self, calibration=resolve_calibration(self.calibration))


FIT_TABLES = ["ratios", "descriptives", "distributions", "goodness_of_fit", "copulas"]
REFERENCE_TABLES = ["reference_capital", "copula_draws"]
KIND = Kind(
    CombinedRatioStudy,
    tables="capital segments parameters associations loss_distribution draws".split()
    + REFERENCE_TABLES
    + FIT_TABLES,
    fit_tables=FIT_TABLES,
)
