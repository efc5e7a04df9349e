"""A line's claims as they are paid, and as an actuary who sees only the payments reserves them."""

import numpy as np

from scrflow.models.reserving.chain_ladder import paid_shares, shares_of_the_rest
from scrflow.studies.dfa.model import ClaimsHistory


def expected_payments(paid: np.ndarray, shares: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The chain ladder's payments (years ahead from 1, path), each age counted by its weight."""
    ultimates, steps = weights[:, None] * paid / shares, np.diff(shares, axis=0)
    ahead = [(ultimates[: len(steps) - lag] * steps[lag:]).sum(axis=0) for lag in range(len(steps))]
    return np.reshape(ahead, (len(steps), paid.shape[1]))


def present_value(payments: np.ndarray, prices: np.ndarray) -> np.ndarray:
    return (payments * prices[1 : len(payments) + 1]).sum(axis=0)


def opening_payments(history: ClaimsHistory) -> np.ndarray:
    shares = paid_shares(np.divide(history.numerators, history.denominators))
    return expected_payments(np.c_[history.latest], shares[:, None], np.ones(len(shares)))


class ClaimsBook:
    """Arrays are (age of the accident year, path); those of amounts start with (gross, net).

    `outstanding` is the truth, which the reserves never see. Catastrophes are known at once, so
    they stay out of the triangle and are paid by the opening pattern.
    """

    def __init__(
        self,
        history: ClaimsHistory,
        scales: tuple[float, float],
        retained: float,
        surprise: np.ndarray,
    ) -> None:
        """`scales` bring the open claims and the factors' weights into the line's money.
        `surprise` is what the open claims will cost, over their estimate."""
        ones = np.ones(len(surprise))
        self.numerators = np.outer(history.numerators, scales[1] * ones)
        self.denominators = np.outer(history.denominators, scales[1] * ones)
        self.pattern = paid_shares(np.divide(history.numerators, history.denominators))
        self.paid = np.outer(history.latest, scales[0] * ones)
        self.outstanding = self.paid * (1 / self.pattern[:, None] - 1) * surprise
        self.retained = np.full(len(self.pattern), retained)
        self.catastrophes = np.zeros((2, len(self.pattern) - 1, len(ones)))
        self.ultimate = self.outstanding.sum(axis=0)
        self._reserve()

    def advance(
        self,
        losses: np.ndarray,
        catastrophes: np.ndarray,
        retained: float,
        excess_inflation: np.ndarray,
        noise: float,
        stream: np.random.Generator,
    ) -> np.ndarray:
        """Add an accident year, pay a year, and reserve anew. Returns the gross and net
        payments."""
        self.ultimate = self.ultimate + excess_inflation * self.outstanding.sum(axis=0)
        self.ultimate += losses + catastrophes[0]
        outstanding = np.vstack([losses, (1 + excess_inflation) * self.outstanding[:-1]])
        payments = outstanding * self._shares(noise, len(losses), stream)
        before = np.vstack([0 * losses, self.paid[:-1]])
        self.outstanding, self.paid = outstanding - payments, before + payments
        self.numerators += self.paid[1:]
        self.denominators += before[1:]
        self.retained = np.r_[retained, self.retained[:-1]]
        due = catastrophes[:, None] * np.diff(self.pattern, prepend=0)[:, None]
        due[:, :-1] += self.catastrophes
        self.catastrophes = due[:, 1:]
        first_share = self._reserve()[0]
        self.current_year = retained * self.paid[0] / first_share + catastrophes[1]
        return np.array([payments.sum(axis=0), self.retained @ payments]) + due[:, 0]

    def _shares(self, noise: float, paths: int, stream: np.random.Generator) -> np.ndarray:
        """Beta shares of what is outstanding; the last is 1, so that all is paid in the end."""
        means = shares_of_the_rest(self.pattern)
        shares, size = np.repeat(means[:, None], paths, axis=1), 1 / noise - 1 if noise else 0
        for age in np.flatnonzero((means > 0) & (means < 1) & (noise > 0)):
            shares[age] = stream.beta(size * means[age], size * (1 - means[age]), paths)
        return shares

    def _reserve(self) -> np.ndarray:
        shares = paid_shares(self.numerators / self.denominators)
        sides = (np.ones(len(shares)), self.retained)
        self.expected = self.catastrophes + [expected_payments(self.paid, shares, w) for w in sides]
        return shares
