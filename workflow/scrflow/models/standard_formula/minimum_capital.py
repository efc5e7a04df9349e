"""The minimum capital requirement: Articles 248-250."""

from collections.abc import Sequence

import numpy as np

from scrflow.core.segments import SEGMENTS
from scrflow.models.standard_formula.company import Company, Volume
from scrflow.models.standard_formula.figures import MinimumFigures
from scrflow.models.standard_formula.trace import Amount, Untraced, total


def has_mcr_inputs(volumes: Sequence[Volume]) -> bool:
    stated = [each.written_premium is not None and each.provisions is not None for each in volumes]
    return bool(stated) and all(stated)


def linear_mcr(volumes: Sequence[Volume], figures: MinimumFigures, trace: Untraced) -> Amount:
    """Art. 250: each segment's provisions and written premium, floored at zero."""
    terms = []
    factors = {"provisions": figures.provisions, "written_premium": figures.premium}
    for segment in SEGMENTS:
        for name, by_segment in factors.items():
            if amounts := [getattr(each, name) for each in volumes if each.segment == segment]:
                amount = trace(f"{segment}: {name}", total(amounts))
                terms.append(by_segment[segment] * np.maximum(amount, 0.0))
    return trace("linear_mcr", total(terms), "Art. 250, Annex XIX")


def minimum_capital(
    company: Company, linear: Amount, scr: Amount, figures: MinimumFigures, trace: Untraced
) -> Amount:
    """Art. 248."""
    both = linear + trace("life: linear MCR", company.life_linear_mcr)
    combined = np.minimum(np.maximum(both, figures.least_of_scr * scr), figures.most_of_scr * scr)
    floor = trace("absolute floor", company.mcr_floor)
    return trace("mcr", np.maximum(combined, floor), "Art. 248")
