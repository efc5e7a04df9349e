"""Dependent shocks and the loss ratios that follow from them, a replicate at a time."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from scrflow.models.copulas.results import Vine
from scrflow.models.copulas.vine import sampler
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.protocol import UNIFORMS
from scrflow.models.margins.shared_uniforms import Uniforms
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.importance_sampling import ImportanceShifts
from scrflow.models.risk.measures import LossSample
from scrflow.models.risk.sobol import sobol_coordinates

# The numerical inverses inside a vine can return exactly 0 or 1.
LARGEST_SCORE = float(-ndtri(1e-10))


@dataclass(frozen=True)
class Points:
    """Independent random numbers. Without importance sampling their weights are 1.

    In memory the draws are each array's innermost axis, along which numpy is fastest.
    """

    for_shocks: np.ndarray  # normal (draw, shock, line)
    for_parameters: np.ndarray  # normal (draw, UNIFORMS, line), for a margin's own parameters
    shared: np.ndarray  # normal (draw, any), which all lines of a calibrated book get
    uniforms: Uniforms  # those two, as the margins take them
    common: np.ndarray  # uniforms (draw, shock, 1), for scenarios of more dependence
    weights: np.ndarray
    replicates: int  # that the draws make up, one after another

    def sample(self, losses: np.ndarray) -> LossSample:
        """Of a loss for each draw."""
        parts = (values.reshape(self.replicates, -1) for values in (losses, self.weights))
        return LossSample.of(list(map(condense, *parts)))


@dataclass(frozen=True)
class Draws(Points):
    scores: np.ndarray  # normal (draw, shock, line), joined by the vine

    def ratios(self, margins: Sequence[Margin], dependence: float = 0.0) -> np.ndarray:
        """Loss ratios (draw, period ahead, line). `dependence` is the weight of a shock that all
        lines share, which leaves each line's own distribution as it is."""
        scores = self.scores
        if dependence:
            scores = (1 - dependence) ** 0.5 * scores + dependence**0.5 * ndtri(self.common)
        ratios = np.empty((len(scores), margins[0].horizon, len(margins)), order="F")
        for line, margin in enumerate(margins):
            # A copy, since the model may be anyone's and other scenarios need the same scores.
            shocks = np.copy(scores[:, :, line])
            ratios[:, :, line] = margin.paths(shocks, self.uniforms.of_line(line))
        return ratios


def pooled_points(
    margins: Sequence[Margin],
    draws: int,
    seed: int,
    *names: str,
    shifts: ImportanceShifts | None = None,
) -> Points:
    """All replicates in one, for a small simulation that many refits share."""
    return _points(margins, list(_coordinates(margins, draws, seed, names, shifts)))


def _coordinates(
    margins: Sequence[Margin],
    draws: int,
    seed: int,
    names: Sequence[str],
    shifts: ImportanceShifts | None,
) -> Iterator[tuple[np.ndarray, ...]]:
    """Each replicate's normal scores and common uniforms (coordinate, draw), and its weights."""
    shocks = margins[0].shock_count
    dimension = (shocks + UNIFORMS) * len(margins) + margins[0].shared_count + shocks
    if shifts:
        dimension += 1  # selects each draw's shift
    for uniforms in sobol_coordinates(draws, dimension, seed, *names):
        if shifts:
            scores, weights = shifts.apply(uniforms[0], ndtri(uniforms[1:-shocks]))
        else:
            scores, weights = ndtri(uniforms[:-shocks]), np.ones(uniforms.shape[1])
        yield scores, uniforms[-shocks:].copy(), weights


def _points(margins: Sequence[Margin], replicates: Sequence[tuple[np.ndarray, ...]]) -> Points:
    scores, common, weights = (np.hstack(parts) for parts in zip(*replicates, strict=True))
    shocks, lines = margins[0].shock_count, len(margins)
    of_lines = (shocks + UNIFORMS) * lines
    by_line = scores[:of_lines].reshape(-1, lines, len(weights)).transpose(2, 0, 1)
    own, shared = by_line[:, shocks:], scores[of_lines:].T
    uniforms = Uniforms.of_scores(own, shared)
    return Points(
        by_line[:, :shocks], own, shared, uniforms, common.T[:, :, None], weights, len(replicates)
    )


def joined_by(vine: Vine, points: Points) -> Draws:
    (drawn,) = _dependent_draws([points], vine)
    return drawn


def _dependent_draws(all_points: Iterable[Points], vine: Vine) -> Iterator[Draws]:
    make_dependent = sampler(vine)
    for points in all_points:
        if vine.correlations:
            scores = _gaussian_scores(np.linalg.cholesky(vine.correlations), points)
        else:
            uniforms = ndtr(points.for_shocks).reshape(points.replicates, -1, len(vine.lines))
            dependent = np.reshape(
                [make_dependent(each) for each in uniforms], points.for_shocks.shape
            )
            scores = ndtri(dependent, order="F")
        yield Draws(**vars(points), scores=scores.clip(-LARGEST_SCORE, LARGEST_SCORE, out=scores))


def _gaussian_scores(factors: np.ndarray, points: Points) -> np.ndarray:
    """Gaussian vines need no uniforms. Each takes an equal run of each replicate's draws."""
    draws, shocks, lines = points.for_shocks.shape
    runs = points.for_shocks.transpose(1, 2, 0).reshape(
        shocks, lines, points.replicates, len(factors), -1
    )
    scores = np.empty(runs.shape)
    # The product is over the axes of the lines and of a run's draws.
    np.matmul(factors, runs, out=scores, axes=[(1, 2), (1, 4), (1, 4)])
    return scores.reshape(shocks, lines, draws).transpose(2, 0, 1)


def replicates(
    margins: Sequence[Margin],
    vine: Vine,
    draws: int,
    seed: int,
    *names: str,
    shifts: ImportanceShifts | None = None,
) -> Iterator[Draws]:
    """`names` select the random stream. `shifts` move all but the common shock."""
    coordinates = _coordinates(margins, draws, seed, names, shifts)
    return _dependent_draws((_points(margins, [each]) for each in coordinates), vine)
