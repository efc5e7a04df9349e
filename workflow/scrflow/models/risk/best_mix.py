"""The mix of lines, within bounds, that needs the least capital."""

import numpy as np
from scipy.optimize import minimize

from scrflow.models.risk.allocation import NEAR_THE_VAR, weights_between
from scrflow.models.risk.measures import SOLVENCY_LEVEL


def least_capital_mix(losses: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> np.ndarray:
    """Shares that add up to 1, from each line's loss (draw, line) on a volume of 1.

    TVaR is convex, so its minimum is found first. From there the VaR, smoothed over its
    neighbouring ranks, is lowered further if it can be.
    """
    centred = (losses - losses.mean(axis=0)) / losses.std(axis=0).mean()

    def measure(shares: np.ndarray, chances: tuple[float, float]) -> tuple[float, np.ndarray]:
        slopes = weights_between(centred @ shares, np.ones(len(losses)), chances) @ centred
        return float(slopes @ shares), slopes

    room = (highest - lowest).sum()
    best = lowest + (highest - lowest) * ((1 - lowest.sum()) / room if room else 0.0)
    for chances in ((0.0, 1 - SOLVENCY_LEVEL), NEAR_THE_VAR):
        found = minimize(
            measure,
            best,
            args=(chances,),
            jac=True,
            method="SLSQP",
            bounds=list(zip(lowest, highest, strict=True)),
            constraints={"type": "eq", "fun": lambda shares: shares.sum() - 1},
        ).x.clip(lowest, highest)
        if abs(found.sum() - 1) < 1e-8 and measure(found, chances)[0] < measure(best, chances)[0]:
            best = found
    return best
