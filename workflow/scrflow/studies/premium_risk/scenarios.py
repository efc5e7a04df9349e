"""What-if scenarios, which change simulated loss ratios and volumes without a refit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from scrflow.core.naming import fold
from scrflow.studies.premium_risk.exposure import Exposure

EQUAL_VOLUME = 100.0
BASES = ("unexpected", "excess")


@dataclass(frozen=True)
class Scenario:
    """One value for each line. `volumes` are net of the quota share."""

    volumes: np.ndarray
    level: np.ndarray
    volatility: np.ndarray
    attachment: np.ndarray
    limit: np.ndarray
    dependence: float

    def stressed(self, ratios: np.ndarray, centres: np.ndarray) -> np.ndarray:
        if (self.volatility != 1).any():
            ratios = centres + self.volatility * (ratios - centres)
        return self.level * ratios

    def retained(self, ratios: np.ndarray) -> np.ndarray:
        """A year's loss ratios after the stop loss."""
        if not self.limit.any():
            return ratios
        return ratios - np.clip(ratios - self.attachment, 0, self.limit)


def by_line(given: Any, lines: Sequence[str], default: Any) -> list[Any]:
    """From one value for all lines, or from values for some of them by name."""
    if not isinstance(given, Mapping):
        return [default if given is None else given] * len(lines)
    named = {fold(name): value for name, value in given.items()}
    return [given.get(line, named.get(fold(line), default)) for line in lines]


def scenario_of(exposure: Exposure, settings: Mapping[str, Any]) -> Scenario:
    def values(key: str, default: Any) -> np.ndarray:
        return np.array(by_line(settings.get(key), exposure.lines, default), dtype=float)

    stated = values("volumes", np.nan)
    volumes = np.where(np.isnan(stated), list(exposure.volumes.values()), stated)
    covers = by_line(settings.get("stop_loss"), exposure.lines, {"attachment": 0.0, "limit": 0.0})
    return Scenario(
        volumes=volumes * (1 - values("quota_share", 0)),
        level=values("level", 1),
        volatility=values("volatility", 1),
        attachment=np.array([cover["attachment"] for cover in covers]),
        limit=np.array([np.inf if cover["limit"] is None else cover["limit"] for cover in covers]),
        dependence=settings.get("dependence", 0.0),
    )


def standard_scenarios(shock: float) -> dict[str, dict[str, Any]]:
    equal, shocked = {"volumes": EQUAL_VOLUME}, {"level": 1 + shock}
    return {
        "base": {},
        "shock": shocked,
        "equal_volumes": equal,
        "equal_volumes_shock": equal | shocked,
    }
