"""BFGS for many starting points at once, after Nash (1990), Algorithm 21.

R's nnet trains with this method and stops after 100 iterations, long before a minimum. How far a
network overfits therefore depends on the optimiser, and scipy's line searches would change it.
"""

from collections.abc import Callable

import numpy as np

SUFFICIENT_DECREASE = 1e-4
STEP_REDUCTION = 0.2
MAX_REDUCTIONS = 20
GOOD_ENOUGH = 1e-4
RELATIVE_TOLERANCE = 1e-8

Batch = Callable[[np.ndarray], np.ndarray]


def minimise(loss: Batch, gradient: Batch, starts: np.ndarray, iterations: int) -> np.ndarray:
    """The points reached from each row of `starts`; both functions take one point a row."""
    points = starts.copy()
    count, size = points.shape
    values, slopes = loss(points), gradient(points)
    inverse_hessians = np.tile(np.eye(size), (count, 1, 1))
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
        inverse_hessians[~learning] = np.eye(size)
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
    lengths, reached = np.zeros(len(points)), values.copy()
    pending, length = np.flatnonzero(active & (descents < 0)), 1.0
    for _ in range(MAX_REDUCTIONS):
        if not len(pending):
            break
        tried = loss(points[pending] + length * directions[pending])
        accepted = tried <= values[pending] + SUFFICIENT_DECREASE * length * descents[pending]
        lengths[pending[accepted]], reached[pending[accepted]] = length, tried[accepted]
        pending, length = pending[~accepted], length * STEP_REDUCTION
    return lengths[:, None] * directions, reached


def _bfgs_update(
    inverse_hessians: np.ndarray, steps: np.ndarray, changes: np.ndarray, curvatures: np.ndarray
) -> np.ndarray:
    mapped = (inverse_hessians @ changes[:, :, None])[:, :, 0]
    stretch = 1 + (mapped * changes).sum(axis=1) / curvatures
    other = (stretch[:, None] / 2 * steps - mapped) / curvatures[:, None]
    half = steps[:, :, None] * other[:, None, :]
    return half + half.transpose(0, 2, 1)
