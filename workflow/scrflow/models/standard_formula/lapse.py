"""Lapse risk: Article 118 for non-life, 150 for non-SLT health."""

from collections.abc import Sequence

import numpy as np

from scrflow.models.standard_formula.company import LapseGroup
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Untraced, total

ARTICLES = {"non_life": "Art. 118", "health": "Art. 150"}


def lapse_risk(
    module: str, groups: Sequence[LapseGroup], lapse_share: float, trace: Untraced = UNTRACED
) -> Amount:
    """A group whose ending would lower the provisions stays, and offsets nothing."""
    rises = []
    for group in groups:
        place = f"{module}_lapse, {group.name}"
        ended = trace(f"{place}: provisions if ended", group.provisions_if_ended)
        rises.append(np.maximum(ended - trace(f"{place}: provisions", group.provisions), 0.0))
    return trace(f"{module}_lapse", lapse_share * total(rises), ARTICLES[module])
