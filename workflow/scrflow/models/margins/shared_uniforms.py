"""The uniforms of a draw's lines, with those that the lines of a calibrated book share."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

# The shared uniforms: for the year's scale, for the marked events, and from PAST_YEAR on one for
# each period ahead, which may repeat that season of a past year.
YEAR_SCALE, MARKED_EVENT, PAST_YEAR = range(3)
# Assumed: the correlation between lines of the normal scores that select their shocks' scales.
SCALE_CORRELATION = 0.5
# A uniform that selects from a list must stay below 1.
EDGE = 1e-10


@dataclass(frozen=True)
class Uniforms:
    own: np.ndarray  # (draw, UNIFORMS, line)
    shared: np.ndarray  # (draw, any)

    @classmethod
    def of_scores(cls, own: np.ndarray, shared: np.ndarray) -> "Uniforms":
        """From independent normal scores.

        Where the lines share any, the year's scale joins each line's second, which selects its own.
        """
        if shared.size:
            own = own.copy(order="K")
            own[:, 1] *= (1 - SCALE_CORRELATION) ** 0.5
            own[:, 1] += SCALE_CORRELATION**0.5 * shared[:, YEAR_SCALE, None]
        return cls(np.minimum(ndtr(own), 1 - EDGE), ndtr(shared))

    def of_line(self, line: int) -> np.ndarray:
        """(draw, uniform), as a margin's `paths` takes them."""
        return np.vstack([self.own[:, :, line].T, self.shared.T]).T
