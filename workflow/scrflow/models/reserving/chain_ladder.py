"""The chain ladder on paid claims, from a triangle or from a payment pattern. Ages count from 0."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scrflow.models.reserving.mack import MackEstimate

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


def paid_shares(factors: np.ndarray) -> np.ndarray:
    """The cumulative share of the ultimate loss that is paid at each age (the first axis)."""
    to_ultimate = np.cumprod(factors[::-1], axis=0)[::-1]
    return np.concatenate([1 / to_ultimate, np.ones((1, *factors.shape[1:]))])


def shares_of_outstanding(shares: np.ndarray) -> np.ndarray:
    """The share that each age pays of what was outstanding before it, from `paid_shares`."""
    outstanding = 1 - np.r_[0, shares[:-1]]
    payments = shares - 1 + outstanding
    ratios = np.divide(payments, outstanding, out=np.ones(len(shares)), where=outstanding > 1e-12)
    return ratios.clip(0, 1)


def expected_payments(paid: np.ndarray, shares: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The chain ladder's future payments: (years ahead from 1, path).

    `paid` and `shares` are cumulative, (age, path). `weights` has a factor for each age's accident
    year, such as the share that is not reinsured.
    """
    ultimates, steps = weights[:, None] * paid / shares, np.diff(shares, axis=0)
    ahead = [(ultimates[: len(steps) - lag] * steps[lag:]).sum(axis=0) for lag in range(len(steps))]
    return np.reshape(ahead, (len(steps), paid.shape[1]))


def present_value(payments: np.ndarray, prices: np.ndarray) -> np.ndarray:
    """Discount payments (years ahead from 1, path) at bond prices (maturity from 0, path)."""
    return (payments * prices[1 : len(payments) + 1]).sum(axis=0)


def chain_ladder_of_pattern(shares: Sequence[float]) -> ChainLadder:
    """From the share paid at each age, as if every past accident year had cost 1."""
    paid = np.cumsum(shares)
    years = np.arange(len(paid) - 1, 0, -1)  # how many accident years show each factor
    numerators, denominators = years * paid[1:], years * paid[:-1]
    return ChainLadder(paid.tolist(), numerators.tolist(), denominators.tolist(), 0.0, 0.0)


def chain_ladder_of_triangle(paid: np.ndarray, mack: MackEstimate) -> ChainLadder:
    """From a triangle as `fit_mack` takes it. Factors are raised to 1, and there is no tail."""
    factors = np.maximum(mack.factors, 1)
    denominators = np.where(np.isnan(paid[:, 1:]), 0, paid[:, :-1]).sum(axis=0)
    origins = np.arange(len(paid))
    latest_ages = np.minimum(origins[::-1], paid.shape[1] - 1)
    latest, shares = paid[origins, latest_ages], paid_shares(factors)
    ultimates = latest / shares[latest_ages]
    reserve = (ultimates - latest).sum()
    return ChainLadder(
        latest=latest[::-1][: paid.shape[1]].tolist(),
        numerators=(factors * denominators).tolist(),
        denominators=denominators.tolist(),
        reserve_cv=float(mack.standard_error / reserve) if reserve else 0.0,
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
