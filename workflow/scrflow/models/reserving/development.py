"""The chain ladder in Mack's (1993) model: its estimates, its reserve, and both a year later.

Ages count from 0 and run along the first axis. The chainladder package cannot reserve anew on many
paths at once, so it serves as the tests' oracle here.
"""

from dataclasses import dataclass, replace

import numpy as np

# Mack extrapolates the last factor's variance from the two before it, so he needs three factors.
MIN_AGES = 4


@dataclass(frozen=True)
class Development:
    """All that the chain ladder keeps of a triangle.

    `latest[j]` is the cumulative amount of the origins that are now of age j. Factor j is
    `numerators[j]` over `denominators[j]`, sums to which a new diagonal can be added, and
    `variances[j]` is Mack's σ². The first three are (age) or, once on paths, (age, path).
    """

    latest: np.ndarray
    numerators: np.ndarray
    denominators: np.ndarray
    variances: np.ndarray

    @property
    def factors(self) -> np.ndarray:
        return self.numerators / self.denominators

    @property
    def ultimates(self) -> np.ndarray:
        return self.latest / paid_shares(self.factors)

    @property
    def reserve(self) -> np.ndarray:
        """Undiscounted: a number, or one for each path."""
        return (self.ultimates - self.latest).sum(axis=0)

    @property
    def expected_diagonal(self) -> np.ndarray:
        """Next year's cumulative amounts of the open origins, by their present age."""
        return self.latest[:-1] * self.factors

    def with_tail(self, factor: float) -> "Development":
        """With one more age, whose factor is taken as known."""
        if factor == 1:
            return self
        last = self.numerators[-1]
        return Development(
            np.r_[self.latest, 0],
            np.r_[self.numerators, factor * last],
            np.r_[self.denominators, last],
            np.r_[self.variances, 0],
        )

    def on_paths(self) -> "Development":
        """With an axis of paths, of length 1 if it had none."""
        if self.latest.ndim > 1:
            return self
        return replace(
            self,
            latest=self.latest.reshape(len(self.latest), -1),
            numerators=self.numerators.reshape(len(self.numerators), -1),
            denominators=self.denominators.reshape(len(self.denominators), -1),
        )

    def future_payments(self) -> np.ndarray:
        """Expected: (years ahead from 1, path)."""
        now = self.on_paths()
        return expected_payments(now.latest, paid_shares(now.factors), np.ones(len(now.latest)))

    def a_year_later(
        self, diagonal: np.ndarray, new_origin: np.ndarray | float = 0.0
    ) -> "Development":
        """Reserve anew on each path, with factors that include next year's diagonal.

        `diagonal` is as `expected_diagonal`, (age, path). `new_origin` is the first amount of the
        next origin. The origins that had reached the last age drop out.
        """
        now = self.on_paths()
        return Development(
            np.vstack([np.broadcast_to(new_origin, diagonal.shape[1]), diagonal]),
            now.numerators + diagonal,
            now.denominators + now.latest[:-1] + np.zeros_like(diagonal),
            self.variances,
        )

    def run_off(self, diagonal: np.ndarray, prices: np.ndarray | None = None) -> np.ndarray:
        """Next year's payments plus the closing reserve, less the opening one, on each path.

        With `prices`, today's discount factors by maturity from 0, all are present values.
        """
        now = self.on_paths()
        prices = np.ones(len(self.latest) + 1) if prices is None else prices
        payments = (diagonal - now.latest[:-1]).sum(axis=0)
        closing = present_value(now.a_year_later(diagonal).future_payments(), prices[1:, None])
        opening = present_value(now.future_payments(), prices[:, None])
        return prices[1] * payments + closing - opening

    def diagonal_variances(self) -> np.ndarray:
        """Of next year's amounts around `expected_diagonal`: process plus estimation error."""
        amounts = np.abs(self.latest[:-1])
        variances = self.variances.reshape(-1, *[1] * (amounts.ndim - 1))
        return variances * amounts * (1 + amounts / self.denominators)

    def draw_diagonal(self, shocks: np.ndarray) -> np.ndarray:
        """Next year's diagonal from standard normal shocks (age, path): lognormal, with Mack's
        moments. Its `run_off` has Merz and Wüthrich's error."""
        now = self.on_paths()
        means = now.expected_diagonal
        squared_cv = now.diagonal_variances() / np.where(means == 0, 1, means**2)
        log_variances = np.log1p(squared_cv)
        return means * np.exp(np.sqrt(log_variances) * shocks - log_variances / 2)


def is_developable(amounts: np.ndarray) -> bool:
    """Whether each factor is a ratio of positive sums, and the first has a variance."""
    before, after = amounts[:, :-1], amounts[:, 1:]
    linked = ~np.isnan(before + after)
    sums = np.where(linked, [before, after], 0).sum(axis=1)
    return bool((sums > 0).all() and (linked & (before > 0))[:, :1].sum() > 1)


def fit_development(amounts: np.ndarray) -> Development:
    """From cumulative amounts (origin, age), with NaN for the future and for a forgotten past.

    Each origin's last amount must be of the valuation date, unless it has reached the last age.
    `is_developable` says whether there are enough amounts.
    """
    before, after = amounts[:, :-1], amounts[:, 1:]
    linked = ~np.isnan(before + after)
    numerators = np.where(linked, after, 0).sum(axis=0)
    denominators = np.where(linked, before, 0).sum(axis=0)
    variances: list[float] = []
    for age, factor in enumerate(numerators / denominators):
        # An origin without an amount yet has no link ratio.
        rows = linked[:, age] & (before[:, age] > 0)
        if rows.sum() > 1:
            weights = before[rows, age]
            variances.append(
                weights @ (after[rows, age] / weights - factor) ** 2 / (rows.sum() - 1)
            )
        else:
            variances.append(extrapolated_variance(variances))
    ages = latest_ages(amounts)
    latest = np.bincount(ages, amounts[np.arange(len(amounts)), ages], amounts.shape[1])
    return Development(latest, numerators, denominators, np.array(variances))


def extrapolated_variance(earlier: list[float]) -> float:
    """Mack's rule for an age with a single link ratio."""
    if len(earlier) < 2:
        return earlier[0] if earlier else np.nan
    older, old = earlier[-2:]
    return min(old, older, old**2 / older) if older else 0.0


def link_residuals(amounts: np.ndarray, development: Development) -> np.ndarray:
    """Mack's standardised residuals (origin, age developed from); NaN where there is none."""
    ages = amounts.shape[1] - 1
    before, after = amounts[:, :-1], amounts[:, 1:]
    variances = development.variances[:ages] * before
    errors = after - development.factors[:ages] * before
    return errors / np.sqrt(np.where(variances > 0, variances, np.nan))


def latest_ages(amounts: np.ndarray) -> np.ndarray:
    """The age of each origin's last amount."""
    return amounts.shape[1] - 1 - np.argmax(~np.isnan(amounts[:, ::-1]), axis=1)


def paid_shares(factors: np.ndarray) -> np.ndarray:
    """The cumulative share of the ultimate loss that is paid at each age (the first axis)."""
    to_ultimate = np.cumprod(factors[::-1], axis=0)[::-1]
    return np.concatenate([1 / to_ultimate, np.ones((1, *factors.shape[1:]))])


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
