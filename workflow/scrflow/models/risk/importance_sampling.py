"""Importance sampling: some draws are moved towards large losses, and weighted to make up for it.

A draw is a vector of independent normal scores. Half of them stay as they are, so no weight is
above 2 and a poor shift costs precision but never biases a figure (Hesterberg's defensive mixture).
"""

from dataclasses import dataclass

import numpy as np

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

    def apply(self, selectors: np.ndarray, scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The normal scores (coordinate, draw), moved, and the draws' weights.

        `selectors` are a uniform for each draw, which selects its shift.
        """
        shares = np.r_[UNMOVED_SHARE, (1 - UNMOVED_SHARE) * self.shares]
        selected = np.searchsorted(np.cumsum(shares)[:-1], selectors)
        moved, weights, size = np.empty_like(scores), [], len(selectors) // len(self.shifts)
        for number, of_run in enumerate(self.shifts):
            run = slice(number * size, (number + 1) * size)
            shifts = np.vstack([np.zeros(len(scores)), of_run])
            np.add(scores[:, run], shifts.T.take(selected[run], axis=1), out=moved[:, run])
            # Each shifted normal's density, over that of the standard one.
            ratios = shifts @ moved[:, run] - (shifts**2).sum(axis=1, keepdims=True) / 2
            weights.append(1 / (shares @ np.exp(ratios, out=ratios)))
        return moved.clip(-LARGEST_SCORE, LARGEST_SCORE, out=moved), np.concatenate(weights)
