"""A line's calibrated projection: equally likely models, and equally likely laws of the shocks."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from scrflow.core.periods import Period
from scrflow.models.margins.calibrated.tails import SCORE_GRID, quantile_table

QUANTILE_DRAWS = 2**14


@dataclass(frozen=True)
class Mixture:
    """Model k gives `forecasts[k] + loadings[k] @ shocks`.

    Law j of the shocks has `degrees[j]` (0 for the normal), `skews[j]` and `scales[j]`.
    """

    forecasts: list[list[float]]
    loadings: list[list[list[float]]]
    degrees: list[float]
    skews: list[float]
    scales: list[float]


@dataclass(frozen=True)
class CalibratedMargin:
    line: str
    origin: Period
    mixture: Mixture
    residuals: np.ndarray

    @cached_property
    def _arrays(self) -> tuple[np.ndarray, ...]:
        mixture = self.mixture
        laws, rows = np.unique(
            np.column_stack([mixture.degrees, mixture.skews]), axis=0, return_inverse=True
        )
        tables = np.array([quantile_table(*law) if law[0] else SCORE_GRID for law in laws])
        return (
            np.array(mixture.forecasts),
            np.array(mixture.loadings),
            np.array(mixture.scales),
            rows,
            tables,
        )

    @property
    def shock_count(self) -> int:
        return len(self.mixture.forecasts[0])

    @property
    def centre(self) -> np.ndarray:
        return self._arrays[0].mean(axis=0)

    def ratios(self, shocks: np.ndarray, picks: np.ndarray) -> np.ndarray:
        """From normal scores (draw, period) and two uniforms a draw, which pick model and law."""
        forecasts, loadings, scales, rows, tables = self._arrays
        model = (picks[:, 0] * len(forecasts)).astype(int)
        law = (picks[:, 1] * len(scales)).astype(int)
        position = (shocks.clip(SCORE_GRID[0], SCORE_GRID[-2]) - SCORE_GRID[0]) / (
            SCORE_GRID[1] - SCORE_GRID[0]
        )
        below = position.astype(int)
        low, high = (tables[rows[law, None], below + step] for step in (0, 1))
        sized = (low + (position - below) * (high - low)) * scales[law, None]
        return forecasts[model] + np.einsum("dhk,dk->dh", loadings[model], sized)

    @cached_property
    def _sorted_draws(self) -> np.ndarray:
        """On fixed, evenly spread points, so that quantiles need no seed."""
        points = _even_points(self.shock_count + 2)
        return np.sort(self.ratios(ndtri(points[:, 2:]), points[:, :2]), axis=0)

    def quantiles(self, level: float) -> np.ndarray:
        return self._sorted_draws[int(level * QUANTILE_DRAWS)]

    def levels_of(self, ratios: np.ndarray) -> np.ndarray:
        return (self._sorted_draws[:, : len(ratios)] <= ratios).mean(axis=0)


@cache
def _even_points(dimension: int) -> np.ndarray:
    return qmc.Sobol(dimension, bits=30, rng=0).random(QUANTILE_DRAWS) + 2.0**-31
