"""Ranks for fitting copulas, in which tied values say nothing about dependence.

Average ranks put a large group of ties on one point, and a likelihood is highest for a copula that
peaks there. Ranks in order of time make all tied series rise together. Both invent dependence.

Arrays are (period, line), with NaN for the periods that a line lacks.
"""

from collections.abc import Sequence

import numpy as np
from scipy.stats import rankdata

from scrflow.core.notices import Notice, warning
from scrflow.core.streams import random_stream

# Significant bits, about twelve digits: sums of the same amounts differ only beyond them.
BITS = 40
# A group of ties is large above this share of the values, and from this size on. Smaller ones keep
# their average rank, which is within 0.05 of each member's.
LARGE_SHARE, LARGE_SIZE = 0.1, 3
# Most of a line's residuals are tied if they lie within this share of its range. A normal sample
# does so only beside an outlier of over 10,000 deviations.
NEAR_SHARE = 1e-4
# Assumed: an observation that recurs in this share of the periods is no accident of rounding.
RECURRING_SHARE = 1 / 3
# Random orders of the ties, from which the most typical is taken.
ORDERS = 64


def pseudo_observations(values: np.ndarray) -> np.ndarray:
    """Each column's ranks over its count plus one. Large groups of ties get a random order."""
    return _ranks(values, split_all=False) / (np.isfinite(values).sum(axis=0) + 1)


def distinct_ranks(values: np.ndarray) -> np.ndarray:
    """From 1, with all ties in a random order."""
    return _ranks(values, split_all=True)


def with_near_ties(residuals: np.ndarray, observed: np.ndarray | None = None) -> np.ndarray:
    """The residuals, with those made equal that differ only by the model's own memory.

    After a loss, the residuals of periods without any decay in every line alike. Where they have
    not yet died away, only what was `observed` (losses or ratios, of the same shape) shows that.
    """
    tied = np.array(residuals, dtype=float)
    for line, column in enumerate(tied.T):
        present = np.flatnonzero(np.isfinite(column))
        if len(present) < LARGE_SIZE:
            continue
        if observed is not None:
            sizes = _group_sizes(observed[present, line])
            if sizes.max() >= max(RECURRING_SHARE * len(present), LARGE_SIZE):
                seen = _rounded(observed[present, line])
                recurring = present[seen == seen[sizes.argmax()]]
                column[recurring] = np.median(column[recurring])
        median = np.median(column[present])
        near = np.abs(column - median) <= NEAR_SHARE / 2 * np.ptp(column[present])
        if near.sum() > len(present) / 2:
            column[near] = median
    return tied


def tie_notices(values: np.ndarray, lines: Sequence[str], entity: str) -> list[Notice]:
    """A warning of the lines that have most of their values in large groups of ties."""
    columns = zip(lines, values.T, strict=True)
    tied = [
        line
        for line, column in columns
        if _in_large_group(column[np.isfinite(column)]).mean() > 0.5
    ]
    if not tied:
        return []
    notice = warning(
        "mostly_tied",
        "{entity}: most values of {lines:30} are tied. Ties count as independent, so the "
        "dependence rests on few observations and may be understated.",
        entity=entity,
        lines=tied,
    )
    return [notice]


def kendall_taus(sample: np.ndarray) -> np.ndarray:
    """Kendall's tau-b (line, line) of a few hundred draws, from a bit for each pair of draws."""
    # Small whole numbers compare fastest.
    ranks = rankdata(sample.T, "min", axis=1).astype(np.min_scalar_type(len(sample)), order="C")
    above = np.array([np.packbits(line[:, None] > line) for line in ranks])
    below = np.array([np.packbits(line[:, None] < line) for line in ranks])

    def shared_with(ordered: np.ndarray) -> np.ndarray:
        counts = [np.bitwise_count(line & ordered).sum(axis=1, dtype=np.int32) for line in above]
        return np.array(counts, dtype=float)

    concordant, discordant = shared_with(above), shared_with(below)
    untied = np.diag(concordant)
    return (concordant - discordant) / np.sqrt(np.outer(untied, untied))


def _rounded(values: np.ndarray) -> np.ndarray:
    mantissa, exponent = np.frexp(values)
    return np.ldexp(np.round(mantissa * 2.0**BITS), exponent - BITS)


def _group_sizes(column: np.ndarray) -> np.ndarray:
    """For each value, the number that equal it."""
    _, group, sizes = np.unique(_rounded(column), return_inverse=True, return_counts=True)
    return sizes[group]


def _in_large_group(column: np.ndarray) -> np.ndarray:
    sizes = _group_sizes(column)
    return (sizes > LARGE_SHARE * len(column)) & (sizes >= LARGE_SIZE)


def _ranks(values: np.ndarray, split_all: bool) -> np.ndarray:
    """One random order would add its chance correlation. So of several, that is taken whose
    covariances with the other lines are nearest their mean, which is that of the average ranks."""
    ranks = rankdata(_rounded(values), axis=0, nan_policy="omit").astype(float)
    counts = np.isfinite(ranks).sum(axis=0)
    stream = random_stream(0, "ties")
    # Longest first, and against no shorter one, so that a young line leaves the others alone.
    for line in np.argsort(-counts, kind="stable"):
        present = np.flatnonzero(np.isfinite(ranks[:, line]))
        average = ranks[present, line]
        split = _group_sizes(average) > 1 if split_all else _in_large_group(average)
        if not split.any():
            continue
        # Average ranks are at least 1 apart, so this noise reorders only ties.
        orders = rankdata(average + split * stream.random((ORDERS, len(present))) / 2, axis=1)
        others = counts >= counts[line]
        others[line] = False
        scores = np.nan_to_num(ranks[np.ix_(present, others)] / (counts[others] + 1) - 0.5)
        chance = (orders - average) @ scores
        ranks[present, line] = orders[(chance**2).sum(axis=1).argmin()]
    return ranks
