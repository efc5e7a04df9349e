"""What real books say of a line before its own history is seen: resources/calibrated_prior.yaml."""

from dataclasses import dataclass
from functools import cache

from pydantic import TypeAdapter

from scrflow.core.resources import read_resource

# Each option of a parameter, with its prior chance.
Chances = dict[float, float]


@dataclass(frozen=True, eq=False)
class Prior:
    """docs/methods/calibrated.md has the equations. The resource says how each figure was found."""

    dynamics: dict[str, Chances]  # by the names of `candidates.Models`
    degrees: Chances
    skews: Chances
    volatility_shares: Chances
    log_deviation: tuple[float, float]  # mean and deviation, for a line's annual loss ratio
    year_spread: float
    mean_ratio: float
    ratio_spread: float
    loss_lag: float
    shrinking_exponent: float


@cache
def market_prior(per_year: int) -> Prior:
    """No monthly books were at hand, so those take the quarterly books' prior."""
    figures = read_resource("calibrated_prior.yaml")
    by_frequency = figures["annual" if per_year == 1 else "quarterly"]
    return TypeAdapter(Prior).validate_python(figures["all"] | by_frequency)
