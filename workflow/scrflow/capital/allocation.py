"""Stand-alone capital, and Euler contributions to the VaR of a sum of simulated losses."""

from dataclasses import dataclass

import numpy as np

from scrflow.capital.measures import SOLVENCY_LEVEL, Estimate, LossSample, condense, standard_error


@dataclass(frozen=True)
class Share:
    standalone: Estimate
    allocated: Estimate


def near_the_quantile(count: int) -> slice:
    """The ranks whose chance of being exceeded is within half of the VaR's, either way."""
    beyond = (1 - SOLVENCY_LEVEL) * count
    return slice(count - int(np.ceil(1.5 * beyond)), count - int(0.5 * beyond))


class Allocator:
    """Takes each replicate's losses (draw, line), and keeps only what the allocation needs."""

    def __init__(self) -> None:
        self._alone: list[list[tuple[np.ndarray, np.ndarray]]] = []
        self._contributions: list[np.ndarray] = []

    def add(self, losses: np.ndarray) -> None:
        self._alone.append([condense(line) for line in losses.T])
        near = np.argsort(losses.sum(axis=1), kind="stable")[near_the_quantile(len(losses))]
        self._contributions.append(losses[near].mean(axis=0) - losses.mean(axis=0))

    def shares(self, capital: float) -> list[Share]:
        """Each line's mean unexpected loss in the years near the VaR, scaled to add up to it."""
        contributions = np.array(self._contributions)
        summed = contributions.mean(axis=0).sum()
        return [
            Share(
                LossSample.of(alone).measure("var", less_mean=True),
                Estimate(float(own.mean()), standard_error(own)),
            )
            for alone, own in zip(
                zip(*self._alone, strict=True),
                contributions.T * capital / (summed or 1.0),
                strict=True,
            )
        ]
