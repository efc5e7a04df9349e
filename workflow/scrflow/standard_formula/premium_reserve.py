"""Premium and reserve risk: Articles 115-117 for non-life, 146-148 for non-SLT health."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np

from scrflow.errors import ScrflowError
from scrflow.standard_formula.calibration import Calibration
from scrflow.standard_formula.correlation import Amount, Correlation

NORMAL_QUANTILE = NormalDist().inv_cdf(0.995)


def segment_correlation(calibration: Calibration, module: str, segments: list[str]) -> Correlation:
    figures = calibration.figures
    matrix = figures.health_correlation if module == "health" else figures.non_life_correlation
    known = set(matrix.names if matrix else ()) & set(figures.premium_sigma)
    if matrix is None or set(segments) - known:
        raise ScrflowError(
            f"The calibration {calibration.name} has no figures for the segment "
            f"{min(set(segments) - known)}. Choose another calibration, or leave that line out."
        )
    return matrix


def premium_sigma(calibration: Calibration, segment: str, non_proportional: bool) -> float:
    """Art. 117(3): the gross deviation times the factor for non-proportional reinsurance."""
    figures = calibration.figures.model_dump(include={"premium_sigma", "non_proportional_factor"})
    factor = figures["non_proportional_factor"].get(segment, 1.0) if non_proportional else 1.0
    return figures["premium_sigma"][segment] * factor


def premium_reserve_charge(
    deviations: Mapping[str, Amount], volume: Amount, correlation: Correlation, charge: str
) -> Amount:
    """Art. 115 and 117(1), from each segment's σ·V and the sum of the volumes."""
    deviation = correlation.aggregate(deviations)
    if charge == "three_sigma":
        return 3 * deviation
    # QIS5's ρ(σ): the 99.5% quantile of a lognormal with mean 1, less that mean.
    variance = 1 + (deviation / np.where(volume > 0, volume, 1.0)) ** 2
    return volume * (np.exp(NORMAL_QUANTILE * np.sqrt(np.log(variance))) / np.sqrt(variance) - 1)
