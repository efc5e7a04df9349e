"""BFGS for many starting points at once, after Nash (1990), Algorithm 21.

R's nnet trains with this method and stops after 100 iterations, long before a minimum. How far a
network overfits therefore depends on the optimiser, and scipy's line searches would change it.
"""

from collections.abc import Callable

import numpy as np

SUFFICIENT_DECREASE = 1e-4  # Armijo's condition, with R's constant
# 0.2, 0.04, … in two batches: a call costs more than its points, and the first four mostly suffice.
SHORTER_LENGTHS = np.split(np.cumprod(np.full(19, 0.2))[:, None], [4])
ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE = 1e-4, 1e-8  # nnet's abstol and reltol

Batch = Callable[[np.ndarray], np.ndarray]


def minimise(loss: Batch, gradient: Batch, starts: np.ndarray, iterations: int) -> np.ndarray:
    """The points reached from each row of `starts`; both functions take one point a row."""
    points = starts.copy()
    count, size = points.shape
    values, gradients = loss(points), gradient(points)
    identity = np.eye(size)
    inverse_hessians = np.tile(identity, (count, 1, 1))
    updates = np.zeros(count, dtype=int)
    active = np.ones(count, dtype=bool)
    for _ in range(iterations - 1):
        directions = -(inverse_hessians @ gradients[:, :, None])[:, :, 0]
        slopes = (directions * gradients).sum(axis=1)
        steps, reached = _backtrack(loss, points, values, directions, slopes, active)
        improved = values - reached > RELATIVE_TOLERANCE * (values + RELATIVE_TOLERANCE)
        # No gain along the gradient is the end; along a BFGS direction, a restart.
        active &= (improved | (updates > 0)) & (reached > ABSOLUTE_TOLERANCE)
        points += steps
        values = reached
        if not active.any():
            break
        new_gradients = gradient(points)
        changes, gradients = new_gradients - gradients, new_gradients
        curvatures = (steps * changes).sum(axis=1)
        updating = improved & (curvatures > 0) & (updates < 2 * size)
        curvatures = np.where(updating, curvatures, np.inf)  # no division by zero in the others
        inverse_hessians += _bfgs_update(inverse_hessians, steps, changes, curvatures)
        inverse_hessians[~updating] = identity
        updates = np.where(updating, updates + 1, 0)
    return points


def _backtrack(
    loss: Batch,
    points: np.ndarray,
    values: np.ndarray,
    directions: np.ndarray,
    slopes: np.ndarray,
    active: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The steps by the first of the lengths 1, 0.2, 0.04, … that lowers each loss enough.

    `slopes` are the losses' derivatives along `directions`. Also returns the losses reached.
    """
    searching, tried = active & (slopes < 0), loss(points + directions)
    full_step = searching & (tried <= values + SUFFICIENT_DECREASE * slopes)
    lengths, reached = full_step.astype(float), np.where(full_step, tried, values)
    pending = np.flatnonzero(searching & ~full_step)
    for shorter in SHORTER_LENGTHS:
        if not len(pending):
            break
        trials = points[pending] + shorter[:, :, None] * directions[pending]
        tried = loss(trials.reshape(-1, points.shape[1])).reshape(len(shorter), -1)
        enough = tried <= values[pending] + SUFFICIENT_DECREASE * shorter * slopes[pending]
        found = enough.any(axis=0)
        first, done = enough.argmax(axis=0)[found], pending[found]
        lengths[done], reached[done] = shorter[first, 0], tried[first, found]
        pending = pending[~found]
    return lengths[:, None] * directions, reached


def _bfgs_update(
    inverse_hessians: np.ndarray, steps: np.ndarray, changes: np.ndarray, curvatures: np.ndarray
) -> np.ndarray:
    """What BFGS adds to each inverse Hessian H: s uᵀ + u sᵀ.

    Here u = ((1 + yᵀHy / sᵀy) s / 2 − Hy) / sᵀy, with step s, change of gradient y, curvature sᵀy.
    """
    hy = (inverse_hessians @ changes[:, :, None])[:, :, 0]
    factor = 1 + (hy * changes).sum(axis=1) / curvatures
    u = (factor[:, None] / 2 * steps - hy) / curvatures[:, None]
    half = steps[:, :, None] * u[:, None, :]
    return half + half.transpose(0, 2, 1)
