"""A line's payments as `dfa` stores them, from a triangle or a pattern. Ages count from 0."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scrflow.models.reserving.development import (
    Development,
    expected_payments,
    latest_ages,
    paid_shares,
)
from scrflow.models.reserving.prediction_errors import mack_error

# Assumed. A Beta distribution of the shares paid exists only for a noise below 1.
MAX_PAYMENT_NOISE = 0.5


@dataclass(frozen=True)
class ChainLadder:
    """Development factors, and the payments to date that they apply to.

    `latest[j]` has been paid for the accident year of age j. Factor j is `numerators[j]` over
    `denominators[j]`: sums of cumulative payments, to which a new year's can be added.
    `reserve_cv` is the reserve's standard error over the reserve. `payment_noise` is the variance
    of a year's share q of what is outstanding, over q(1 − q).
    """

    latest: list[float]
    numerators: list[float]
    denominators: list[float]
    reserve_cv: float
    payment_noise: float

    @property
    def factors(self) -> np.ndarray:
        return np.divide(self.numerators, self.denominators)

    def future_payments(self) -> np.ndarray:
        """The expected payments on past accident years: (years ahead from 1, one path)."""
        paid, shares = np.array(self.latest), paid_shares(self.factors)
        return expected_payments(paid[:, None], shares[:, None], np.ones(len(shares)))


def shares_of_outstanding(shares: np.ndarray) -> np.ndarray:
    """The share that each age pays of what was outstanding before it, from `paid_shares`."""
    outstanding = 1 - np.r_[0, shares[:-1]]
    payments = shares - 1 + outstanding
    ratios = np.divide(payments, outstanding, out=np.ones(len(shares)), where=outstanding > 1e-12)
    return ratios.clip(0, 1)


def chain_ladder_of_pattern(shares: Sequence[float]) -> ChainLadder:
    """From the share paid at each age, as if every past accident year had cost 1."""
    paid = np.cumsum(shares)
    years = np.arange(len(paid) - 1, 0, -1)  # how many accident years show each factor
    numerators, denominators = years * paid[1:], years * paid[:-1]
    return ChainLadder(paid.tolist(), numerators.tolist(), denominators.tolist(), 0.0, 0.0)


def chain_ladder_of_triangle(paid: np.ndarray, development: Development) -> ChainLadder:
    """From a triangle and its `fit_development`. Factors are raised to 1, and there is no tail."""
    factors = np.maximum(development.factors, 1)
    denominators, ages = development.denominators, latest_ages(paid)
    latest, shares = paid[np.arange(len(paid)), ages], paid_shares(factors)
    ultimates = latest / shares[ages]
    reserve = (ultimates - latest).sum()
    return ChainLadder(
        latest=latest[::-1][: paid.shape[1]].tolist(),
        numerators=(factors * denominators).tolist(),
        denominators=denominators.tolist(),
        reserve_cv=float(mack_error(development) / reserve) if reserve else 0.0,
        payment_noise=_payment_noise(paid, ultimates, shares_of_outstanding(shares)),
    )


def _payment_noise(paid: np.ndarray, ultimates: np.ndarray, shares: np.ndarray) -> float:
    """One moment estimate for all ages, in which each cell counts by what was outstanding."""
    before = np.column_stack([np.zeros(len(paid)), paid[:, :-1]])
    # Without the youngest year, whose one payment is its own forecast.
    outstanding, payments = (ultimates[:, None] - before)[:-1], (paid - before)[:-1]
    squared_errors = np.nansum((payments - shares * outstanding) ** 2)
    max_variance = np.where(np.isnan(payments), 0, shares * (1 - shares) * outstanding**2).sum()
    return float(min(squared_errors / max_variance, MAX_PAYMENT_NOISE)) if max_variance else 0.0
