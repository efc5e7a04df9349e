"""The blocks that a `dfa` study is made of. A default that names no source is assumed."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from scrflow.core.errors import listing
from scrflow.core.schema import Name, Settings
from scrflow.core.segments import Segment
from scrflow.studies.common.values import Factor, Money, Share

State = Literal["hard", "medium", "soft"]
AssetClass = Literal["bonds", "equities", "property", "cash"]
Rate = Annotated[float, Field(gt=-1, le=1)]
Volatility = Annotated[float, Field(ge=0, le=2)]
Positive = Annotated[float, Field(gt=0)]
Maturity = Annotated[int, Field(ge=1, le=50)]
CreditStep = Annotated[int, Field(ge=0, le=6)]
# The two ways to give a line's claims.
RATIO_KEYS = ("loss_ratio", "loss_ratio_deviation")
COUNT_KEYS = ("policies", "frequency", "severity", "frequency_cv")
FURTHER_COUNT_KEYS = ("count_dispersion", "severity_cv")


def _check_total(shares: list[float] | dict[object, float]) -> object:
    total = sum(shares.values() if isinstance(shares, dict) else shares)
    if abs(total - 1) > 1e-9:
        raise ValueError(f"the shares add up to {total:.6g}; change them to add up to 1")
    return shares


def _quota_share_form(given: object) -> str:
    """Chooses the one type of a union to check a value against, so that it gets one error."""
    return "[by line]" if isinstance(given, dict) else "[all lines]"


def _dividends_form(given: object) -> str:
    return "[word]" if isinstance(given, str) and given[:1].isalpha() else "[share]"


SumsToOne = AfterValidator(_check_total)
Three = Field(min_length=3, max_length=3)
ThreeShares = Annotated[list[Share], Three, SumsToOne]
QuotaShare = Annotated[
    Annotated[Share, Tag("[all lines]")] | Annotated[dict[Name, Share], Tag("[by line]")],
    Discriminator(_quota_share_form),
]
Dividends = Annotated[
    Annotated[Share, Tag("[share]")] | Annotated[Literal["excess"], Tag("[word]")],
    Discriminator(_dividends_form),
]


class Interest(Settings):
    reversion: float = Field(default=0.12, gt=0, le=20)
    """α of the Cox-Ingersoll-Ross short rate. The defaults are Dahamani's, for Portugal in 2015."""
    mean: float = Field(default=0.042, gt=0, le=1)
    """μ, the long-term mean."""
    volatility: Volatility = 0.045
    """σ."""
    start: Share = 0.009
    """Today's short rate, continuously compounded."""


class Inflation(Settings):
    intercept: Rate = 0.01
    """Inflation at a short rate of 0."""
    slope: float = Field(default=0.4, ge=-5, le=5)
    """Its rise with the short rate."""
    volatility: Volatility = 0.01
    """The deviation of its noise."""


class ClaimsInflation(Settings):
    intercept: Rate = 0
    """A line's claims inflation when general inflation is 0."""
    slope: float = Field(default=1, ge=-5, le=5)
    """Its rise with general inflation."""
    volatility: Volatility = 0
    """The deviation of its own noise."""


class Equities(Settings):
    beta: float = Field(default=1, ge=-5, le=5)
    """Times `market_premium`, the expected return above the one-year rate."""
    volatility: Volatility = 0.18
    """Of the logarithm of the total return."""
    income: Share = 0.025
    """The part of the return that is paid in cash."""


class RealEstate(Settings):
    beta: float = Field(default=0.6, ge=-5, le=5)
    """As for equities."""
    volatility: Volatility = 0.1
    """As for equities."""
    income: Share = 0.035
    """The rent."""


class Cycle(Settings):
    levels: Annotated[list[Factor], Three] = [1.05, 1.0, 0.95]
    """The premium level in a hard, a medium and a soft market."""
    transitions: Annotated[list[ThreeShares], Three] = [
        [0.5, 0.4, 0.1],
        [0.1, 0.5, 0.4],
        [0.4, 0.1, 0.5],
    ]
    """A row for each state that is left; by default Dahamani's Appendix C."""
    start: State = "medium"
    """Last year's state."""


