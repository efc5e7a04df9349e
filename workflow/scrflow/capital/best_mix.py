"""The mix of lines, within bounds, that needs the least capital."""

import numpy as np
from scipy.optimize import minimize

from scrflow.capital.allocation import near_the_quantile
from scrflow.capital.measures import SOLVENCY_LEVEL


def least_capital_mix(losses: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> np.ndarray:
    """Shares that add up to 1, from each line's loss (draw, line) on a volume of 1.

    TVaR is convex, so its minimum is found first. From there the VaR, smoothed over its
    neighbouring ranks, is lowered further if it can be.
    """
    centred, count = (losses - losses.mean(axis=0)) / losses.std(axis=0).mean(), len(losses)

    def measure(shares: np.ndarray, ranks: slice) -> tuple[float, np.ndarray]:
        slopes = centred[np.argsort(centred @ shares, kind="stable")[ranks]].mean(axis=0)
        return float(slopes @ shares), slopes

    room = (highest - lowest).sum()
    best = lowest + (highest - lowest) * ((1 - lowest.sum()) / room if room else 0.0)
    for ranks in (slice(int(SOLVENCY_LEVEL * count), None), near_the_quantile(count)):
        found = minimize(
            measure,
            best,
            args=(ranks,),
            jac=True,
            method="SLSQP",
            bounds=list(zip(lowest, highest, strict=True)),
            constraints={"type": "eq", "fun": lambda shares: shares.sum() - 1},
        ).x.clip(lowest, highest)
        if abs(found.sum() - 1) < 1e-8 and measure(found, ranks)[0] < measure(best, ranks)[0]:
            best = found
    return best
