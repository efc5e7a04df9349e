"""The blocks that a `dfa` study is made of. A default that names no source is assumed."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Discriminator, Field, Tag

from scrflow.core.errors import suggestion
from scrflow.core.schema import Name, Settings
from scrflow.models.standard_formula.catastrophe.exposures import PERILS, SCENARIOS
from scrflow.studies.common.values import Factor, Money, Share, all_lines_or_by_line

State = Literal["hard", "medium", "soft"]
AssetClass = Literal["bonds", "equities", "property", "cash"]
Rate = Annotated[float, Field(gt=-1, le=1)]
Volatility = Annotated[float, Field(ge=0, le=2)]
Positive = Annotated[float, Field(gt=0)]
Maturity = Annotated[int, Field(ge=1, le=50)]
CreditStep = Annotated[int, Field(ge=0, le=6)]


def _check_total(shares: list[float] | dict[object, float]) -> object:
    total = sum(shares.values() if isinstance(shares, dict) else shares)
    if abs(total - 1) > 1e-9:
        raise ValueError(f"the shares add up to {total:.6g}; change them to add up to 1")
    return shares


def _check_scenario(name: str) -> str:
    if name not in SCENARIOS:
        raise ValueError(f"the formula has no such scenario. {suggestion(name, SCENARIOS)}")
    return name


def _dividends_form(given: object) -> str:
    return "[word]" if isinstance(given, str) and given[:1].isalpha() else "[share]"


SumsToOne = AfterValidator(_check_total)
Scenario = Annotated[str, AfterValidator(_check_scenario)]
Three = Field(min_length=3, max_length=3)
ThreeShares = Annotated[list[Share], Three, SumsToOne]
QuotaShare = Annotated[
    Annotated[Share, Tag("[all lines]")] | Annotated[dict[Name, Share], Tag("[by line]")],
    Discriminator(all_lines_or_by_line),
]
Dividends = Annotated[
    Annotated[Share, Tag("[share]")] | Annotated[Literal["excess"], Tag("[word]")],
    Discriminator(_dividends_form),
]


class Interest(Settings):
    reversion: float = Field(default=0.12, gt=0, le=20)
    """α, the speed at which the Cox-Ingersoll-Ross short rate returns to its mean. The defaults are
    Dahamani's, for Portugal in 2015."""
    mean: float = Field(default=0.042, gt=0, le=1)
    """μ, the long-term mean."""
    volatility: Volatility = 0.045
    """σ, the volatility of the short rate."""
    start: Share = 0.009
    """Today's short rate, continuously compounded."""


class Inflation(Settings):
    intercept: Rate = 0.01
    """Inflation at a short rate of 0."""
    slope: float = Field(default=0.4, ge=-5, le=5)
    """By how much inflation rises for each point of the short rate."""
    volatility: Volatility = 0.01
    """The standard deviation of the random part of inflation."""


class ClaimsInflation(Settings):
    intercept: Rate = 0
    """A line's claims inflation when general inflation is 0."""
    slope: float = Field(default=1, ge=-5, le=5)
    """By how much claims inflation rises for each point of general inflation."""
    volatility: Volatility = 0
    """The standard deviation of the line's own random inflation."""


class Equities(Settings):
    beta: float = Field(default=1, ge=-5, le=5)
    """The expected return is the one-year rate plus this times `market_premium`."""
    volatility: Volatility = 0.18
    """The standard deviation of the yearly log return."""
    income: Share = 0.025
    """The part of the return that is paid in cash."""


class RealEstate(Settings):
    beta: float = Field(default=0.6, ge=-5, le=5)
    """As for equities."""
    volatility: Volatility = 0.1
    """As for equities."""
    income: Share = 0.035
    """The rent, as a share of the value."""


class Cycle(Settings):
    levels: Annotated[list[Factor], Three] = [1.05, 1.0, 0.95]
    """The premium level in a hard, a medium and a soft market."""
    transitions: Annotated[list[ThreeShares], Three] = [
        [0.5, 0.4, 0.1],
        [0.1, 0.5, 0.4],
        [0.4, 0.1, 0.5],
    ]
    """The probabilities of moving from a hard, a medium and a soft market (rows) to each (columns);
    by default Dahamani's Appendix C."""
    start: State = "medium"
    """The state of the market last year."""


