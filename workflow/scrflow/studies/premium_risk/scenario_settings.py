"""The scenarios of a premium_risk study."""

from typing import Annotated

from pydantic import AfterValidator, Discriminator, Field, Tag

from scrflow.core.schema import Name, Settings
from scrflow.studies.common.values import Factor, Share, all_lines_or_by_line

STANDARD_SCENARIOS = ("base", "shock", "equal_volumes", "equal_volumes_shock")
RESERVED = (*STANDARD_SCENARIOS, "best_mix")

Factors = Annotated[
    Annotated[Factor, Tag("[all lines]")] | Annotated[dict[Name, Factor], Tag("[by line]")],
    Discriminator(all_lines_or_by_line),
]


class StopLoss(Settings):
    attachment: float = Field(ge=0, le=100)
    """The year's loss ratio above which a line's stop loss pays."""
    limit: Factor | None = None
    """The most that it pays, as a loss ratio; by default no limit."""


class ScenarioSettings(Settings):
    volumes: dict[Name, Annotated[float, Field(ge=0)]] = {}
    """`{line: next year's premium}`; other lines keep theirs."""
    level: Factors = 1.0
    """Multiplies the loss ratios: one factor, or `{line: factor}`."""
    volatility: Factors = 1.0
    """Multiplies the loss ratios' deviations from the central forecast."""
    dependence: Share = 0
    """Raises the correlations between the lines: 0 leaves them, 0.5 moves them halfway to 1."""
    quota_share: dict[Name, Share] = {}
    """`{line: the share that is ceded}`."""
    stop_loss: dict[Name, StopLoss] = {}

    def named_lines(self) -> set[str]:
        return {line for _, given in self if isinstance(given, dict) for line in given}


def _own_names(scenarios: dict[str, ScenarioSettings]) -> dict[str, ScenarioSettings]:
    if taken := [name for name in scenarios if name in RESERVED or not name]:
        raise ValueError(f"the name '{taken[0]}' is taken; choose another")
    return scenarios


def _ordered(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] > bounds[1]:
        raise ValueError("give [lowest, highest]")
    return bounds


Scenarios = Annotated[
    dict[Name, ScenarioSettings], Field(max_length=50), AfterValidator(_own_names)
]
Bounds = Annotated[tuple[Share, Share], AfterValidator(_ordered)]
