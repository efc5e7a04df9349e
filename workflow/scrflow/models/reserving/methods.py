"""A line's run-off by each method, as a share of its opening reserve."""

from dataclasses import dataclass

import numpy as np

from scrflow.models.reserving.bootstrap import bootstrap_run_offs
from scrflow.models.reserving.calibrated import (
    USUAL_DEVIATION,
    RunOffPriors,
    calibrated_run_off,
    market_priors,
    signals,
)
from scrflow.models.reserving.claims import Claims
from scrflow.models.reserving.development import MIN_AGES, Development
from scrflow.models.reserving.distributions import (
    Empirical,
    Lognormal,
    RunOffDistribution,
    ThreeSigma,
    TwoPieceT,
)
from scrflow.models.reserving.prediction_errors import merz_wuthrich_error
from scrflow.models.standard_formula.calibration import FALLBACK, load_calibration


def segment_deviation(segment: str | None) -> float:
    """The regulator's for reserve risk."""
    return load_calibration(FALLBACK).figures.reserve_sigma[segment] if segment else USUAL_DEVIATION


def measurable_development(claims: Claims) -> Development | None:
    """The chain ladder, if the triangle has the years to measure its error."""
    return claims.development if claims.diagonal + 1 >= MIN_AGES else None


@dataclass(frozen=True, eq=False)
class ReserveRisk:
    """Of a line with a positive reserve. `prices[k]` discounts the payments of year k.

    Where the triangle gives no error, `merz_wuthrich` and `bootstrap` take the segment's deviation.
    """

    claims: Claims
    segment: str | None
    prices: np.ndarray | None = None

    @property
    def discount(self) -> float:
        return 1.0 if self.prices is None else self.claims.discount_factors(self.prices)[0]

    @property
    def opening(self) -> float:
        return self.discount * self.claims.reserve

    def calibrated(
        self, priors: RunOffPriors | None = None, without: int | None = None
    ) -> TwoPieceT:
        shown = signals(self.claims, segment_deviation(self.segment), without)
        return calibrated_run_off(shown, (priors or market_priors()).of(self.claims))

    def merz_wuthrich(self) -> Lognormal:
        if development := measurable_development(self.claims):
            return Lognormal(merz_wuthrich_error(development, self.prices) / self.opening)
        return Lognormal(segment_deviation(self.segment))

    def bootstrap(self, draws: int, stream: np.random.Generator) -> RunOffDistribution:
        if development := measurable_development(self.claims):
            run_offs = bootstrap_run_offs(self.claims.paid, development, draws, stream, self.prices)
            return Empirical(np.sort(run_offs) / self.opening)
        return self.merz_wuthrich()

    def by(self, method: str, draws: int, stream: np.random.Generator) -> RunOffDistribution:
        """Only the bootstrap uses `draws` and `stream`."""
        if method == "bootstrap":
            return self.bootstrap(draws, stream)
        if method == "standard_formula":
            return ThreeSigma(segment_deviation(self.segment))
        return self.calibrated() if method == "calibrated" else self.merz_wuthrich()