class EconomySettings(Settings):
    interest: Interest = Interest()
    inflation: Inflation = Inflation()
    market_premium: Rate = 0.04
    """The market's expected return above the risk-free rate."""
    equities: Equities = Equities()
    property: RealEstate = RealEstate()
    property_correlation: float = Field(default=0.5, ge=-1, le=1)
    """The correlation between the returns of property and equities."""
    cycle: Cycle = Cycle()

    def risky_assets(self) -> dict[str, Equities | RealEstate]:
        return {"equities": self.equities, "property": self.property}


class Peril(Settings):
    frequency: float = Field(gt=0, le=50)
    """The mean number of events per year."""
    mean: Positive
    """An event's mean gross loss on last year's business; it is lognormal."""
    cv: float = Field(ge=0, le=20)
    """The coefficient of variation of that loss."""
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
    """Cash at banks."""
    receivables: Money = 0
    """Receivables. They stay constant, and carry default risk."""
    other_assets: Money = 0
    """Other assets, which stay constant. Leave out recoverables, which follow from
    `reinsured_share`."""
    risk_margin: Positive | None = None
    """The opening risk margin. On each path it moves as the standard formula's risk margin does."""
    other_liabilities: Money = 0
    """Other liabilities, which stay constant. They include the risk margin unless `risk_margin` is
    given."""
    own_funds: Positive
    """Must equal the assets less the liabilities."""


class CreditSettings(Settings):
    corporate_share: Share = 0
    """The share of corporate bonds among the bonds. The rest are government bonds without a
    charge."""
    corporate_step: CreditStep = 2
    """Their credit quality step."""
    corporate_spread: Share = 0
    """What they earn above the risk-free rate, after defaults."""
    bank_step: CreditStep = 2
    """The credit quality step of the one bank."""
    reinsurer_step: CreditStep = 2
    """The credit quality step of the one reinsurer."""
    overdraft_spread: Share = 0.03
    """Paid above the short rate on negative cash."""


class LargeExposure(Settings):
    bonds: Money = 0
    """The opening value of the issuer's bonds, a part of the corporate bonds."""
    equities: Money = 0
    """The opening value of the issuer's shares."""
    property: Money = 0
    """The opening value of a single property."""
    step: CreditStep | None = None
    """The issuer's credit quality step; by default it is unrated."""


class ExcessOfLoss(Settings):
    retention: Money
    """The retention for each catastrophe, over all lines, in last year's money."""
    limit: Money
    """The most that the cover pays for one catastrophe."""
    loading: float = Field(default=0.5, ge=0, le=100)
    """Its premium is the expected recovery times one plus this."""
    scenarios: list[Scenario] = list(PERILS)
    """The formula's catastrophe scenarios that it responds to; by default the natural perils."""


class Strategy(Settings):
    mix: Annotated[dict[AssetClass, Share], SumsToOne] | None = None
    """The weights of the asset classes, restored each year; by default the opening ones."""
    maturities: Annotated[dict[Maturity, Share], SumsToOne] | None = None
    """The weights of the bonds' maturities; by default the opening ones."""
    growth: Rate = 0
    """Added to each line's growth."""
    quota_share: QuotaShare | None = None
    """The share of future claims that is ceded, or `{line: share}`; by default each line's
    `reinsured_share`."""
    commission: Share | None = None
    """The reinsurance commission, as a share of the ceded premium; by default the line's expense
    ratio."""
    excess_of_loss: ExcessOfLoss | None = None
    dividends: Dividends = 0.0
    """The share of net income that is paid out, or `excess`: all that exceeds the target."""


class Stress(Settings):
    short_rate: Rate = 0
    """Added to the short rate just after the opening date; it then reverts."""
    inflation: Rate = 0
    """Added to general inflation in every year."""
    equities: Rate = 0
    """A further change in the value of equities in the first year, such as -0.3."""
    property: Rate = 0
    """The same for property."""
    market: State | None = None
    """Holds the underwriting cycle in this state."""
    claims: Factor = 1
    """Multiplies the frequency of future claims."""
    reserves: Factor = 1
    """Multiplies what the opening claims will really cost."""
