"""An undertaking's own deviation for a segment, with the workings that lead to it."""

from dataclasses import dataclass

import numpy as np

from scrflow.models.standard_formula.company import OwnDeviation
from scrflow.models.standard_formula.specific_parameters import fit_lognormal


@dataclass(frozen=True)
class Estimate:
    """`workings` are the figures from which a validator gets to `deviation.sigma`."""

    segment: str
    method: str
    deviation: OwnDeviation
    workings: dict[str, float]

    @property
    def risk(self) -> str:
        return self.method.partition("_")[0]


def lognormal_estimate(
    segment: str, method: str, amounts: np.ndarray, name: str, gross: bool = False
) -> Estimate:
    """`amounts` has a row of exposure and loss for each year."""
    fit = fit_lognormal(amounts[:, 0], amounts[:, 1], name)
    workings = {"sigma_hat": fit.sigma, "delta": fit.delta, "gamma": fit.gamma}
    return Estimate(segment, method, OwnDeviation(fit.corrected_sigma, fit.years, gross), workings)
