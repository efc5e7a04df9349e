"""A calibrated forecast: equally likely models, distributions of the shocks, and large losses."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from scrflow.models.margins.calibrated.tails import SCORE_GRID, quantile_table
from scrflow.models.margins.protocol import UNIFORMS

# The uniforms that all lines of a draw share: for the year's scale, for the marked events, and
# from PAST_YEAR on one for each period ahead, which may repeat that season of a past year.
YEAR_SCALE, MARKED_EVENT, PAST_YEAR = range(3)
# Assumed: the correlation between lines of the normal scores that select their shocks' scales.
SCALE_CORRELATION = 0.5
# Normal scores stay within the tables.
EDGE = 1e-10


@dataclass(frozen=True)
class LargeLoss:
    """It strikes if the shared uniform `trigger` lies between `low` and `high`."""

    trigger: int
    low: float
    high: float
    step: int  # the period ahead that it strikes, from 0
    excess: float  # the mean of what it adds to that period's loss ratio
    spread: float  # the deviation of the logarithm of that


@dataclass(frozen=True)
class Mixture:
    """Model k gives `forecasts[k] + loadings[k] @ shocks`, to which large losses are added.

    Shock distribution j has `degrees[j]` of freedom (0 for the normal), `skews[j]` and `scales[j]`.
    """

    forecasts: list[list[float]]
    loadings: list[list[list[float]]]
    degrees: list[float]
    skews: list[float]
    scales: list[float]
    large_losses: list[LargeLoss] = field(default_factory=list)

    @property
    def horizon(self) -> int:
        return len(self.forecasts[0])

    @property
    def shared_count(self) -> int:
        return PAST_YEAR + self.horizon

    @cached_property
    def _arrays(self) -> tuple[np.ndarray, ...]:
        return np.array(self.forecasts), np.array(self.loadings), np.array(self.scales)

    @cached_property
    def _quantile_tables(self) -> tuple[np.ndarray, np.ndarray]:
        """A table for each distinct shape, and each distribution's row among them."""
        pairs = np.column_stack([self.degrees, self.skews])
        shapes, rows = np.unique(pairs, axis=0, return_inverse=True)
        tables = [quantile_table(df, skew) if df else SCORE_GRID for df, skew in shapes]
        return np.array(tables), rows

    def paths(self, scores: np.ndarray, uniforms: np.ndarray) -> np.ndarray:
        """Loss ratios from normal scores (draw, period).

        A draw's first uniform selects its model and the second its shock distribution. Any further
        ones are those that all lines share.
        """
        forecasts, loadings, scales = self._arrays
        model, rest = np.divmod(uniforms[:, 0] * len(forecasts), 1)
        scale_level, shared = uniforms[:, 1], uniforms[:, UNIFORMS:]
        if shared.size:
            of_book, of_line = ndtri(shared[:, YEAR_SCALE]), ndtri(scale_level)
            score = SCALE_CORRELATION**0.5 * of_book + (1 - SCALE_CORRELATION) ** 0.5 * of_line
            scale_level = np.minimum(ndtr(score), 1 - EDGE)
        else:
            # A line on its own: what the choice of model left of its uniform serves for all.
            shared = (rest[:, None] + np.arange(self.shared_count) / self.shared_count) % 1
        model, distribution = model.astype(int), (scale_level * len(scales)).astype(int)
        shocks = self._standard_shocks(scores, distribution) * scales[distribution, None]
        ratios = forecasts[model] + np.einsum("dhk,dk->dh", loadings[model], shocks)
        for loss in self.large_losses:
            position = (shared[:, loss.trigger] - loss.low) / (loss.high - loss.low)
            struck = (position > 0) & (position < 1)
            size = np.exp(loss.spread * ndtri(position[struck]) - loss.spread**2 / 2)
            ratios[struck, loss.step] += loss.excess * size
        return ratios

    def _standard_shocks(self, scores: np.ndarray, distribution: np.ndarray) -> np.ndarray:
        """By linear interpolation in each draw's table."""
        tables, rows = self._quantile_tables
        spacing = SCORE_GRID[1] - SCORE_GRID[0]
        position = (scores.clip(SCORE_GRID[0], SCORE_GRID[-2]) - SCORE_GRID[0]) / spacing
        row, below = rows[distribution, None], position.astype(int)
        low, high = tables[row, below], tables[row, below + 1]
        return low + (position - below) * (high - low)
