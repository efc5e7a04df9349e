"""Catastrophes and their excess-of-loss cover, on last year's business and in its money."""

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from scrflow.studies.dfa.economy import lognormal_factor
from scrflow.studies.dfa.settings_parts import ExcessOfLoss, Peril


def _expected_excess(peril: Peril, bound: float) -> float:
    """The stop-loss premium E[max(loss − bound, 0)] of one lognormal event."""
    if not peril.cv or not bound:
        return max(peril.mean - bound, 0.0)
    sigma = np.sqrt(np.log1p(peril.cv**2))
    score = np.log(peril.mean / bound) / sigma + sigma / 2
    return float(peril.mean * ndtr(score) - bound * ndtr(score - sigma))


def events_above(peril: Peril, bound: float) -> float:
    """The expected number of events a year that cost more than `bound`."""
    if not peril.cv or not bound:
        return peril.frequency * (peril.mean > bound)
    sigma = np.sqrt(np.log1p(peril.cv**2))
    return peril.frequency * float(ndtr(np.log(peril.mean / bound) / sigma - sigma / 2))


def cover_price(peril: Peril, cover: ExcessOfLoss | None) -> float:
    """The yearly premium: the expected recovery, with the loading."""
    if cover is None:
        return 0.0
    top = cover.retention + cover.limit
    recovery = _expected_excess(peril, cover.retention) - _expected_excess(peril, top)
    return (1 + cover.loading) * peril.frequency * recovery


def year_of_events(
    peril: Peril, cover: ExcessOfLoss | None, paths: int, stream: np.random.Generator
) -> np.ndarray:
    """A year's losses (2, path): gross, then net of the cover."""
    event_paths = np.repeat(np.arange(paths), stream.poisson(peril.frequency, paths))
    return _losses(peril, cover, paths, event_paths, stream.standard_normal(len(event_paths)))


def year_from_largest_event(
    peril: Peril, cover: ExcessOfLoss | None, paths: int, stream: np.random.Generator
) -> np.ndarray:
    """As `year_of_events`, with one normal score a path that importance sampling can shift.

    No event is among the largest share q of sizes with the chance exp(−frequency·q), so the score
    gives the largest event. The others are the Poisson events that are smaller.
    """
    events_above_largest = -log_ndtr(stream.standard_normal(paths))
    struck = np.flatnonzero(events_above_largest < peril.frequency)
    largest = events_above_largest[struck] / peril.frequency
    others = np.repeat(np.arange(len(struck)), stream.poisson(peril.frequency * (1 - largest)))
    shares_above = np.r_[largest, stream.uniform(largest[others], 1)]
    return _losses(peril, cover, paths, np.r_[struck, struck[others]], -ndtri(shares_above))


def _losses(
    peril: Peril,
    cover: ExcessOfLoss | None,
    paths: int,
    event_paths: np.ndarray,
    scores: np.ndarray,
) -> np.ndarray:
    sizes = peril.mean * lognormal_factor(scores, peril.cv**2)
    recovered = np.clip(sizes - cover.retention, 0, cover.limit) if cover else 0.0
    gross = np.bincount(event_paths, sizes, paths)
    return np.array([gross, np.bincount(event_paths, sizes - recovered, paths)])
