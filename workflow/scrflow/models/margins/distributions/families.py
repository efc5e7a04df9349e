"""The families of marginal distributions, with parameters in R's order."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

SCIPY_FORMS: dict[str, Callable[[float, float], Any]] = {
    "gamma": lambda shape, rate: stats.gamma(shape, scale=1 / rate),
    "lognormal": lambda meanlog, sdlog: stats.lognorm(sdlog, scale=math.exp(meanlog)),
    "normal": stats.norm,
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "loglogistic": lambda shape, scale: stats.fisk(shape, scale=scale),
    "pareto": lambda shape, scale: stats.lomax(shape, scale=scale),
}
PARAMETER_NAMES = {
    "gamma": ("shape", "rate"),
    "lognormal": ("meanlog", "sdlog"),
    "normal": ("mean", "sd"),
}
# The numerical inverses inside a copula can return exactly 0 or 1.
EDGE = 1e-12


@dataclass(frozen=True)
class Distribution:
    """For the family `empirical`, the parameters are equally likely values in rising order."""

    family: str
    parameters: list[float]

    @property
    def scipy(self) -> Any:
        """The same distribution as a frozen one of scipy.stats."""
        return SCIPY_FORMS[self.family](*self.parameters)

    def quantiles(self, levels: np.ndarray) -> np.ndarray:
        levels = levels.clip(EDGE, 1 - EDGE)
        if self.family == "empirical":
            return np.asarray(self.parameters)[(levels * len(self.parameters)).astype(int)]
        return self.scipy.ppf(levels)

    @property
    def finite_moments(self) -> float:
        """Moments of a lower order than this exist."""
        return self.parameters[0] if self.family in ("loglogistic", "pareto") else math.inf

    @property
    def mean(self) -> float:
        if self.family == "empirical":
            return float(np.mean(self.parameters))
        return float(self.scipy.mean()) if self.finite_moments > 1 else math.inf

    def named_parameters(self) -> dict[str, float]:
        if self.family == "empirical":
            return {"values": len(self.parameters)}
        names = PARAMETER_NAMES.get(self.family, ("shape", "scale"))
        return dict(zip(names, self.parameters, strict=True))
