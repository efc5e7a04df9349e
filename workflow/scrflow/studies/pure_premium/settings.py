"""The keys of a `pure_premium` study."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from scrflow.core.schema import Count, Name, Settings, StepSettings, one_or_more
from scrflow.data.settings import OptionalTable, TableFile, TableSettings
from scrflow.studies.common.given_distributions import CopulaFamily, GivenCopula, GivenDistribution
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.study import (
    MAX_DRAWS,
    ReportSettings,
    Study,
    require_data_or_parameters,
)

Frequency = Annotated[float, Field(gt=0, le=100)]
ClaimFamily = Literal["best", "empirical", "gamma", "lognormal", "weibull", "loglogistic", "pareto"]


class ClaimsFile(TableSettings):
    source: Literal["table"] = "table"
    path: str | None = None
    """Settled claims: `claim_size`, and `delay_days` or `start_date` with `settlement_date`;
    optionally `class`."""
    generate: Literal["motor_claims"] | None = None
    """Read synthetic claims instead of `path`."""

    @model_validator(mode="after")
    def _check_path(self) -> Self:
        if (self.path is None) == (self.generate is None):
            raise ValueError("give `path`, unless `generate` is set")
        return self


class GivenClaims(Settings):
    size: GivenDistribution
    delay: GivenDistribution
    copula: GivenCopula

    @model_validator(mode="after")
    def _check_positive(self) -> Self:
        if "normal" in (self.size.family, self.delay.family):
            raise ValueError("sizes and delays are positive, so they cannot be normal")
        return self


class UnderwritingYear(Settings):
    policies: Count = Field(ge=1)
    """The policies that were written in the year."""
    claims: Annotated[
        list[Annotated[Count, Field(ge=0)]], BeforeValidator(one_or_more), Field(min_length=1)
    ]
    """Their claims so far; or a list of the cumulative counts at the end of each year since."""


class FitSettings(StepSettings):
    data: ClaimsFile | None
    parameters: GivenClaims | None
    discount_rate: float
    classes: list[str]
    size_margin: str
    delay_margin: str
    copula: str


class SimulationSettings(StepSettings):
    seed: int
    draws: int
    frequency: float | None
    underwriting_years: dict[int, UnderwritingYear]
    mature_years: int
    discount_rate: float
    classes: dict[str, float]
    loading: float
    samples: int
    sample_size: int
    level: float
    policy_count: int | None
    policies: OptionalTable
    moving_premium: bool
    premium_revisions: dict[int, float]


class PurePremiumStudy(Study):
    """An adequate premium, and the reserve for underpricing. It takes `data` or `parameters`."""

    data: ClaimsFile | None = None
    parameters: GivenClaims | None = None
    frequency: Frequency | None = None
    """The number of claims per policy and year. Give it, or `underwriting_years`."""
    underwriting_years: dict[Annotated[int, Field(ge=1900, le=2200)], UnderwritingYear] = {}
    """`{year: its policies and claims}`, from which the ultimate frequency is estimated."""
    mature_years: int = Field(default=4, ge=1, le=50)
    """Where only the claims so far are given, a year counts as complete from this age on. The
    latest year has the age 1."""
    discount_rate: float = Field(ge=0, le=1)
    """Simple interest a year, as a fraction."""
    classes: dict[Name, Frequency] = {}
    """`{class: its frequency}`."""
    loading: float = Field(default=1.55, ge=1, le=100)
    """Gross premium over pure premium."""
    size_margin: ClaimFamily = "lognormal"
    """The family of claim sizes; `best` is the lowest AIC with a finite mean."""
    delay_margin: ClaimFamily = "lognormal"
    """The family of delays."""
    copula: Literal["best", "empirical", CopulaFamily] = "clayton"
    """`best` is the lowest AIC. A named family gets its parameter from Kendall's tau."""
    samples: Count = Field(default=400, ge=100)
    """Simulated samples, whose means are shown beside the VaR and CTE of all possible samples."""
    sample_size: Count = Field(default=10_000, ge=10, le=1_000_000)
    """Claims in a sample."""
    level: float = Field(default=0.95, ge=0.5, le=0.999)
    """The confidence level of VaR and CTE."""
    policy_count: Count | None = Field(default=None, ge=1)
    """Policies to hold risk capital for; by default those of `policies`, else one."""
    policies: OptionalTable = None
    """A file of policies: `gross_premium` or `unloaded_premium`; optionally `policy` and
    `class`."""
    moving_premium: bool = False
    """In the reserve's run-off, value the claims anew on each day, instead of once on the policy's
    first day."""
    premium_revisions: dict[
        Annotated[int, Field(ge=1, le=365)], Annotated[float, Field(gt=0, le=100)]
    ] = {}
    """`{day: factor}`: from that day of the policy year on, the pure premium is multiplied by this
    factor."""

    @model_validator(mode="after")
    def _check_combination(self) -> Self:
        require_data_or_parameters(self.data, self.parameters)
        if (self.frequency is None) == (not self.underwriting_years):
            raise ValueError("give either `frequency` or `underwriting_years`")
        if (self.moving_premium or self.premium_revisions) and not self.policies:
            raise ValueError("`moving_premium` and `premium_revisions` need a file of `policies`")
        in_tail = self.samples * (1 - self.level)  # 5 can come out just below it
        if self.samples * self.sample_size > MAX_DRAWS or in_tail < 4.999:
            raise ValueError(
                "`samples` must leave 5 beyond `level`, and times `sample_size` be at most "
                f"{MAX_DRAWS:,}"
            )
        if "all" in self.classes:
            raise ValueError("the class `all` is the whole portfolio; rename yours")
        return self

    @property
    def generator(self) -> str | None:
        return self.data.generate if self.data else None

    def files_for(self, step: str) -> list[Path]:
        if step == "simulation":
            return self.policies.paths if self.policies else []
        return TableFile(path=self.data.path).paths if self.data and self.data.path else []

    def input_files(self) -> list[Path]:
        return self.files_for("fit") + self.files_for("simulation")

    def for_fit(self) -> FitSettings:
        return FitSettings.of(self, classes=sorted(self.classes))

    def for_simulation(self) -> SimulationSettings:
        return SimulationSettings.of(self)


class PurePremiumReportSettings(ReportSettings):
    level: float
    sample_size: int
    loading: float
    discount_rate: float


FIT_TABLES = ["descriptives", "distributions", "goodness_of_fit", "copulas", "observed"]
KIND = Kind(
    PurePremiumStudy,
    tables=(
        "premium capital parameters sample_means draws reserves reserve_run_off underwriting_years"
    ).split()
    + FIT_TABLES,
    fit_tables=FIT_TABLES,
    report_settings=PurePremiumReportSettings,
)
