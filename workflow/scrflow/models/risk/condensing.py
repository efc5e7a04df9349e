"""A replicate's losses in a few thousand numbers: sorted values, and what each stands for."""

import math

import numpy as np

# The largest losses are kept finely; the rest as the means of equal groups.
TAIL_SHARE = 0.02
BODY_GROUPS = 1024
# Weighted draws are regrouped as if there were WHOLE of them, in groups of TAIL_GROUP in the tail.
WHOLE, TAIL_GROUP = 10**9, 20_000


def condense(
    losses: np.ndarray, weights: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Values and counts, which keep the mean exactly. `weights` has one for each row of `losses`.

    Without weights the tail is kept draw by draw.
    """
    if weights is not None:
        return _regroup(losses.T.ravel(), np.tile(weights, losses.size // len(losses)))
    body = losses.size - math.ceil(TAIL_SHARE * losses.size) - 1
    starts = np.r_[_body_starts(body), np.arange(body, losses.size)]
    counts = np.diff(starts, append=losses.size)
    return np.add.reduceat(np.sort(losses, axis=None), starts) / counts, counts


def _body_starts(body: int) -> np.ndarray:
    starts = np.unique(np.linspace(0, body, BODY_GROUPS, endpoint=False).astype(int))
    return starts[starts < body]


def _weighted_edges() -> np.ndarray:
    """99.5% lies in the middle of a group, and the last groups shrink to a single count."""
    even = np.arange(TAIL_GROUP // 2, int(TAIL_SHARE * WHOLE), TAIL_GROUP)
    beyond = np.unique(np.r_[0, np.geomspace(1, even[0], 15)[:-1].astype(int), even])[::-1]
    return np.r_[_body_starts(WHOLE - beyond[0]), WHOLE - beyond]


EDGES = _weighted_edges()
COUNTS = np.diff(EDGES)
# Each edge's chance of being exceeded.
CHANCES = 1 - EDGES / WHOLE
CHANCE_STEPS = np.diff(CHANCES)


def _regroup(losses: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean of the quantile function between each two edges."""
    # From the top, so that the sums over the small groups of the tail lose no digits.
    order = np.argsort(-losses)
    values, masses = losses[order], weights[order] / weights.sum()
    reached = np.cumulative_sum(masses, include_initial=True)
    sums = np.interp(CHANCES, reached, np.cumulative_sum(masses * values, include_initial=True))
    at_edges = values[np.searchsorted(reached[1:-1], CHANCES)]
    # Rounding must not spread out equal losses, such as those that a stop loss caps.
    return (np.diff(sums) / CHANCE_STEPS).clip(at_edges[:-1], at_edges[1:]), COUNTS
