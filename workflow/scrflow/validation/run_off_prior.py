"""Estimate the calibrated run-off's weights from real cases."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import optimize, stats

from scrflow.models.reserving.calibrated import USUAL_DEVIATION, RunOffPrior, RunOffPriors
from scrflow.validation.real_run_offs import RunOffCase

# For each quantity, the signals in the median and in the scale.
SIGNALS = {
    "booked": ("constant trend gap", "constant spread paid_error incurred_error years"),
    "paid": ("constant trend", "constant spread paid_error years"),
}
# Settled on the design half. One t fits both sides with about 3.5, but two cycles show little of
# the upper tail, and a release cannot go far.
LOWER_DEGREES, UPPER_DEGREES = 4.0, 2.75
DIGITS = 3


def fit_priors(cases: Sequence[RunOffCase]) -> RunOffPriors:
    return RunOffPriors(
        *(_fit([each for each in cases if each.quantity == name], name) for name in SIGNALS)
    )


def _fit(cases: Sequence[RunOffCase], quantity: str) -> RunOffPrior:
    """By maximum likelihood under Student's t.

    The scale already holds the cycles that the cases went through. Their deviation is added once
    more, as the margin for a worse one.
    """
    shown, ratios = pd.DataFrame(each.signals for each in cases), [each.ratio for each in cases]
    of_median, of_scale = (names.split() for names in SIGNALS[quantity])
    for_median, for_scale = shown[of_median].to_numpy(), shown[of_scale].to_numpy()
    ends = [len(of_median), -1]

    def misfit(parameters: np.ndarray) -> float:
        median, log_scale, log_degrees = np.split(parameters, ends)
        scales = np.exp(for_scale @ log_scale)
        return -stats.t.logpdf(ratios, np.exp(log_degrees), for_median @ median, scales).mean()

    start = np.zeros(len(of_median) + len(of_scale) + 1)
    start[ends] = np.log([USUAL_DEVIATION, UPPER_DEGREES])
    median, log_scale, _ = np.split(optimize.minimize(misfit, start).x, ends)
    by_year = pd.Series(ratios - for_median @ median).groupby([each.year for each in cases])
    return RunOffPrior(
        median=dict(zip(of_median, median.round(DIGITS).tolist(), strict=True)),
        log_scale=dict(zip(of_scale, log_scale.round(DIGITS).tolist(), strict=True)),
        lower_degrees=LOWER_DEGREES,
        upper_degrees=UPPER_DEGREES,
        cycle=round(float(by_year.median().std()), DIGITS),
    )
