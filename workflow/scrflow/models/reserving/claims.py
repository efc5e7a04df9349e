"""A line's triangles at a valuation date: its reserve, and how earlier reserves ran off."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scrflow.models.reserving.development import (
    Development,
    fit_development,
    is_developable,
    paid_shares,
)


@dataclass(frozen=True)
class RunOff:
    """Payments on earlier origins plus their closing reserve, less their `opening` one."""

    diagonal: int
    opening: float
    amount: float

    @property
    def ratio(self) -> float:
        return self.amount / self.opening


@dataclass(frozen=True, eq=False)
class Claims:
    """Cumulative amounts (origin, age). The valuation is at the cells whose origin and age add up
    to `diagonal`. With `incurred` the reserve is the booked one, and otherwise the chain ladder's.
    """

    paid: np.ndarray
    incurred: np.ndarray | None
    diagonal: int
    tail: float = 1.0

    @cached_property
    def development(self) -> Development | None:
        """Of the payments, with the tail; None if they are too few for the chain ladder."""
        if not is_developable(self.paid):
            return None
        return fit_development(self.paid).with_tail(self.tail)

    @property
    def chain_ladder_reserve(self) -> float | None:
        return float(self.development.reserve) if self.development else None

    @property
    def booked_reserve(self) -> float | None:
        if self.incurred is None:
            return None
        return float(np.nansum(_on_diagonal(self.incurred - self.paid, self.diagonal)))

    @property
    def reserve(self) -> float:
        booked = self.booked_reserve
        return (self.chain_ladder_reserve or 0.0) if booked is None else booked

    def as_at(self, diagonal: int) -> "Claims":
        """As they stood earlier. The tail follows the last age, so fewer ages have none."""
        size = diagonal + 1
        is_known = np.indices(self.paid.shape).sum(axis=0) <= diagonal

        def known(amounts: np.ndarray) -> np.ndarray:
            return np.where(is_known, amounts, np.nan)[:size, :size]

        incurred = None if self.incurred is None else known(self.incurred)
        tail = self.tail if size >= self.paid.shape[1] else 1.0
        return Claims(known(self.paid), incurred, diagonal, tail)

    def run_off_to(self, diagonal: int) -> RunOff | None:
        """In the year that ended at `diagonal`; None if it opened without a known reserve."""
        before = self.as_at(diagonal - 1)
        if before.reserve <= 0:
            return None
        amounts = self.paid if self.incurred is None else self.incurred
        changes = _on_diagonal(np.diff(amounts), diagonal - 1)
        if np.isnan(changes).all():
            return None
        if self.incurred is not None or before.development is None:
            return RunOff(diagonal, before.reserve, float(np.nansum(changes)))
        # An age that the earlier triangle did not show had no reserve, and counts for nothing.
        development, ages = before.development, before.paid.shape[1] - 1
        amounts = development.expected_diagonal
        amounts[:ages] = development.latest[:ages] + np.nan_to_num(changes[:ages])
        return RunOff(diagonal, before.reserve, float(development.run_off(amounts[:, None])[0]))

    @cached_property
    def past_run_offs(self) -> list[RunOff]:
        run_offs = map(self.run_off_to, range(1, self.diagonal + 1))
        return [each for each in run_offs if each]

    def first_year_losses(self) -> np.ndarray:
        """Each origin's losses as estimated at its end: booked, or by today's factors."""
        if self.incurred is not None:
            return self.incurred[:, 0]
        if self.development is None:
            return np.full(len(self.paid), np.nan)
        return self.paid[:, 0] / paid_shares(self.development.factors)[0]

    def discount_factors(self, prices: np.ndarray) -> tuple[float, float]:
        """Present over nominal value, of the reserve and of a new origin's losses.

        `prices[k]` discounts the payments of year k. Without a pattern, all is paid in the first.
        """
        if self.development is None:
            return float(prices[1]), float(prices[1])

        def mean_price(payments: np.ndarray) -> float:
            weights = payments.clip(0)  # recoveries would give no average
            if not weights.any():
                return float(prices[1])
            return float(np.average(prices[1 : len(weights) + 1], weights=weights))

        pattern = np.diff(paid_shares(self.development.factors), prepend=0)
        return mean_price(self.development.future_payments()[:, 0]), mean_price(pattern)


def _on_diagonal(amounts: np.ndarray, diagonal: int) -> np.ndarray:
    """By age, with NaN for the ages that no origin has there."""
    ages = np.arange(amounts.shape[1])
    origins = diagonal - ages
    exists = (origins >= 0) & (origins < len(amounts))
    return np.where(exists, amounts[origins.clip(0, len(amounts) - 1), ages], np.nan)
