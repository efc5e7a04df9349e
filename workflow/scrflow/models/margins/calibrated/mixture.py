"""A calibrated forecast: equally likely models, distributions of the shocks, and large losses."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from pydantic import GetPydanticSchema
from pydantic_core import core_schema
from scipy.special import ndtri

from scrflow.core.storage import as_document
from scrflow.models.margins.calibrated.tails import SCORE_GRID, quantile_tables
from scrflow.models.margins.protocol import UNIFORMS
from scrflow.models.margins.shared_uniforms import EDGE, PAST_YEAR


@dataclass(frozen=True)
class LargeLoss:
    """It strikes if the shared uniform `trigger` lies between `low` and `high`."""

    trigger: int
    low: float
    high: float
    step: int  # the period ahead that it strikes, from 0
    excess: float  # the mean of what it adds to that period's loss ratio
    spread: float  # the deviation of the logarithm of that


def _stored_as(lists: Any) -> GetPydanticSchema:
    """An array in memory, since refits would spend much of their time on making lists."""
    return GetPydanticSchema(
        lambda _, handler: core_schema.no_info_after_validator_function(
            np.array,
            handler(lists),
            serialization=core_schema.plain_serializer_function_ser_schema(np.ndarray.tolist),
        )
    )


Vector = Annotated[np.ndarray, _stored_as(list[float])]
Matrix = Annotated[np.ndarray, _stored_as(list[list[float]])]
Matrices = Annotated[np.ndarray, _stored_as(list[list[list[float]]])]


@dataclass(frozen=True, eq=False)
class Mixture:
    """Model k gives `forecasts[k] + loadings[k] @ shocks`, to which large losses are added.

    Shock distribution j has `degrees[j]` of freedom (0 for the normal), `skews[j]` and `scales[j]`.
    """

    forecasts: Matrix
    loadings: Matrices
    degrees: Vector
    skews: Vector
    scales: Vector
    large_losses: list[LargeLoss] = field(default_factory=list)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mixture) and as_document(self) == as_document(other)

    @property
    def horizon(self) -> int:
        return len(self.forecasts[0])

    @property
    def shared_count(self) -> int:
        return PAST_YEAR + self.horizon

    @cached_property
    def _by_model(self) -> tuple[np.ndarray, np.ndarray]:
        """Forecasts (period, model) and loadings (shock, period, model)."""
        return self.forecasts.T.copy(), self.loadings.T.copy()

    @cached_property
    def _quantile_tables(self) -> tuple[np.ndarray, ...]:
        """Tables end to end, their steps, and where each distribution's table starts."""
        degrees, skews = np.unique(self.degrees), np.unique(self.skews)
        rows = degrees.searchsorted(self.degrees) * len(skews) + skews.searchsorted(self.skews)
        return *quantile_tables(tuple(degrees), tuple(skews)), rows * len(SCORE_GRID)

    def paths(self, scores: np.ndarray, uniforms: np.ndarray) -> np.ndarray:
        """Loss ratios from normal scores (draw, period).

        A draw's first uniform selects its model and the second its shock distribution. Any further
        ones are those that all lines share: see `Uniforms`.
        """
        (forecasts, loadings), scales = self._by_model, self.scales
        position, shared = uniforms[:, 0] * len(self.forecasts), uniforms[:, UNIFORMS:]
        model, distribution = position.astype(int), (uniforms[:, 1] * len(scales)).astype(int)
        if not shared.size:
            # A line on its own: what the choice of model left of its uniform serves for all.
            shared = (position[:, None] % 1 + np.arange(self.shared_count) / self.shared_count) % 1
        # From here on the draws are the last axis, along which numpy is fastest.
        ratios, scale = forecasts.take(model, axis=1), scales.take(distribution)
        for step, shocks in enumerate(self._standard_shocks(scores.T, distribution)):
            # A shock acts on its own period and the later ones.
            effects = loadings[step, step:].take(model, axis=1)
            effects *= scale * shocks
            ratios[step:] += effects
        for loss in self.large_losses:
            trigger = shared[:, loss.trigger]
            struck = np.flatnonzero((trigger > loss.low) & (trigger < loss.high))
            level = np.minimum((trigger[struck] - loss.low) / (loss.high - loss.low), 1 - EDGE)
            size = np.exp(loss.spread * ndtri(level) - loss.spread**2 / 2)
            ratios[loss.step, struck] += loss.excess * size
        return ratios.T

    def _standard_shocks(
        self, scores: np.ndarray, distribution: np.ndarray
    ) -> Iterator[np.ndarray]:
        """For each period's scores, by linear interpolation in each draw's table."""
        tables, steps, starts = self._quantile_tables
        spacing = SCORE_GRID[1] - SCORE_GRID[0]
        at_zero = starts.take(distribution) + len(SCORE_GRID) // 2.0
        for of_period in scores:
            position = of_period.clip(SCORE_GRID[0], SCORE_GRID[-2]) * (1 / spacing) + at_zero
            below = position.astype(int)
            yield tables.take(below) + (position - below) * steps.take(below)
