"""Gaussian and t copulas of any dimension, with normal or t margins, also for singular matrices."""

from functools import cache

import numpy as np
from scipy import special

# The tables below are evenly spaced in asinh(x), and good to about 1e-7 of a value. They end at the
# tail probability SMALLEST_TAIL.
TABLE_POINTS = 20_001
SMALLEST_TAIL = 1e-13


def loadings(correlation: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """A square root A of the matrix (AAᵀ = correlation) whose first factor drives the weighted sum.

    Sobol points are best in their first coordinates. Cholesky's method fails on all ones.
    """
    values, vectors = np.linalg.eigh(correlation)
    root = (vectors * np.sqrt(np.where(values > 1e-10, values, 0))) @ vectors.T
    direction = root @ weights
    if not np.linalg.norm(direction):
        return root
    # Householder's reflection turns that direction onto the first axis.
    mirror = direction / np.linalg.norm(direction) - np.eye(len(weights))[0]
    squared = mirror @ mirror
    return root - 2 * np.outer(root @ mirror, mirror) / squared if squared > 1e-20 else root


def unit_loadings(correlation: np.ndarray) -> np.ndarray:
    """Loadings that give variances of 1, also for a matrix that was pieced together from the
    regulator's and falls just short of being positive semi-definite."""
    factor = loadings(correlation, np.ones(len(correlation)))
    return factor / np.linalg.norm(factor, axis=1, keepdims=True)


def mixing(uniforms: np.ndarray, df: float) -> np.ndarray:
    """The factor √(df / χ²) that turns correlated normals into a multivariate t."""
    return np.sqrt(df / special.chdtri(df, uniforms))


def _lower_quantile(levels: np.ndarray | float, df: float | None) -> np.ndarray:
    return special.ndtri(levels) if df is None else special.stdtrit(df, levels)


@cache
def _table(source: float | None, target: float | None) -> tuple[float, np.ndarray]:
    """The last asinh(x), and the target's quantile at the level of each x ≥ 0 of the source."""
    end = float(np.arcsinh(-_lower_quantile(SMALLEST_TAIL, source)))
    points = -np.sinh(np.linspace(0, end, TABLE_POINTS))
    levels = special.ndtr(points) if source is None else special.stdtr(source, points)
    return end, -_lower_quantile(levels, target)


def with_margins(scores: np.ndarray, source: float | None, target: float | None) -> np.ndarray:
    """Values of a t with `source` degrees of freedom as those of one with `target`, scaled to
    variance 1. None is the normal. A table stands in for the t's slow distribution functions."""
    scale = 1.0 if target is None else np.sqrt((target - 2) / target)
    if source == target:
        return scale * scores
    end, table = _table(source, target)
    position = np.arcsinh(np.abs(scores)) * ((TABLE_POINTS - 1) / end)
    position = np.minimum(position, TABLE_POINTS - 1.001)  # within the last interval
    below = position.astype(np.intp)
    values = table[below] + (position - below) * np.diff(table)[below]
    return scale * np.copysign(values, scores)
