"""The payments on a triangle's accident years, which develop by Mack's model."""

from dataclasses import replace

import numpy as np

from scrflow.models.reserving.development import Development
from scrflow.models.reserving.prediction_errors import mack_error
from scrflow.studies.dfa.model import ClaimsHistory

# A triangle whose error is a smaller share of its reserve shows nothing but rounding.
MIN_RESERVE_CV = 1e-6


def mack_model(history: ClaimsHistory, reserve_cv: float) -> Development | None:
    """The history's, with variances scaled so that Mack's error is `reserve_cv` of the reserve.

    A list of shares has none, nor has a triangle whose accident years all develop alike.
    """
    if not history.variances or history.reserve_cv < MIN_RESERVE_CV:
        return None
    fitted = history.development()
    scale = reserve_cv * fitted.reserve / mack_error(fitted)
    return replace(fitted, variances=scale**2 * fitted.variances)


class PastYears:
    """Draws a diagonal each year from the triangle as it then stands on each path.

    The first year's run-off thus has Merz and Wüthrich's error, and all years' together Mack's.
    """

    def __init__(self, model: Development, scale: float, stream: np.random.Generator) -> None:
        """`scale` brings the triangle's amounts into the line's money."""
        self.actual = self.expected = model.on_paths()
        self.scale: np.ndarray | float = scale
        self.stream = stream

    def pay(self, scores: np.ndarray, excess_inflation: np.ndarray) -> np.ndarray:
        """A year's payments, (age at the year's start, path).

        `scores` are standard normal, and drive the year's run-off.
        """
        diagonal = self.actual.draw_diagonal(self._shocks(scores))
        payments = diagonal - self.actual.latest[:-1]
        self.actual = self.actual.a_year_later(diagonal)
        self.expected = self.expected.a_year_later(self.expected.expected_diagonal)
        self.scale = self.scale * (1 + excess_inflation)
        return self.scale * payments

    def _shocks(self, scores: np.ndarray) -> np.ndarray:
        """Independent standard normal shocks (age, path), whose joint effect on the run-off is in
        proportion to `scores`. That joins the lines without joining a line's accident years."""
        deviations = np.sqrt(self.expected.diagonal_variances()[:, 0])
        shocks = self.stream.standard_normal((len(deviations), len(scores)))
        effects = self.expected.run_off(self.expected.expected_diagonal + np.diag(deviations))
        effects[deviations == 0] = 0
        if not effects.any():
            return shocks
        direction = effects / np.linalg.norm(effects)
        return shocks + np.outer(direction, scores - direction @ shocks)
