"""Spread risk on bonds and loans: Articles 176 and 180."""

import math
from collections.abc import Sequence

import numpy as np

from scrflow.models.standard_formula.company import BOND_KINDS, Holding
from scrflow.models.standard_formula.figures import MarketFigures
from scrflow.models.standard_formula.trace import Amount, Untraced, plain, total


def _banded(kind: str, step: str, duration: Amount, figures: MarketFigures) -> Amount:
    """Covered and government bonds without a row of their own are ordinary bonds."""
    bands = figures.spread.get(kind, {}).get(step) or figures.spread["bond"][step]
    begun = [band for band in bands if band[0] < plain(duration)]
    start, stress, slope = max(begun, default=bands[0])
    return np.minimum(stress + slope * (duration - start), 1.0)


def spread_stress(holding: Holding, duration: Amount, figures: MarketFigures) -> Amount:
    credit, duration = holding.credit, np.maximum(duration, 1.0)
    if holding.kind == "government_bond" or credit.exempt:
        return 0.0
    if credit.step is None and credit.solvency_ratio is not None:
        step = figures.spread_steps_by_ratio(credit.solvency_ratio)
        below = _banded("bond", str(math.floor(step)), duration, figures)
        above = _banded("bond", str(math.ceil(step)), duration, figures)
        return (1 - step % 1) * below + step % 1 * above
    row = "unrated" if credit.step is None else str(credit.step)
    return _banded(holding.kind, row, duration, figures)


def spread_risk(holdings: Sequence[Holding], figures: MarketFigures, trace: Untraced) -> Amount:
    losses = []
    for holding in holdings:
        if holding.kind in BOND_KINDS:
            place = f"{holding.name}, {holding.kind}"
            stress = spread_stress(holding, trace(f"{place}: duration", holding.duration), figures)
            losses.append(holding.value * trace(f"{place}: spread stress", stress, "Art. 176, 180"))
    return total(losses)
