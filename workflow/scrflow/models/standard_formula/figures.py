"""The regulatory figures that a calibration holds. They are data: see resources/calibrations."""

from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from scrflow.core.schema import Settings
from scrflow.core.segments import HEALTH_SEGMENTS, NON_LIFE_SEGMENTS, Segment
from scrflow.models.standard_formula.catastrophe.figures import CatastropheFigures, Fraction
from scrflow.models.standard_formula.company import EquityKind, Undertaking
from scrflow.models.standard_formula.correlation import Correlation
from scrflow.models.standard_formula.trace import Amount

ByStep = Annotated[list[Fraction], Field(min_length=7, max_length=7)]
# Duration from, the stress there, and the stress for each further year.
Bands = Annotated[list[tuple[float, Fraction, Fraction]], Field(min_length=1)]
# pydantic checks these keys against their lists, while the formulas may look them up by any text.
if TYPE_CHECKING:
    SegmentKey = str
    EquityKey = str
    UndertakingKey = str
    BondKey = str
    StepKey = str
else:
    SegmentKey, EquityKey, UndertakingKey = Segment, EquityKind, Undertaking
    BondKey = Literal["bond", "covered_bond", "other_government_bond"]
    StepKey = Literal["0", "1", "2", "3", "4", "5", "6", "unrated"]
MARKET_RISKS = ("interest", "equity", "property", "spread", "concentration", "currency")


def _require_names(matrix: Correlation | None, names: tuple[str, ...]) -> None:
    if matrix and set(matrix.names) != set(names):
        odd = sorted(set(matrix.names) ^ set(names))[0]
        raise ValueError(f"a matrix has or lacks '{odd}'; its names must be {', '.join(names)}")


class Scale(Settings):
    """Linear between its points, and flat beyond them."""

    at: list[float] = Field(min_length=1)
    values: list[float]

    @model_validator(mode="after")
    def _check_points(self) -> Self:
        if len(self.at) != len(self.values) or any(a >= b for a, b in pairwise(self.at)):
            raise ValueError("`at` must rise, and `values` must have a figure for each")
        return self

    def __call__(self, point: float) -> float:
        return float(np.interp(point, self.at, self.values))


def by_step(step: Amount, figures: list[float]) -> Amount:
    """The figure of a credit quality step."""
    return np.interp(step, list(range(len(figures))), figures)


class InterestFigures(Settings):
    maturities: list[float]
    up: list[float]
    down: list[Fraction]
    up_shift: list[Fraction] | None = None
    down_shift: list[Fraction] | None = None
    least_rise: Fraction | None
    floor: Scale | None = None

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        for shocks in filter(None, (self.up, self.down, self.up_shift, self.down_shift)):
            if len(shocks) != len(self.maturities) or self.maturities != sorted(self.maturities):
                raise ValueError("`maturities` must rise, and each list needs a figure for each")
        return self


class EquityClass(Settings):
    type: int = Field(ge=1, le=2)
    shock: Fraction
    adjustment: Fraction


class ConcentrationFigures(Settings):
    thresholds: ByStep
    factors: ByStep
    other_government_factors: ByStep
    unrated_step: int = Field(ge=0, le=6)
    property_threshold: Fraction
    property_factor: Fraction
    covered_threshold: Fraction
    factors_by_ratio: Scale | None = None
    steps_by_ratio: Scale | None = None
    government_step_relief: int = Field(default=0, ge=0, le=1)


class MarketFigures(Settings):
    correlation_up: Correlation
    correlation_down: Correlation
    interest: InterestFigures
    equity: dict[EquityKey, EquityClass]
    equity_correlation: Fraction
    adjustment_corridor: Fraction
    adjustment_threshold: Fraction
    property_shock: Fraction
    currency_shock: Fraction
    spread: dict[BondKey, dict[StepKey, Bands]]
    spread_steps_by_ratio: Scale
    concentration: ConcentrationFigures

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        _require_names(self.correlation_up, MARKET_RISKS)
        _require_names(self.correlation_down, MARKET_RISKS)
        return self


class DefaultFigures(Settings):
    correlation: Fraction
    probabilities: ByStep
    unrated_probability: Fraction
    probabilities_by_ratio: Scale
    reinsurance_loss: Fraction
    pledged_reinsurance_loss: Fraction
    mitigation_share: Fraction
    collateral_factor: Fraction
    pledged_collateral_factor: Fraction
    mortgage_share: Fraction
    mortgage_floor: Fraction
    defaulted_loan_floor: Fraction | None = None
    small_deviation: Fraction
    large_deviation: Fraction
    overdue_shock: Fraction
    other_shock: Fraction


class UnderwritingFigures(Settings):
    non_life: Correlation
    health_catastrophe: Fraction

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        _require_names(self.non_life, ("premium_reserve", "catastrophe", "lapse"))
        return self


class OperationalFigures(Settings):
    cap: Fraction
    non_life_premium: Fraction
    life_premium: Fraction
    growth: float = Field(ge=1)
    non_life_provisions: Fraction
    life_provisions: Fraction
    unit_linked_expenses: Fraction


class MinimumFigures(Settings):
    least_of_scr: Fraction
    most_of_scr: Fraction
    provisions: dict[SegmentKey, Fraction]
    premium: dict[SegmentKey, Fraction]
    floors: dict[UndertakingKey, Annotated[float, Field(ge=0)]]


class CredibilityFigures(Settings):
    slow_segments: list[Segment]
    slow: list[Fraction] = Field(min_length=1)
    fast: list[Fraction] = Field(min_length=1)


class RiskMarginFigures(Settings):
    cost_of_capital: Fraction
    decay: Fraction
    least_weight: Fraction


class TierFigures(Settings):
    restricted_of_tier_1: float = Field(ge=0, lt=1)
    lower_tiers_of_scr: Fraction
    tier_3_of_scr: Fraction
    tier_2_of_mcr: Fraction


class RegulatoryFigures(Settings):
    """QIS5 has premium and reserve risk only, so all else is optional."""

    premium_reserve_charge: Literal["three_sigma", "lognormal"]
    premium_sigma: dict[SegmentKey, Fraction]
    reserve_sigma: dict[SegmentKey, Fraction]
    non_proportional_factor: dict[SegmentKey, Fraction] = {}
    non_proportional_needs_cover: bool = False
    adverse_development_cover: bool = False
    diversifiable_share: Fraction
    multi_year_share: Fraction
    undiversified_segments: list[Segment]
    non_life_correlation: Correlation
    health_correlation: Correlation | None = None
    module_correlation: Correlation | None = None
    underwriting: UnderwritingFigures | None = None
    market: MarketFigures | None = None
    default: DefaultFigures | None = None
    intangible_shock: Fraction | None = None
    operational: OperationalFigures | None = None
    minimum: MinimumFigures | None = None
    credibility: CredibilityFigures | None = None
    catastrophe: CatastropheFigures | None = None
    lapse_share: Fraction | None = None
    risk_margin: RiskMarginFigures | None = None
    tiers: TierFigures | None = None

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        _require_names(self.non_life_correlation, NON_LIFE_SEGMENTS)
        _require_names(self.health_correlation, HEALTH_SEGMENTS)
        _require_names(self.module_correlation, ("market", "default", "life", "health", "non_life"))
        if self.health_correlation and not self.module_correlation:
            raise ValueError("`health_correlation` needs `module_correlation` beside it")
        return self
