"""A calibrated forecast: equally likely models, and equally likely distributions of the shocks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scrflow.models.margins.calibrated.tails import SCORE_GRID, quantile_table


@dataclass(frozen=True)
class Mixture:
    """Model k gives `forecasts[k] + loadings[k] @ shocks`.

    Shock distribution j has `degrees[j]` of freedom (0 for the normal), `skews[j]` and `scales[j]`.
    """

    forecasts: list[list[float]]
    loadings: list[list[list[float]]]
    degrees: list[float]
    skews: list[float]
    scales: list[float]

    @property
    def horizon(self) -> int:
        return len(self.forecasts[0])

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
        """Loss ratios from normal scores (draw, period). A draw's first uniform selects its model,
        and the second its shock distribution."""
        forecasts, loadings, scales = self._arrays
        model = (uniforms[:, 0] * len(forecasts)).astype(int)
        distribution = (uniforms[:, 1] * len(scales)).astype(int)
        shocks = self._standard_shocks(scores, distribution) * scales[distribution, None]
        return forecasts[model] + np.einsum("dhk,dk->dh", loadings[model], shocks)

    def _standard_shocks(self, scores: np.ndarray, distribution: np.ndarray) -> np.ndarray:
        """By linear interpolation in each draw's table."""
        tables, rows = self._quantile_tables
        spacing = SCORE_GRID[1] - SCORE_GRID[0]
        position = (scores.clip(SCORE_GRID[0], SCORE_GRID[-2]) - SCORE_GRID[0]) / spacing
        row, below = rows[distribution, None], position.astype(int)
        low, high = tables[row, below], tables[row, below + 1]
        return low + (position - below) * (high - low)
