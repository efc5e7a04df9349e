"""Dependence of lines that end together but start apart. A young line never cuts an older pair.

Arrays are (period, line), with NaN before a line's start.
"""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq

from scrflow.core.notices import Notice, note

# Eigenvalues of a correlation matrix below this are rounding.
SINGULAR = 1e-10


def side_by_side(histories: Sequence[np.ndarray]) -> np.ndarray:
    """Over the periods that at least two lines have; a single line keeps all."""
    periods = sorted(map(len, histories))[-2:][0]
    table = np.full((periods, len(histories)), np.nan)
    for line, history in enumerate(histories):
        table[-len(history) :, line] = history[-periods:]
    return table


def lengths(values: np.ndarray) -> np.ndarray:
    return np.isfinite(values).sum(axis=0)


def shared_periods(values: np.ndarray) -> np.ndarray:
    """The rows that all these lines have."""
    return values[np.isfinite(values).all(axis=1)]


def young_line_notices(counts: Sequence[int], lines: Sequence[str], entity: str) -> list[Notice]:
    """`counts` are the lengths of the lines' histories."""
    young = [f"'{line}' ({n})" for line, n in zip(lines, counts, strict=True) if n < max(counts)]
    if not young:
        return []
    notice = note(
        "unequal_histories",
        "{entity}: each pair's dependence is estimated on the history that it shares. The longest "
        "line has {longest} observations, and these have fewer: {lines:30}.",
        entity=entity,
        longest=max(counts),
        lines=young,
    )
    return [notice]


def pairwise_correlation(values: np.ndarray, sizes: Sequence[float]) -> tuple[np.ndarray, float]:
    """Each pair's correlation over its shared periods, and the largest change made to one.

    Such estimates can contradict each other. The younger line's then give way, or at equal age
    those of the line with the smaller of `sizes`.
    """
    counts = lengths(values)
    placed = list(np.flatnonzero(counts == counts.max()))
    matrix, change = np.eye(len(counts)), 0.0
    matrix[np.ix_(placed, placed)] = np.corrcoef(np.ascontiguousarray(values[:, placed].T))
    for line in np.lexsort((-np.asarray(sizes), -counts))[len(placed) :]:
        estimated = np.corrcoef(shared_periods(values[:, [*placed, line]]).T)[-1, :-1]
        possible = _nearest_possible(estimated, matrix[np.ix_(placed, placed)])
        matrix[line, placed] = matrix[placed, line] = possible
        change = max(change, float(np.abs(possible - estimated).max()))
        placed.append(line)
    return matrix, change


def _nearest_possible(row: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """The nearest r that extends the correlation matrix R, which is one with rᵀR⁻¹r ≤ 1."""
    eigenvalues, vectors = np.linalg.eigh(matrix)
    eigenvalues, vectors = eigenvalues[eigenvalues > SINGULAR], vectors[:, eigenvalues > SINGULAR]
    parts = vectors.T @ row

    def excess(multiplier: float) -> float:
        return float((eigenvalues * (parts / (eigenvalues + multiplier)) ** 2).sum() - 1)

    # Lagrange's multiplier. No eigenvalue, nor the row's square, passes the number of lines.
    multiplier = brentq(excess, 0, len(row), xtol=1e-15) if excess(0) > 0 else 0.0
    return vectors @ (parts * eigenvalues / (eigenvalues + multiplier))


def completed(ranks: np.ndarray) -> np.ndarray:
    """Where a line has no rank, it takes that of its period in which the older lines were most
    alike. `ranks` are pseudo-observations."""
    filled, counts = ranks.copy(), lengths(ranks)
    for line in np.argsort(-counts, kind="stable"):
        known, older = np.isfinite(ranks[:, line]), filled[:, counts > counts[line]]
        if not known.all():
            distances = ((older[~known, None] - older[None, known]) ** 2).sum(axis=2)
            filled[~known, line] = ranks[known, line][distances.argmin(axis=1)]
    return filled
