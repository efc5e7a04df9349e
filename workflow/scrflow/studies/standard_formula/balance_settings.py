"""The keys of a company's lapse risk, deferred taxes, risk margin and own funds."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from scrflow.core.schema import Name, Settings
from scrflow.studies.common.values import Money

Amounts = Annotated[list[Money], Field(min_length=1)]


class LapseGroupSettings(Settings):
    name: Name
    """The name of a group of similar policies, or of the future contracts assumed under reinsurance
    treaties."""
    provisions: float
    """Their net technical provisions without the risk margin."""
    provisions_if_ended: float
    """Those provisions if all these policies ended now."""


class DeferredTaxSettings(Settings):
    rate: float = Field(ge=0, le=1)
    """The tax rate on a loss of the basic SCR, operational risk and the provisions' adjustment."""
    cap: Money
    """The most relief: net deferred tax liabilities, plus the tax on profits that can be shown."""


class RiskMarginSettings(Settings):
    scr: Amounts | None = None
    """The reference undertaking's SCR now and after each year, if you have projected it."""
    reference_scr: Money | None = None
    """The reference undertaking's SCR now, instead of `scr`. By default it is computed from the
    company's."""
    best_estimates: Amounts | None = None
    """The net best estimates now and after each year. That SCR runs off in proportion to them. By
    default they come from `cash_flows`."""
    rates: Annotated[list[Annotated[float, Field(gt=-1, lt=1)]], Field(min_length=1)] | None = None
    """Spot rates for 1, 2, … years, as fractions; by default from `data.yield_curve`."""
    unexpired_share: float = Field(default=1, ge=0, le=1)
    """The share of next year's premium that is earned on contracts already written."""

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        if self.scr and (self.reference_scr is not None or self.best_estimates):
            raise ValueError("`scr` replaces `reference_scr` and `best_estimates`; leave them out")
        return self


class TierSettings(Settings):
    unrestricted: float
    """Unrestricted tier 1."""
    restricted: Money = 0
    """Restricted tier 1: preference shares, subordinated and transitional items."""
    tier_2: Money = 0
    """Basic own funds of tier 2."""
    ancillary_tier_2: Money = 0
    """Ancillary own funds of tier 2, which cannot cover the MCR."""
    tier_3: Money = 0
    """Tier 3, with net deferred tax assets."""
    before_risk_margin: bool = False
    """Whether the computed risk margin is still to be deducted from `unrestricted`."""
