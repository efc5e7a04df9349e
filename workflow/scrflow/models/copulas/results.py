"""A fitted vine as the pipeline stores it."""

from dataclasses import dataclass, field
from typing import Any

from scrflow.core.notices import Notice


@dataclass(frozen=True)
class Edge:
    tree: int
    lines: tuple[str, str]
    given: list[str]
    family: str
    rotation: int
    parameters: list[float]  # none for the nonparametric TLL
    degrees_of_freedom: float
    tau: float


@dataclass(frozen=True)
class Vine:
    """`copula` is pyvinecopulib's JSON: None for a single line, or if only `correlations` serve."""

    lines: list[str]
    periods: int
    copula: dict[str, Any] | None
    edges: list[Edge]
    notices: list[Notice]
    # Equally likely vines that are simulated in its place, and the residuals' weight in them.
    bootstrap: list[dict[str, Any]] = field(default_factory=list)
    data_weight: float = 1.0
    # Or the same for Gaussian vines, each as its correlation matrix.
    correlations: list[list[list[float]]] = field(default_factory=list)
    independence_test: float | None = None  # the level at which each edge was tested, if any

    @property
    def count(self) -> int:
        """Of the vines that are simulated."""
        return len(self.bootstrap or self.correlations) or 1


@dataclass(frozen=True)
class Contour:
    """An edge's density with standard normal margins; `density[i][j]` is at (grid[j], grid[i])."""

    edge: Edge
    grid: list[float]
    density: list[list[float]]


@dataclass(frozen=True)
class KendallCheck:
    lines: tuple[str, str]
    observed: float | None  # None if they share under three residuals
    simulated: float
    mc_error: float
