"""Catastrophes and their excess-of-loss cover, on last year's business and in its money."""

import numpy as np
from scipy.special import ndtr

from scrflow.studies.dfa.economy import lognormal_factor
from scrflow.studies.dfa.settings_parts import ExcessOfLoss, Peril


def _expected_excess(peril: Peril, bound: float) -> float:
    if not peril.cv or not bound:
        return max(peril.mean - bound, 0.0)
    spread = np.sqrt(np.log1p(peril.cv**2))
    score = np.log(peril.mean / bound) / spread + spread / 2
    return float(peril.mean * ndtr(score) - bound * ndtr(score - spread))


def cover_price(peril: Peril, cover: ExcessOfLoss | None) -> float:
    if cover is None:
        return 0.0
    top = cover.retention + cover.limit
    recovery = _expected_excess(peril, cover.retention) - _expected_excess(peril, top)
    return (1 + cover.loading) * peril.frequency * recovery


def year_of_events(
    peril: Peril, cover: ExcessOfLoss | None, paths: int, stream: np.random.Generator
) -> np.ndarray:
    """A year's losses (gross or net of the cover, path)."""
    struck = np.repeat(np.arange(paths), stream.poisson(peril.frequency, paths))
    sizes = peril.mean * lognormal_factor(stream.standard_normal(len(struck)), peril.cv**2)
    recovered = np.clip(sizes - cover.retention, 0, cover.limit) if cover else 0.0
    return np.array([np.bincount(struck, own, paths) for own in (sizes, sizes - recovered)])
