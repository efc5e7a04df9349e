"""What one line's history says by itself: its forecasts, its shocks and its large losses."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from scrflow.models.margins.calibrated.averaging import Posterior, weigh_models
from scrflow.models.margins.calibrated.candidates import candidates_for
from scrflow.models.margins.calibrated.prior import Prior
from scrflow.models.margins.calibrated.tails import LARGEST_SQUARE, TailEvidence, weigh_tails
from scrflow.models.margins.history import THIN, History
from scrflow.models.margins.series import is_constant

# In robust deviations. What a period has beyond this is a large loss, and is simulated apart.
LARGE_LOSS = 5
# The filter's deviation already suits the bulk, so the innovations cannot be far smaller.
SMALLEST_UNIT = 0.3
# Fewer pay numpy's overhead more often, and more outgrow the processor's cache.
LINES_AT_ONCE = 6


@dataclass(frozen=True)
class LineFit:
    history: History
    marked: np.ndarray  # by period: whether an event takes it out of the fit
    posterior: Posterior
    unit: float  # the robust deviation of the innovations, in which the tails' scales count
    annual_deviation: float  # of the loss ratio, for shocks of that size
    tails: TailEvidence
    excesses: np.ndarray  # by period: the large loss, as a loss ratio at today's size
    evidence: int  # the number of innovations; 0 for a line that rests on the prior alone


def fit_lines(
    histories: Sequence[History], horizon: int, prior: Prior, without_year: int | None = None
) -> list[LineFit]:
    """Lines with the same periods are filtered side by side, which changes no line's fit."""
    per_year, fits = histories[0].per_year, {}
    models = candidates_for(prior, per_year)
    for batch in _batches(histories):
        lines = [histories[place] for place in batch]
        marked = np.column_stack([line.in_events(line.events) for line in lines])
        years = (lines[0].start.ordinal + np.arange(len(marked))) // per_year
        muted = years == without_year
        posteriors = weigh_models(lines, marked, muted[:, None], models, max(horizon, per_year))
        for place, of_line, posterior in zip(batch, marked.T, posteriors, strict=True):
            fits[place] = _with_tails(histories[place], of_line, muted, posterior, prior)
    return [fits[place] for place in range(len(histories))]


def _batches(histories: Sequence[History]) -> Iterator[list[int]]:
    """The places of lines that have the same periods."""
    alike = defaultdict(list)
    for place, history in enumerate(histories):
        alike[history.start, history.end].append(place)
    for places in alike.values():
        for first in range(0, len(places), LINES_AT_ONCE):
            yield places[first : first + LINES_AT_ONCE]


def _with_tails(
    history: History, marked: np.ndarray, muted: np.ndarray, posterior: Posterior, prior: Prior
) -> LineFit:
    per_year, sizes = history.per_year, history.sizes
    innovations = posterior.innovations
    # A ratio that never moves has not met its risk yet, or is no real figure.
    ratios = history.ratios[~marked & ~muted & (history.premiums > THIN * sizes)]
    if not len(ratios) or is_constant(ratios):
        innovations = np.full(len(sizes), np.nan)
    seen = innovations[np.isfinite(innovations)]
    unit = np.sqrt(np.mean(np.minimum(seen**2, LARGEST_SQUARE))) if len(seen) else 1.0
    unit = max(float(unit), SMALLEST_UNIT)
    first_year = posterior.loadings[:, :per_year].mean(axis=1)
    deviation = unit * float(np.sqrt((first_year**2).sum(axis=1).mean()))
    tails = weigh_tails((seen / unit).clip(-LARGE_LOSS, LARGE_LOSS), deviation, per_year, prior)

    beyond = np.maximum(np.nan_to_num(innovations) - LARGE_LOSS * unit, 0)
    # A large loss weighs less in a book that has grown since.
    since = np.sqrt(np.minimum(sizes / sizes[-per_year:].mean(), 1))
    excesses = beyond * posterior.loadings[:, 0, 0].mean() * since
    return LineFit(history, marked, posterior, unit, deviation, tails, excesses, len(seen))
