"""Importance sampling: some draws are moved towards large losses, and weighted to make up for it.

A draw is a vector of independent normal scores. Half of them stay as they are, so no weight is
above 2 and a poor shift costs precision but never biases a figure (Hesterberg's defensive mixture).
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

UNMOVED_SHARE = 0.5
# A moved score stays clear of the uniforms 0 and 1.
LARGEST_SCORE = 8.0


@dataclass(frozen=True)
class ImportanceShifts:
    """`shifts[run, k]` moves the share `shares[k]` of the moved draws.

    A replicate is cut into equal runs, which have their own shifts as they have their own vine.
    """

    shifts: np.ndarray
    shares: np.ndarray

    def apply(self, uniforms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The first column selects a draw's shift. Returns the others, moved, and the weights."""
        runs, _, size = self.shifts.shape
        shifts = np.concatenate([np.zeros((runs, 1, size)), self.shifts], axis=1)
        shares = np.r_[UNMOVED_SHARE, (1 - UNMOVED_SHARE) * self.shares]
        selected = np.searchsorted(np.cumsum(shares)[:-1], uniforms[:, 0]).reshape(runs, -1)
        scores = ndtri(uniforms[:, 1:]).reshape(runs, -1, size)
        scores += shifts[np.arange(runs)[:, None], selected]
        # Each shifted normal's density, over that of the standard one.
        ratios = scores @ shifts.transpose(0, 2, 1)
        ratios -= (shifts**2).sum(axis=2)[:, None] / 2
        weights = 1 / (np.exp(ratios, out=ratios) @ shares)
        moved = ndtr(scores.clip(-LARGEST_SCORE, LARGEST_SCORE, out=scores), out=scores)
        return moved.reshape(-1, size), weights.ravel()
