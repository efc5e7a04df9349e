"""The Box-Cox transformation, with λ by Guerrero's (1993) method as in R's BoxCox.lambda."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

LAMBDA_BOUNDS = (-1.0, 2.0)  # the defaults of BoxCox.lambda


@dataclass(frozen=True)
class BoxCox:
    """A transformation of positive ratios. `invert` keeps its results between 0 and `ceiling`."""

    power: float
    ceiling: float

    def apply(self, ratios: ArrayLike) -> np.ndarray:
        logs = np.log(ratios)
        return logs if self.power == 0 else np.expm1(self.power * logs) / self.power

    def invert(self, values: ArrayLike) -> np.ndarray:
        # Past -1/λ no ratio exists: the limit there is 0 for λ > 0 and infinity for λ < 0.
        with np.errstate(divide="ignore", over="ignore"):
            if self.power == 0:
                ratios = np.exp(values)
            else:
                inside = np.maximum(self.power * np.asarray(values), -1.0)
                ratios = np.exp(np.log1p(inside) / self.power)
        return np.minimum(ratios, self.ceiling)


def to_ratios(values: ArrayLike, boxcox: BoxCox | None) -> np.ndarray:
    return boxcox.invert(values) if boxcox else np.asarray(values, dtype=float)


def guerrero_lambda(ratios: np.ndarray, per_year: int) -> float:
    """The power that makes sd / mean^(1 − λ) most alike over the years (pairs, if annual)."""
    from scipy.optimize import minimize_scalar  # slow to import, and only fits need it

    size = max(per_year, 2)
    groups = ratios[len(ratios) % size :].reshape(-1, size)
    means, deviations = groups.mean(axis=1), groups.std(axis=1, ddof=1)
    if not deviations.any():
        return 1.0

    def variation(power: float) -> float:
        rescaled = deviations / means ** (1 - power)
        return float(rescaled.std(ddof=1) / rescaled.mean())

    return float(minimize_scalar(variation, bounds=LAMBDA_BOUNDS, method="bounded").x)
