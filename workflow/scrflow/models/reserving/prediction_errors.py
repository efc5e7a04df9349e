"""Standard errors of a chain-ladder reserve: to the ultimate, and over one year."""

import math

import numpy as np

from scrflow.models.reserving.development import Development


def mack_error(development: Development) -> float:
    """Mack's (1993) error of the total reserve, by his recursion over the ages."""
    projected, variance = 0.0, 0.0
    for age, factor in enumerate(development.factors):
        projected += development.latest[age]
        estimation = projected**2 / development.denominators[age]
        variance = variance * factor**2 + development.variances[age] * (abs(projected) + estimation)
        projected *= factor
    return math.sqrt(variance)


def merz_wuthrich_error(development: Development, prices: np.ndarray | None = None) -> float:
    """Merz and Wüthrich's (2008) error of next year's run-off, which Annex XVII prescribes too.

    It is the variance of the run-off to first order in next year's amounts. The run-off is linear
    in each amount alone, so moving each by its standard deviation gives its term exactly. That
    holds for present values too: `prices` are as in `Development.run_off`.
    """
    deviations = np.sqrt(development.diagonal_variances())
    moved = development.expected_diagonal[:, None] + np.diag(deviations)
    terms = development.run_off(moved, prices)
    return float(np.linalg.norm(terms[deviations > 0]))
