"""A line's fitted model, with the centre and quantiles that follow from its paths."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Protocol, runtime_checkable

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from scrflow.core.errors import ScrflowError
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.models.margins.protocol import UNIFORMS, MarginModel
from scrflow.models.margins.shared_uniforms import Uniforms

# Leaves about 80 draws beyond the 99.5% quantile.
QUANTILE_DRAWS = 2**14


@runtime_checkable
class ClosedForm(Protocol):
    """A model whose distribution needs no simulation."""

    def quantiles(self, level: float) -> np.ndarray: ...

    def levels_of(self, ratios: np.ndarray) -> np.ndarray: ...


@dataclass(frozen=True)
class Margin:
    line: str
    origin: Period  # the last period that the model has seen
    horizon: int
    model: MarginModel
    observed: Sequence[float] = ()  # losses or ratios up to the origin, which show tied residuals
    size: float = 1.0  # the line's usual premium
    draws: int = QUANTILE_DRAWS  # for its quantiles, unless it has a closed form

    @property
    def residuals(self) -> np.ndarray:
        return np.asarray(self.model.residuals, dtype=float)

    @property
    def shock_count(self) -> int:
        """One for each period ahead, unless the model uses fewer, as the hybrids do."""
        return getattr(self.model, "shock_count", self.horizon)

    @property
    def shared_count(self) -> int:
        """Further uniforms, the same for all lines of a draw. Only the calibrated model has any."""
        return getattr(self.model, "shared_count", 0)

    @cached_property
    def centre(self) -> np.ndarray:
        """The central forecast of each period ahead: the model's own, or its path with no shock."""
        if hasattr(self.model, "centre"):
            return np.asarray(self.model.centre, dtype=float)
        return self.paths(np.zeros((1, self.shock_count)), np.full((1, UNIFORMS), 0.5))[0]

    def paths(self, shocks: np.ndarray, uniforms: np.ndarray) -> np.ndarray:
        """Loss ratios (draw, period ahead). The model may be anyone's, so they are checked."""
        ratios = np.asarray(self.model.paths(shocks, uniforms), dtype=float)
        expected = (len(shocks), self.horizon)
        if ratios.shape != expected or not np.isfinite(ratios).all():
            raise ScrflowError(
                phrase(
                    "Line '{line}': {model}.paths must give finite loss ratios of shape "
                    "{expected}; it gave the shape {shape}, with {count} not finite. Mend that "
                    "model.",
                    line=self.line,
                    model=type(self.model).__name__,
                    expected=str(expected),
                    shape=str(ratios.shape),
                    count=np.count_nonzero(~np.isfinite(ratios)),
                )
            )
        return ratios

    @cached_property
    def _closed_form(self) -> ClosedForm | None:
        return self.model if isinstance(self.model, ClosedForm) else None

    @cached_property
    def _sorted_draws(self) -> np.ndarray:
        """On fixed Sobol points, so that quantiles need no seed."""
        points = _fixed_points(self.shock_count, self.shared_count, self.draws)
        # Copies, since the model may be anyone's.
        scores, uniforms = map(np.copy, points)
        return np.sort(self.paths(scores, uniforms), axis=0)

    def quantiles(self, level: float) -> np.ndarray:
        """The quantile of each period ahead."""
        if self._closed_form is not None:
            return self._closed_form.quantiles(level)
        return self._sorted_draws[int(level * self.draws)]

    def levels_of(self, ratios: np.ndarray) -> np.ndarray:
        """The probability of a value at or below each of the first periods' `ratios`."""
        if self._closed_form is not None:
            return self._closed_form.levels_of(ratios)
        return (self._sorted_draws[:, : len(ratios)] <= ratios).mean(axis=0)


@cache
def _fixed_points(shocks: int, shared: int, draws: int) -> tuple[np.ndarray, np.ndarray]:
    """The normal scores and uniforms for `paths`."""
    # Moved to the middle of their cells, so that none is 0.
    points = qmc.Sobol(UNIFORMS + shared + shocks, bits=30, rng=0).random(draws) + 2.0**-31
    normal = ndtri(points, order="F")
    own, of_book, scores = np.split(normal, [UNIFORMS, UNIFORMS + shared], axis=1)
    return scores, Uniforms.of_scores(own[:, :, None], of_book).of_line(0)
