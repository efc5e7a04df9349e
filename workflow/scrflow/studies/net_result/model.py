"""A net_result model, fitted or given."""

from dataclasses import dataclass

from scrflow.core.periods import Period


@dataclass(frozen=True)
class Line:
    """`mean` and `deviation` are those of next year's net result."""

    name: str
    segment: str
    mean: float
    deviation: float
    premium_volume: float
    reserve_volume: float


@dataclass(frozen=True)
class Market:
    """`estimated` is the correlation of the net results' deviations from their trends."""

    entity: str
    lines: list[Line]
    estimated: list[list[float]] | None = None
    last_period: Period | None = None


@dataclass(frozen=True)
class Model:
    markets: list[Market]
