"""BFGS for many starting points at once, after Nash (1990), Algorithm 21.

R's nnet trains with this method and stops after 100 iterations, long before a minimum. How far a
network overfits therefore depends on the optimiser, and scipy's line searches would change it.
"""

from collections.abc import Callable

import numpy as np

SUFFICIENT_DECREASE = 1e-4
# Tried in two batches, since a call costs more than its points, and the first nearly always does.
SHORTER_LENGTHS = np.split(np.cumprod(np.full(19, 0.2))[:, None], [4])
GOOD_ENOUGH = 1e-4
RELATIVE_TOLERANCE = 1e-8

Batch = Callable[[np.ndarray], np.ndarray]


def minimise(loss: Batch, gradient: Batch, starts: np.ndarray, iterations: int) -> np.ndarray:
    """The points reached from each row of `starts`; both functions take one point a row."""
    points = starts.copy()
    count, size = points.shape
    values, slopes = loss(points), gradient(points)
    identity = np.eye(size)
    inverse_hessians = np.tile(identity, (count, 1, 1))
    updates = np.zeros(count, dtype=int)
    active = np.ones(count, dtype=bool)
    for _ in range(iterations - 1):
        directions = -(inverse_hessians @ slopes[:, :, None])[:, :, 0]
        descents = (directions * slopes).sum(axis=1)
        steps, reached = _backtrack(loss, points, values, directions, descents, active)
        gained = values - reached > RELATIVE_TOLERANCE * (values + RELATIVE_TOLERANCE)
        # No gain along the plain gradient is the end; along a learnt direction, a fresh start.
        active &= (gained | (updates > 0)) & (reached > GOOD_ENOUGH)
        points += steps
        values = reached
        if not active.any():
            break
        new_slopes = gradient(points)
        changes, slopes = new_slopes - slopes, new_slopes
        curvatures = (steps * changes).sum(axis=1)
        learning = gained & (curvatures > 0) & (updates < 2 * size)
        inverse_hessians += _bfgs_update(
            inverse_hessians, steps, changes, np.where(learning, curvatures, np.inf)
        )
        inverse_hessians[~learning] = identity
        updates = np.where(learning, updates + 1, 0)
    return points


def _backtrack(
    loss: Batch,
    points: np.ndarray,
    values: np.ndarray,
    directions: np.ndarray,
    descents: np.ndarray,
    active: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The first of the step lengths 1, 0.2, 0.04, … that lowers each loss enough."""
    searching, tried = active & (descents < 0), loss(points + directions)
    whole = searching & (tried <= values + SUFFICIENT_DECREASE * descents)
    lengths, reached = whole.astype(float), np.where(whole, tried, values)
    (pending,) = (searching & ~whole).nonzero()
    for shorter in SHORTER_LENGTHS:
        if not len(pending):
            break
        trials = points[pending] + shorter[:, :, None] * directions[pending]
        tried = loss(trials.reshape(-1, points.shape[1])).reshape(len(shorter), -1)
        enough = tried <= values[pending] + SUFFICIENT_DECREASE * shorter * descents[pending]
        found = enough.any(axis=0)
        first, done = enough.argmax(axis=0)[found], pending[found]
        lengths[done], reached[done] = shorter[first, 0], tried[first, found]
        pending = pending[~found]
    return lengths[:, None] * directions, reached


def _bfgs_update(
    inverse_hessians: np.ndarray, steps: np.ndarray, changes: np.ndarray, curvatures: np.ndarray
) -> np.ndarray:
    mapped = (inverse_hessians @ changes[:, :, None])[:, :, 0]
    stretch = 1 + (mapped * changes).sum(axis=1) / curvatures
    other = (stretch[:, None] / 2 * steps - mapped) / curvatures[:, None]
    half = steps[:, :, None] * other[:, None, :]
    return half + half.transpose(0, 2, 1)
