"""A pure_premium model, fitted or given."""

from dataclasses import dataclass

import numpy as np

from scrflow.models.copulas.named import Copula
from scrflow.models.margins.distributions.families import Distribution

PORTFOLIO = "all"
DAYS_A_YEAR = 365


def present_values(sizes: np.ndarray, delays: np.ndarray, rate: float) -> np.ndarray:
    """Claims discounted over their delays in days, at simple interest (Usta's eq. 4.1)."""
    return sizes / (1 + rate * delays / DAYS_A_YEAR)


@dataclass(frozen=True)
class ClaimModel:
    size: Distribution
    delay: Distribution
    copula: Copula
    observed_present_value: float | None = None

    def claims(self, uniforms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Sizes and delays from independent uniforms (draw, 2)."""
        levels = self.copula.dependent(uniforms)
        return self.size.quantiles(levels[:, 0]), self.delay.quantiles(levels[:, 1])

    def mean_present_value(self, uniforms: np.ndarray, rate: float) -> float:
        return present_values(*self.claims(uniforms), rate).mean()

    def mean_values_on(self, days: np.ndarray, uniforms: np.ndarray, rate: float) -> np.ndarray:
        """On each day: open claims are discounted to it, and settled ones earn interest since."""
        sizes, delays = self.claims(uniforms)
        interest = rate * (delays - days[:, None]) / DAYS_A_YEAR
        return (sizes * (1 - interest.clip(max=0)) / (1 + interest.clip(min=0))).mean(axis=1)


@dataclass(frozen=True)
class Model:
    """The portfolio's model, and those of the classes that have claims enough for their own."""

    classes: dict[str, ClaimModel]
