"""What-if scenarios, which change simulated loss ratios and volumes without a refit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from scrflow.core.naming import by_line
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.premium_risk.scenario_settings import ScenarioSettings

# As in Hasgül's Table 5.15.
EQUAL_VOLUME = 100.0
BASES = ("unexpected", "excess")


@dataclass(frozen=True)
class Scenario:
    """One value for each line. `volumes` and `last_year` are net of the quota share.

    `premiums` are those that size the lines' risk, which ceding a share does not change.
    """

    premiums: tuple[float, ...]
    volumes: np.ndarray
    last_year: np.ndarray
    level: np.ndarray
    volatility: np.ndarray
    attachment: np.ndarray
    limit: np.ndarray
    dependence: float

    @property
    def formula_volumes(self) -> np.ndarray:
        """Art. 116(3): the larger of next year's premium and last year's."""
        return np.maximum(self.volumes, self.last_year)

    def stressed(self, ratios: np.ndarray, centres: np.ndarray) -> np.ndarray:
        if (self.volatility != 1).any():
            ratios = centres + self.volatility * (ratios - centres)
        return self.level * ratios

    def retained(self, ratios: np.ndarray) -> np.ndarray:
        """A year's loss ratios after the stop loss."""
        if not self.limit.any():
            return ratios
        return ratios - np.clip(ratios - self.attachment, 0, self.limit)


def scenario_of(exposure: Exposure, settings: ScenarioSettings) -> Scenario:
    lines = exposure.lines

    def values(given: float | Mapping[str, float], default: float) -> np.ndarray:
        stated = (
            by_line(given, lines) if isinstance(given, Mapping) else dict.fromkeys(lines, given)
        )
        return np.array([stated.get(line, default) for line in lines], dtype=float)

    volumes = exposure.volumes | by_line(settings.volumes, lines)
    retained = 1 - values(settings.quota_share, 0)
    covers = settings.stop_loss.items()
    return Scenario(
        premiums=tuple(volumes.values()),
        volumes=values(volumes, 0) * retained,
        last_year=values(exposure.last_year, 0) * retained,
        level=values(settings.level, 1),
        volatility=values(settings.volatility, 1),
        attachment=values({line: cover.attachment for line, cover in covers}, 0),
        limit=values({line: cover.limit or np.inf for line, cover in covers}, 0),
        dependence=settings.dependence,
    )


def standard_scenarios(exposure: Exposure, shock: float) -> dict[str, Scenario]:
    base = scenario_of(exposure, ScenarioSettings())
    volumes = np.full(len(exposure.lines), EQUAL_VOLUME)
    equal = replace(base, volumes=volumes, last_year=volumes)
    return {
        "base": base,
        "shock": replace(base, level=(1 + shock) * base.level),
        "equal_volumes": equal,
        "equal_volumes_shock": replace(equal, level=(1 + shock) * base.level),
    }
