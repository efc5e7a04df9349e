"""Gaussian vines that blend each pair's own history with the regulator's matrix.

This is the credibility that Bermúdez, Ferri and Guillén (2013) call for. Tail dependence comes
from the calibrated margins, which share a year's scale and their large losses.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.special import ndtri

from scrflow.models.copulas.ranks import pseudo_observations
from scrflow.models.copulas.results import Vine
from scrflow.models.copulas.vine import describe, gaussian_copula
from scrflow.models.standard_formula.calibration import FALLBACK, Calibration, load_calibration
from scrflow.models.standard_formula.lines import WITHIN_SEGMENT, known_segments, line_correlation

# A power of two, so that each vine takes an equal run of Sobol points.
VINES = 8
# The regulator's matrix counts for so many periods of one pair in the book's general level.
LEVEL_PERIODS = 12
# And that level for so many in each pair. Pairs of real books differ little beyond chance.
PAIR_PERIODS = 30
# The lowest correlation between two of the regulator's non-life segments.
UNKNOWN_SEGMENT = 0.25
# No line is explained further than this by the larger ones, so that every matrix is valid.
MOST_EXPLAINED = 0.98
# Keeps a chain of such lines clear of rounding.
RIDGE = 1e-6


@cache
def _regulators_figures() -> Calibration:
    return load_calibration(FALLBACK)


def prior_correlation(lines: Sequence[str], stated: Mapping[str, str]) -> np.ndarray:
    segments = list(known_segments(lines, stated).values())
    known = [place for place, segment in enumerate(segments) if segment]
    matrix = np.full((len(lines), len(lines)), UNKNOWN_SEGMENT)
    matrix[np.ix_(known, known)] = line_correlation(
        [s for s in segments if s], _regulators_figures(), WITHIN_SEGMENT
    )
    np.fill_diagonal(matrix, 1.0)
    return matrix


def blended_correlations(
    residuals: np.ndarray, prior: np.ndarray, say: np.ndarray, sizes: Sequence[float], per_year: int
) -> tuple[list[np.ndarray], float]:
    """Equally likely matrices, and the weight of the data in a typical pair.

    `residuals` (period, line) are NaN where a line has none. `say` weighs the lines in the book's
    level of correlation. Where estimates contradict each other, the smaller of `sizes` gives way.
    """
    scores = ndtri(pseudo_observations(residuals))
    present, scores = np.isfinite(scores).astype(float), np.nan_to_num(scores)
    if per_year > 1:
        # Each with the one before: what hits a book's lines slowly shows little in single periods.
        scores = (scores + np.pad(scores[:-1], ((1, 0), (0, 0)))[: len(scores)]) * present
    shared, squares = present.T @ present, (scores**2).T @ present
    estimates = scores.T @ scores / np.maximum(np.sqrt(squares * squares.T), np.finfo(float).tiny)
    # A correlation of two points is ±1 whatever they are.
    shared = np.maximum(shared - 2, 0)

    says = np.triu(np.outer(say, say), 1)
    level_periods = (says * shared).sum() + LEVEL_PERIODS
    gap = (says * shared * (estimates - prior)).sum() / level_periods
    prior_level = (says * prior).sum() / says.sum()
    # A correlation from n periods has a standard error of about (1 − ρ²) / √n.
    error = (1 - min((prior_level + gap) ** 2, 1)) / np.sqrt(level_periods)
    credibility, matrices = shared / (shared + PAIR_PERIODS), []
    for step in ndtri((np.arange(VINES) + 0.5) / VINES):
        moved = _at_level(prior, prior_level, prior_level + gap + step * error)
        matrices.append(credibility * estimates + (1 - credibility) * moved)
    of_prior = (1 - np.median(credibility[np.triu_indices(len(prior), 1)])) * LEVEL_PERIODS
    return list(_valid(np.array(matrices), sizes)), float(1 - of_prior / level_periods)


def _at_level(prior: np.ndarray, prior_level: float, level: float) -> np.ndarray:
    """The prior, moved towards independence or towards 1 until its mean is `level`."""
    if level < prior_level:
        return prior * max(level, 0) / prior_level if prior_level else prior
    return prior + (1 - prior) * (min(level, 1) - prior_level) / (1 - prior_level)


def _valid(matrices: np.ndarray, sizes: Sequence[float]) -> np.ndarray:
    """Cholesky's factors from the largest line down, so that no line changes larger ones' pairs."""
    order = np.argsort(np.negative(sizes), kind="stable")
    factors = np.tile(np.eye(len(order)), (len(matrices), 1, 1))
    for place, line in enumerate(order[1:], start=1):
        with_larger = matrices[:, line, order[:place], None]
        rows = np.linalg.solve(factors[:, :place, :place], with_larger)[:, :, 0]
        rows *= np.sqrt(MOST_EXPLAINED / np.maximum(np.vecdot(rows, rows), MOST_EXPLAINED))[:, None]
        factors[:, place, :place] = rows
        factors[:, place, place] = np.sqrt(1 - np.vecdot(rows, rows))
    factors = factors[:, np.argsort(order)]
    return (1 - RIDGE) * factors @ factors.mT + RIDGE * np.eye(len(order))


def fit_blended_vines(
    residuals: np.ndarray,
    lines: Sequence[str],
    segments: Mapping[str, str],
    say: np.ndarray,
    sizes: Sequence[float],
    per_year: int,
) -> Vine:
    return vines_around(prior_correlation(lines, segments), residuals, lines, say, sizes, per_year)


def vines_around(
    prior: np.ndarray,
    residuals: np.ndarray,
    lines: Sequence[str],
    say: np.ndarray,
    sizes: Sequence[float],
    per_year: int,
) -> Vine:
    """The vine that is described is that of the mean of the matrices."""
    if len(lines) == 1:
        return Vine(list(lines), len(residuals), None, [], [])
    matrices, data_weight = blended_correlations(residuals, prior, say, sizes, per_year)
    vine = describe(gaussian_copula(np.mean(matrices, axis=0)), lines, len(residuals), [])
    return replace(vine, correlations=np.array(matrices).tolist(), data_weight=data_weight)
