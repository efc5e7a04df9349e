"""The normality test, apart from the other diagnostics so that it loads without statsmodels."""

import numpy as np
from scipy.stats import shapiro

from scrflow.models.margins.sarima.results import SIGNIFICANCE


def shapiro_wilk_p(values: np.ndarray) -> float | None:
    """None for fewer than three values or a constant, where the test is not defined."""
    if len(values) < 3 or not values.std():
        return None
    return float(shapiro(values / values.std()).pvalue)


def looks_normal(p_value: float | None) -> bool:
    return p_value is not None and p_value > SIGNIFICANCE
