"""Dependent shocks and the loss ratios that follow from them, a replicate at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from scrflow.models.copulas.results import Vine
from scrflow.models.copulas.vine import sampler
from scrflow.models.margins.projection import PICKS, Projection
from scrflow.models.risk.importance_sampling import Tilt
from scrflow.models.risk.sobol import sobol_replicates

# The numerical inverses inside a vine can return exactly 0 or 1.
EDGE = 1e-10


@dataclass(frozen=True)
class Draws:
    """One replicate. Without a tilt its weights are all 1."""

    independent: np.ndarray  # uniforms (draw, shock, line), before the vine
    scores: np.ndarray  # normal (draw, shock, line), after it
    picks: np.ndarray  # uniforms (draw, pick, line)
    common: np.ndarray  # normal (draw, shock, 1)
    weights: np.ndarray

    def ratios(self, margins: Sequence[Projection], dependence: float = 0.0) -> np.ndarray:
        """Loss ratios (draw, period ahead, line). `dependence` is the weight of a shock that all
        lines share, which leaves each line's own distribution as it is."""
        scores = (1 - dependence) ** 0.5 * self.scores + dependence**0.5 * self.common
        return np.stack(
            [m.ratios(scores[:, :, i], self.picks[:, :, i]) for i, m in enumerate(margins)], axis=2
        )


def replicates(
    margins: Sequence[Projection],
    vine: Vine,
    draws: int,
    seed: int,
    *names: str,
    tilt: Tilt | None = None,
) -> Iterator[Draws]:
    """A `tilt` moves the shocks and the picks."""
    make_dependent, lines, shocks = sampler(vine), len(margins), margins[0].shock_count
    dimension = bool(tilt) + (shocks + PICKS) * lines + shocks
    for uniforms in sobol_replicates(draws, dimension, seed, *names):
        own, weights = uniforms[:, :-shocks], np.ones(len(uniforms))
        if tilt:
            own, weights = tilt.apply(own)
        independent, picks = np.split(own.reshape(len(own), -1, lines), [shocks], axis=1)
        scores = ndtri(make_dependent(independent.reshape(-1, lines)).clip(EDGE, 1 - EDGE))
        common = ndtri(uniforms[:, -shocks:, None])
        yield Draws(independent, scores.reshape(-1, shocks, lines), picks, common, weights)
