"""Stand-alone capital, and Euler contributions to the VaR of a sum of simulated losses."""

from dataclasses import dataclass

import numpy as np

from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import SOLVENCY_LEVEL, Estimate, LossSample, standard_error

# Chances of being exceeded: within half of the VaR's, either way.
NEAR_THE_VAR = (0.5 * (1 - SOLVENCY_LEVEL), 1.5 * (1 - SOLVENCY_LEVEL))


@dataclass(frozen=True)
class Share:
    standalone: Estimate
    allocated: Estimate


def weights_between(
    totals: np.ndarray, weights: np.ndarray, chances: tuple[float, float]
) -> np.ndarray:
    """Each draw's share in the years whose chance of being exceeded is within these bounds."""
    order, shares = np.argsort(-totals, kind="stable"), np.empty(len(totals))
    reached = np.r_[0, np.cumsum(weights[order])] / weights.sum()
    shares[order] = np.diff(reached.clip(*chances)) / (chances[1] - chances[0])
    return shares


class Allocator:
    """Takes each replicate's losses (draw, line), and keeps only what the allocation needs."""

    def __init__(self) -> None:
        self._alone: list[list[tuple[np.ndarray, np.ndarray]]] = []
        self._contributions: list[np.ndarray] = []

    def add(self, losses: np.ndarray, weights: np.ndarray) -> None:
        self._alone.append([condense(line, weights) for line in losses.T])
        near = weights_between(losses.sum(axis=1), weights, NEAR_THE_VAR)
        self._contributions.append((near - weights / weights.sum()) @ losses)

    def shares(self, total: LossSample) -> list[Share]:
        """Each line's mean unexpected loss in the years near the VaR, scaled to add up to it."""
        contributions, capital = np.array(self._contributions), total.measure("var", less_mean=True)
        sums = contributions.sum(axis=1, keepdims=True)
        whole = sums.mean() or 1.0
        shares = contributions.mean(axis=0) / whole
        # To first order, a replicate moves a line's amount by its VaR and by the line's share.
        moves = np.outer(total.by_replicate("var", less_mean=True), shares)
        moves += (contributions - shares * sums) * capital.value / whole
        allocation = []
        for line, share in enumerate(shares):
            alone = LossSample.of([replicate[line] for replicate in self._alone])
            allocated = Estimate(float(share * capital.value), standard_error(moves[:, line]))
            allocation.append(Share(alone.measure("var", less_mean=True), allocated))
        return allocation