class EconomySettings(Settings):
    interest: Interest = Interest()
    inflation: Inflation = Inflation()
    market_premium: Rate = 0.04
    """The market's expected return above the risk-free rate."""
    equities: Equities = Equities()
    property: RealEstate = RealEstate()
    property_correlation: float = Field(default=0.5, ge=-1, le=1)
    """Between the returns of property and equities."""
    cycle: Cycle = Cycle()

    def risky_assets(self) -> dict[str, Equities | RealEstate]:
        return {"equities": self.equities, "property": self.property}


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
    """Last year's exposure."""
    frequency: Positive | None = None
    """Last year's expected claims a policy, without catastrophes."""
    severity: Positive | None = None
    """Their mean size, in last year's money."""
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
    """Uncertainty of the opening reserve until all is paid; by default Mack's. Needed with a list
    of shares."""
    payment_noise: float | None = Field(default=None, ge=0, le=0.5)
    """The variance of a year's share q of what is outstanding, over q(1 − q); by default the
    triangle's, and 0 with a list of shares. A triangle's past years have Mack's error instead."""
    frequency_cv: Volatility | None = None
    """How much the frequency varies from year to year, for all policies alike."""
    count_dispersion: float = Field(default=1, ge=0, le=1000)
    """Further variance of the number of claims, over its mean; 1 is Poisson's."""
    severity_cv: float = Field(default=2, ge=0, le=100)
    """A claim's deviation over its mean."""
    growth: Rate = 0
    """Yearly growth of the exposure."""
    ages: ThreeShares = [0.23, 0.05, 0.72]
    """Last year's exposure: new, first renewal, later renewals."""
    renewal_rates: Annotated[list[Share], Three] = [0.22, 0.9, 0.94]
    """The share of each that renews. The default about keeps the default `ages`."""
    relativities: Annotated[list[Factor], Three] = [1, 1, 1]
    """The relative claim frequency of each."""
    inflation: ClaimsInflation = ClaimsInflation()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.unearned > self.premium:
            raise ValueError("`unearned` cannot exceed `premium`, since policies last a year")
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


class Peril(Settings):
    frequency: float = Field(gt=0, le=50)
    """Events a year."""
    mean: Positive
    """An event's mean gross loss on last year's business; it is lognormal."""
    cv: float = Field(ge=0, le=20)
    """Its deviation over its mean."""
    lines: Annotated[dict[Name, Share], SumsToOne]
    """`{line: its share of the loss}`."""


class OpeningBalance(Settings):
    bonds: dict[Maturity, Money] = {}
    """`{years to maturity: market value}`."""
    equities: Money = 0
    """Listed equities."""
    property: Money = 0
    """Real estate."""
    cash: Money = 0
    """At banks."""
    receivables: Money = 0
    """They stay constant, and carry default risk."""
    other_assets: Money = 0
    """They stay constant. Leave out recoverables, which follow from `reinsured_share`."""
    risk_margin: Positive | None = None
    """It then moves as the formula's risk margin does, on each path."""
    other_liabilities: Money = 0
    """They stay constant, the risk margin among them unless it is given apart."""
    own_funds: Positive
    """Must equal the assets less the liabilities."""


class CreditSettings(Settings):
    corporate_share: Share = 0
    """Of the bonds; the rest are exempt government bonds."""
    corporate_step: CreditStep = 2
    """Their credit quality step."""
    corporate_spread: Share = 0
    """What they earn above the risk-free rate, after defaults."""
    bank_step: CreditStep = 2
    """The credit quality step of the one bank."""
    reinsurer_step: CreditStep = 2
    """That of the one reinsurer."""
    overdraft_spread: Share = 0.03
    """Paid above the short rate on negative cash."""


class LargeExposure(Settings):
    bonds: Money = 0
    """The opening value of the issuer's bonds, a part of the corporate bonds."""
    equities: Money = 0
    """That of its shares."""
    property: Money = 0
    """That of a single property."""
    step: CreditStep | None = None
    """The issuer's credit quality step; by default it is unrated."""


class ExcessOfLoss(Settings):
    retention: Money
    """Of each catastrophe, over all lines, in last year's money."""
    limit: Money
    """The most that the cover pays for one."""
    loading: float = Field(default=0.5, ge=0, le=100)
    """Its premium is the expected recovery times one plus this."""


class Strategy(Settings):
    mix: Annotated[dict[AssetClass, Share], SumsToOne] | None = None
    """The weights that investments return to each year; by default the opening ones."""
    maturities: Annotated[dict[Maturity, Share], SumsToOne] | None = None
    """The weights of the bonds' maturities; by default the opening ones."""
    growth: Rate = 0
    """Added to each line's growth."""
    quota_share: QuotaShare | None = None
    """The share of future claims that is ceded, or `{line: share}`; by default each line's
    `reinsured_share`."""
    commission: Share | None = None
    """On the ceded premium; by default the line's expense ratio."""
    excess_of_loss: ExcessOfLoss | None = None
    dividends: Dividends = 0.0
    """The share of net income that is paid out, or `excess`: all that exceeds the target."""


class Stress(Settings):
    short_rate: Rate = 0
    """Added to the short rate just after the opening date; it then reverts."""
    inflation: Rate = 0
    """Added to general inflation in every year."""
    equities: Rate = 0
    """A further change in their value in the first year."""
    property: Rate = 0
    """The same for property."""
    market: State | None = None
    """Holds the underwriting cycle in this state."""
    claims: Factor = 1
    """Multiplies the frequency of future claims."""
    reserves: Factor = 1
    """Multiplies what the opening claims will really cost."""
