"""Next year's run-off as real companies' turned out: docs/methods/reserve-risk.md.

The weights are in resources/reserve_prior.yaml. The constants here were settled on the design half
of Schedule P.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from pydantic import TypeAdapter

from scrflow.core.resources import read_resource
from scrflow.models.reserving.claims import Claims, RunOff
from scrflow.models.reserving.development import fit_development, is_developable
from scrflow.models.reserving.distributions import TwoPieceT
from scrflow.models.reserving.prediction_errors import merz_wuthrich_error

# The regulator's deviation for the lines of Schedule P, 9% to 11%; for a line of no known segment.
USUAL_DEVIATION = 0.1
# A year's weight over that of the next, in the trend of the past ratios and in their spread.
TREND_DECAY, SPREAD_DECAY = 0.4, 0.85
# No run-off, give or take the segment's deviation, counts for this many years in both.
PRIOR_YEARS = 0.5
# Of the reserve. A wider gap to the chain ladder says more of the chain ladder than of the reserve.
WIDEST_GAP = 0.3
# The ranges in which the weights were measured: of deviations, and of the years of a triangle.
DEVIATIONS, YEARS = (0.01, 2.0), (4, 10)


@dataclass(frozen=True)
class RunOffPrior:
    """The weights of the signals in the median and in the logarithm of the scale."""

    median: dict[str, float]
    log_scale: dict[str, float]
    lower_degrees: float
    upper_degrees: float
    cycle: float  # the deviation of a market's run-off ratio from year to year


@dataclass(frozen=True)
class RunOffPriors:
    booked: RunOffPrior
    paid: RunOffPrior

    def of(self, claims: Claims) -> RunOffPrior:
        return self.paid if claims.incurred is None else self.booked


@cache
def market_priors() -> RunOffPriors:
    return TypeAdapter(RunOffPriors).validate_python(read_resource("reserve_prior.yaml"))


def _weighted_ratios(
    past: Sequence[RunOff], diagonal: int, reserve: float, decay: float
) -> tuple[np.ndarray, np.ndarray]:
    """Ratios within ±1, and weights that fall with their age and with a smaller reserve."""
    ratios = np.clip([each.ratio for each in past], -1, 1)
    ages = np.array([diagonal - each.diagonal for each in past])
    return ratios, decay**ages * np.minimum([each.opening / reserve for each in past], 1)


def _trend(past: Sequence[RunOff], diagonal: int, reserve: float) -> float:
    ratios, weights = _weighted_ratios(past, diagonal, reserve, TREND_DECAY)
    return float(weights @ ratios / (weights.sum() + PRIOR_YEARS))


def signals(claims: Claims, deviation: float, without: int | None = None) -> dict[str, float]:
    """What a line with a positive reserve shows of its next run-off.

    `deviation` is its segment's, which stands in for an error that the triangle cannot give.
    `without` is a diagonal whose run-off is not counted.
    """
    reserve, chain_ladder = claims.reserve, claims.chain_ladder_reserve
    past = [each for each in claims.past_run_offs if each.diagonal != without]
    ratios, weights = _weighted_ratios(past, claims.diagonal, reserve, SPREAD_DECAY)
    squares = (weights @ ratios**2 + PRIOR_YEARS * deviation**2) / (weights.sum() + PRIOR_YEARS)
    deviations = {"spread": math.sqrt(squares), "paid_error": deviation}
    deviations["incurred_error"] = deviation
    if claims.development:
        deviations["paid_error"] = merz_wuthrich_error(claims.development) / reserve
    if claims.incurred is not None and is_developable(claims.incurred):
        error = merz_wuthrich_error(fit_development(claims.incurred))
        deviations["incurred_error"] = error / reserve
    gap = 0.0 if chain_ladder is None else chain_ladder / reserve - 1
    return {
        "constant": 1.0,
        "trend": _trend(past, claims.diagonal, reserve),
        "gap": WIDEST_GAP * math.tanh(gap / WIDEST_GAP),
        "years": math.log(np.clip(claims.diagonal + 1, *YEARS) / YEARS[1]),
    } | {
        name: math.log(np.clip(value, *DEVIATIONS) / USUAL_DEVIATION)
        for name, value in deviations.items()
    }


def calibrated_run_off(shown: dict[str, float], prior: RunOffPrior) -> TwoPieceT:
    """From a line's `signals`."""
    median, log_scale = (
        sum(weight * shown[name] for name, weight in weights.items())
        for weights in (prior.median, prior.log_scale)
    )
    scale = math.hypot(math.exp(log_scale), prior.cycle)
    return TwoPieceT(median, scale, prior.lower_degrees, prior.upper_degrees)


def surprises(claims: Claims, prior: RunOffPrior, without: int | None = None) -> np.ndarray:
    """By diagonal from 1: the run-off ratio less what the trend before it foretold, or NaN."""
    past = [each for each in claims.past_run_offs if each.diagonal != without]
    values = np.full(claims.diagonal, np.nan)
    for count, each in enumerate(past):
        trend = _trend(past[:count], each.diagonal - 1, each.opening)
        values[each.diagonal - 1] = each.ratio - prior.median["trend"] * trend
    return values
