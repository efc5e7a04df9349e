"""An undertaking's own deviation for a segment, with the workings that lead to it."""

from dataclasses import dataclass

import numpy as np

from scrflow.models.standard_formula.company import OwnDeviation
from scrflow.models.standard_formula.specific_parameters import fit_lognormal, one_year_error


@dataclass(frozen=True)
class Workings:
    """The figures that lead to σ: three for the lognormal methods, two for reserve method 2."""

    sigma_hat: float | None = None
    delta: float | None = None
    gamma: float | None = None
    reserve: float | None = None
    standard_error: float | None = None


@dataclass(frozen=True)
class Estimate:
    """`method` is `premium`, `reserve_1` or `reserve_2`."""

    segment: str
    method: str
    deviation: OwnDeviation
    workings: Workings

    @property
    def risk(self) -> str:
        return self.method.partition("_")[0]


def lognormal_estimate(
    segment: str, method: str, amounts: np.ndarray, name: str, gross: bool = False
) -> Estimate:
    """`amounts` has a row of exposure and loss for each year."""
    fit = fit_lognormal(amounts[:, 0], amounts[:, 1], name)
    workings = Workings(fit.sigma, fit.delta, fit.gamma)
    return Estimate(segment, method, OwnDeviation(fit.corrected_sigma, fit.years, gross), workings)


def triangle_estimate(segment: str, paid: np.ndarray, name: str) -> Estimate:
    """`paid` holds cumulative payments, by origin and age."""
    error = one_year_error(paid, name)
    workings = Workings(reserve=error.reserve, standard_error=error.standard_error)
    return Estimate(segment, "reserve_2", OwnDeviation(error.sigma, len(paid)), workings)
