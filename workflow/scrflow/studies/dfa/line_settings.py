"""A line of business in a `dfa` study. A default that names no source is assumed."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from scrflow.core.errors import listing
from scrflow.core.schema import Name, Settings
from scrflow.core.segments import Segment
from scrflow.models.standard_formula.catastrophe.exposures import PERILS, PREMIUM_REGIONS, Peril
from scrflow.studies.common.values import Factor, Money, Share
from scrflow.studies.dfa.settings_parts import (
    ClaimsInflation,
    Positive,
    Rate,
    Scenario,
    SumsToOne,
    Three,
    ThreeShares,
    Volatility,
)

# The two ways to give a line's claims.
RATIO_KEYS = ("loss_ratio", "loss_ratio_deviation")
COUNT_KEYS = ("policies", "frequency", "severity", "frequency_cv")
FURTHER_COUNT_KEYS = ("count_dispersion", "severity_cv")


class NaturalExposure(Settings):
    peril: Peril
    """The formula's natural peril."""
    region: Name
    """A code of the annexes, such as `ES`; or with a `premium`, 5 to 18 of Annex III."""
    zone: int | None = Field(default=None, ge=1)
    """The zone's number in Annex IX; by default the region's highest weight applies."""
    fire: Money = 0
    """The gross sum insured of fire and other damage."""
    onshore: Money = 0
    """The gross sum insured of onshore property under marine, aviation and transport."""
    motor: Money = 0
    """The gross sum insured of other motor, for flood and hail."""
    premium: Money = 0
    """Next year's gross premium of the contracts that cover the peril."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.region not in PREMIUM_REGIONS:
            if self.premium:
                raise ValueError(
                    "`premium` counts only in the regions 5 to 18 (Turkey is in 5); in a region "
                    "of the annexes give sums insured, such as `fire`"
                )
        elif self.fire or self.onshore or self.motor or self.zone:
            raise ValueError(f"region {self.region} has no zones or sums insured; give `premium`")
        return self


class BusinessLine(Settings):
    segment: Segment | None = None
    """The Solvency II segment; by default recognised from the line's name."""
    premium: Positive
    """Last year's gross written premium."""
    loss_ratio: Positive | None = None
    """Last year's expected gross claims over `premium`, undiscounted and without catastrophes.
    With its deviation it replaces `policies`, `frequency`, `severity` and `frequency_cv`."""
    loss_ratio_deviation: Volatility | None = None
    """The standard deviation of an accident year's final loss ratio, as 0.05 for five points.
    The cycle and inflation add to it."""
    policies: Positive | None = None
    """Last year's number of policies."""
    frequency: Positive | None = None
    """Last year's expected number of claims per policy, without catastrophes."""
    severity: Positive | None = None
    """The mean size of a claim, in last year's money."""
    expense_ratio: Share
    """Expenses over written premium."""
    reserve: Money
    """The opening claims provision: gross, discounted, without the risk margin."""
    unearned: Money = 0
    """The opening unearned premium."""
    reinsured_share: Share = 0
    """The reinsurers' share of the opening reserve and of last year's premium."""
    pattern: Name | Annotated[list[Share], Field(max_length=50), SumsToOne] | None = None
    """The shares paid in each development year, or the name of a line of Schedule P. By default
    the line's own triangle."""
    reserve_cv: Volatility | None = None
    """The opening reserve's standard deviation until all is paid, over the reserve; by default
    Mack's. It is needed if `pattern` is a list."""
    payment_noise: float | None = Field(default=None, ge=0, le=0.5)
    """How much the timing of payments varies. If a year pays on average the share q of what is
    outstanding, that share's variance is this times q(1 − q). By default it is the triangle's, and
    0 if `pattern` is a list. A triangle's past years have Mack's error instead."""
    frequency_cv: Volatility | None = None
    """The coefficient of variation of the frequency from year to year, for all policies alike."""
    count_dispersion: float = Field(default=1, ge=0, le=1000)
    """Further variance of the number of claims, over its mean; 1 is Poisson's."""
    severity_cv: float = Field(default=2, ge=0, le=100)
    """The coefficient of variation of a claim's size."""
    growth: Rate = 0
    """Yearly growth of the exposure."""
    ages: ThreeShares = [0.23, 0.05, 0.72]
    """The shares of last year's policies that were new, renewed once, and renewed more often."""
    renewal_rates: Annotated[list[Share], Three] = [0.22, 0.9, 0.94]
    """The share that renews, in each group of `ages`. The default keeps the default `ages` about
    constant."""
    relativities: Annotated[list[Factor], Three] = [1, 1, 1]
    """The relative claim frequency of each group of `ages`."""
    inflation: ClaimsInflation = ClaimsInflation()
    exposures: list[NaturalExposure] | None = None
    """The exposures to natural perils at the opening date, for the catastrophe charge; `[]` for
    none."""
    scenario_losses: dict[Scenario, Money] = {}
    """`{scenario: the line's loss in it}` for the formula's other catastrophes, such as
    `man_made_fire`: at the opening date, before the reinsurance of `strategy`."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.unearned > self.premium:
            raise ValueError("`unearned` cannot exceed `premium`, since policies last a year")
        if natural := [name for name in self.scenario_losses if name in PERILS]:
            raise ValueError(f"give {natural[0]} under `exposures`, not `scenario_losses`")
        if isinstance(self.pattern, list):
            if self.reserve_cv is None:
                raise ValueError("with a list of shares as `pattern`, give `reserve_cv` too")
            if not self.pattern[0]:
                raise ValueError("the chain ladder needs a first share of `pattern` above 0")
            if self.reserve and not any(self.pattern[1:]):
                raise ValueError("a `pattern` that pays all at once leaves no `reserve`")
        return self

    @model_validator(mode="after")
    def _check_claims(self) -> Self:
        # By value, since JSON forgets which keys were stated.
        stated = self.model_dump(exclude_defaults=True)
        by_ratio = any(key in stated for key in RATIO_KEYS)
        surplus = [f"`{key}`" for key in (*COUNT_KEYS, *FURTHER_COUNT_KEYS) if key in stated]
        if by_ratio and surplus:
            raise ValueError(f"a line given by its loss ratio has no {listing(surplus)}; remove it")
        needed = RATIO_KEYS if by_ratio else COUNT_KEYS
        if missing := [f"`{key}`" for key in needed if key not in stated]:
            raise ValueError(
                f"add {listing(missing)}. A line needs either `loss_ratio` and "
                "`loss_ratio_deviation`, or `policies`, `frequency`, `severity` and `frequency_cv`"
            )
        return self

    @property
    def claim_count(self) -> float | None:
        """Last year's expected number of claims; none for a line given by its loss ratio."""
        return self.policies * self.frequency if self.policies and self.frequency else None

    @property
    def expected_claims(self) -> float:
        """Last year's expected cost of claims, without catastrophes."""
        if self.claim_count and self.severity:
            return self.claim_count * self.severity
        return self.premium * (self.loss_ratio or 0.0)
