"""What an entity has at stake next year, and the scenarios that capital is computed for."""

from dataclasses import dataclass, field

import numpy as np

from scrflow.periods import Period

EQUAL_VOLUME = 100.0
BASES = ("unexpected", "excess")
SCENARIOS = ("base", "shock", "equal_volumes", "equal_volumes_shock")


@dataclass(frozen=True)
class Exposure:
    """`shares[line][k]` is the part of the line's volume that falls in period k + 1 of a year."""

    entity: str
    last_period: Period
    volumes: dict[str, float]
    shares: dict[str, list[float]]
    # Each line's premium and losses in whole years that end with the last period, oldest first.
    years: dict[str, list[list[float]]] = field(default_factory=dict)

    @property
    def lines(self) -> list[str]:
        return list(self.volumes)

    def scenario_volumes(self, scenario: str) -> np.ndarray:
        if scenario.startswith("equal_volumes"):
            return np.full(len(self.volumes), EQUAL_VOLUME)
        return np.array(list(self.volumes.values()))

    def shares_after(self, origin: Period) -> np.ndarray:
        """The shares (period ahead, line) of the twelve months that follow `origin`."""
        return np.roll(np.array([self.shares[line] for line in self.lines]).T, -origin.part, axis=0)
