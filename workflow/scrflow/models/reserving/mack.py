"""Mack's (1993) chain ladder, by the chainladder package."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

# Mack extrapolates the last factor's variance from the two before it, so he needs three factors.
MIN_AGES = 4
# The package wants dates, but no result depends on them.
FIRST_YEAR = 2000


@dataclass(frozen=True)
class MackEstimate:
    """The volume-weighted development factors, and the standard error of the total reserve.

    The error is NaN if the triangle is too regular for the method.
    """

    factors: np.ndarray
    standard_error: float


def fit_mack(paid: np.ndarray) -> MackEstimate:
    """`paid` is cumulative, (accident year, age), with NaN for the future and at least MIN_AGES."""
    import chainladder

    origins, ages = np.nonzero(~np.isnan(paid))
    years = FIRST_YEAR + origins
    cells = pd.DataFrame(
        {
            "origin": pd.to_datetime([f"{year}-01-01" for year in years]),
            "valued": pd.to_datetime([f"{year}-12-31" for year in years + ages]),
            "paid": paid[origins, ages],
        }
    )
    with warnings.catch_warnings(action="ignore"):
        triangle_of: Any = chainladder.Triangle  # its annotations declare it abstract
        triangle = triangle_of(cells, "origin", "valued", "paid", cumulative=True)
        # It pads the ages to the number of origins, and Mack's error is then not a number.
        triangle = triangle[triangle.development <= 12 * paid.shape[1]]
        developed = chainladder.Development(sigma_interpolation="mack").fit_transform(triangle)
        fitted = chainladder.MackChainladder().fit(developed)
        factors = np.asarray(developed.ldf_.values).ravel()[: paid.shape[1] - 1]
        return MackEstimate(factors, float(fitted.total_mack_std_err_.to_numpy().item()))
