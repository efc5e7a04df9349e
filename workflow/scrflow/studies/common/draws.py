"""Dependent shocks and the loss ratios that follow from them, a replicate at a time."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from scrflow.models.copulas.results import Vine
from scrflow.models.copulas.vine import sampler
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.protocol import UNIFORMS
from scrflow.models.risk.importance_sampling import ImportanceShifts
from scrflow.models.risk.sobol import sobol_replicates

# The numerical inverses inside a vine can return exactly 0 or 1.
EDGE = 1e-10


@dataclass(frozen=True)
class Points:
    """One replicate's independent random numbers. Without importance sampling its weights are 1."""

    for_shocks: np.ndarray  # uniforms (draw, shock, line)
    for_parameters: np.ndarray  # uniforms (draw, UNIFORMS, line), for a margin's own parameters
    shared: np.ndarray  # uniforms (draw, any), which all lines of a calibrated book get
    common: np.ndarray  # normal (draw, shock, 1), for scenarios of more dependence
    weights: np.ndarray


@dataclass(frozen=True)
class Draws(Points):
    scores: np.ndarray  # normal (draw, shock, line), joined by the vine

    def ratios(self, margins: Sequence[Margin], dependence: float = 0.0) -> np.ndarray:
        """Loss ratios (draw, period ahead, line). `dependence` is the weight of a shock that all
        lines share, which leaves each line's own distribution as it is."""
        scores = (1 - dependence) ** 0.5 * self.scores + dependence**0.5 * self.common
        paths = [
            margin.paths(scores[:, :, i], np.hstack([self.for_parameters[:, :, i], self.shared]))
            for i, margin in enumerate(margins)
        ]
        return np.stack(paths, axis=2)


def replicate_points(
    margins: Sequence[Margin],
    draws: int,
    seed: int,
    *names: str,
    shifts: ImportanceShifts | None = None,
) -> Iterator[Points]:
    """`names` select the random stream. `shifts` move all but the common shock."""
    lines, shocks = len(margins), margins[0].shock_count
    of_lines = (shocks + UNIFORMS) * lines
    dimension = of_lines + margins[0].shared_count + shocks
    if shifts:
        dimension += 1  # selects each draw's shift
    for uniforms in sobol_replicates(draws, dimension, seed, *names):
        moved, weights = uniforms[:, :-shocks], np.ones(len(uniforms))
        if shifts:
            moved, weights = shifts.apply(moved)
        by_line = moved[:, :of_lines].reshape(len(uniforms), -1, lines)
        for_shocks, for_parameters = np.split(by_line, [shocks], axis=1)
        common = ndtri(uniforms[:, -shocks:, None])
        yield Points(for_shocks, for_parameters, moved[:, of_lines:], common, weights)


def dependent_draws(replicates: Iterable[Points], vine: Vine) -> Iterator[Draws]:
    make_dependent = sampler(vine)
    for points in replicates:
        uniforms = make_dependent(points.for_shocks.reshape(-1, len(vine.lines)))
        scores = ndtri(uniforms.clip(EDGE, 1 - EDGE)).reshape(points.for_shocks.shape)
        yield Draws(**vars(points), scores=scores)


def replicates(
    margins: Sequence[Margin],
    vine: Vine,
    draws: int,
    seed: int,
    *names: str,
    shifts: ImportanceShifts | None = None,
) -> Iterator[Draws]:
    return dependent_draws(replicate_points(margins, draws, seed, *names, shifts=shifts), vine)
