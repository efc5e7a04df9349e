"""A combined_ratio model, fitted or given."""

from dataclasses import dataclass, field

import numpy as np

from scrflow.core.periods import Period
from scrflow.models.copulas.named import Copula
from scrflow.models.margins.distributions.families import Distribution


@dataclass(frozen=True)
class Line:
    name: str
    segment: str
    ratio: Distribution
    premium: float
    reserve: float


@dataclass(frozen=True)
class Portfolio:
    """`others` are the copulas that were not chosen; `observed` has a row for each period,
    with None before a line's start."""

    entity: str
    lines: list[Line]
    copula: Copula
    others: list[Copula] = field(default_factory=list)
    observed: list[list[float | None]] = field(default_factory=list)
    last_period: Period | None = None
    given_capital: float | None = None

    @property
    def volumes(self) -> np.ndarray:
        return np.array([line.premium + line.reserve for line in self.lines])

    def ratios(self, copula: Copula, uniforms: np.ndarray) -> np.ndarray:
        """Simulated ratios from independent uniforms, both (draw, line)."""
        levels = copula.dependent(uniforms)
        ratios = [line.ratio.quantiles(levels[:, i]) for i, line in enumerate(self.lines)]
        return np.column_stack(ratios)


@dataclass(frozen=True)
class Model:
    portfolios: list[Portfolio]
