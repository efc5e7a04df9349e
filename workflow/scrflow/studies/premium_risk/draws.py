"""Dependent shocks and the loss ratios that follow from them, a replicate at a time."""

from collections.abc import Iterator, Sequence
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
class Draws:
    """One replicate. Without importance sampling its weights are all 1."""

    independent: np.ndarray  # uniforms (draw, shock, line), before the vine
    scores: np.ndarray  # normal (draw, shock, line), after it
    parameter_uniforms: np.ndarray  # (draw, UNIFORMS, line), for a margin's own parameters
    common: np.ndarray  # normal (draw, shock, 1)
    weights: np.ndarray

    def ratios(self, margins: Sequence[Margin], dependence: float = 0.0) -> np.ndarray:
        """Loss ratios (draw, period ahead, line). `dependence` is the weight of a shock that all
        lines share, which leaves each line's own distribution as it is."""
        scores = (1 - dependence) ** 0.5 * self.scores + dependence**0.5 * self.common
        paths = [
            margin.paths(scores[:, :, line], self.parameter_uniforms[:, :, line])
            for line, margin in enumerate(margins)
        ]
        return np.stack(paths, axis=2)


def replicates(
    margins: Sequence[Margin],
    vine: Vine,
    draws: int,
    seed: int,
    *names: str,
    shifts: ImportanceShifts | None = None,
) -> Iterator[Draws]:
    """`names` select the random stream. `shifts` move all but the common shock."""
    make_dependent, lines, shocks = sampler(vine), len(margins), margins[0].shock_count
    dimension = (shocks + UNIFORMS) * lines + shocks
    if shifts:
        dimension += 1  # selects each draw's shift
    for uniforms in sobol_replicates(draws, dimension, seed, *names):
        of_lines, weights = uniforms[:, :-shocks], np.ones(len(uniforms))
        if shifts:
            of_lines, weights = shifts.apply(of_lines)
        by_line = of_lines.reshape(len(uniforms), -1, lines)
        independent, for_parameters = np.split(by_line, [shocks], axis=1)
        scores = ndtri(make_dependent(independent.reshape(-1, lines)).clip(EDGE, 1 - EDGE))
        common = ndtri(uniforms[:, -shocks:, None])
        yield Draws(independent, scores.reshape(-1, shocks, lines), for_parameters, common, weights)
