"""What an entity has at stake next year."""

from dataclasses import dataclass, field

import numpy as np

from scrflow.core.periods import Period
from scrflow.models.copulas.results import KendallCheck
from scrflow.models.risk.allocation import Share


@dataclass(frozen=True)
class Exposure:
    """`shares[line][k]` is the part of the line's volume that falls in period k + 1 of a year."""

    entity: str
    last_period: Period
    volumes: dict[str, float]
    shares: dict[str, list[float]]
    # Each line's premium and losses in whole years that end with the last period, oldest first.
    years: dict[str, list[list[float]]] = field(default_factory=dict)
    # Hasgül's eq. 3.3, on the periods that the projected models have seen.
    own_sigmas: dict[str, float] = field(default_factory=dict)

    @property
    def lines(self) -> list[str]:
        return list(self.volumes)

    def shares_after(self, origin: Period) -> np.ndarray:
        """The shares (period ahead, line) of the twelve months that follow `origin`."""
        return np.roll(np.array([self.shares[line] for line in self.lines]).T, -origin.part, axis=0)


@dataclass(frozen=True)
class SimulatedBook:
    """Each scenario's volumes and the base scenario's allocation by line, and the check of tau."""

    method: str
    volumes: dict[str, list[float]]
    allocation: list[Share]
    kendall: list[KendallCheck]
