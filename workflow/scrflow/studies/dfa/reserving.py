"""A line's claims as they are paid, and as an actuary who sees only the payments reserves them."""

import numpy as np

from scrflow.models.reserving.chain_ladder import ChainLadder, shares_of_outstanding
from scrflow.models.reserving.development import Development, expected_payments, paid_shares


class ClaimsBook:
    """A line's accident years on each path: what is paid, outstanding and reserved.

    `triangle` has the gross payments. `outstanding`, (age of the accident year, path), is the
    truth, which the reserves never see. `expected` holds the payments that the reserves foresee,
    (gross or net, years ahead from 1, path). Catastrophes are known at once, so they stay out of
    the triangle and are paid by the opening pattern.
    """

    def __init__(
        self,
        history: ChainLadder,
        reserve_scale: float,
        weight_scale: float,
        retained: float,
        cost_ratio: np.ndarray,
    ) -> None:
        """The scales bring the history's open claims and its factors' weights into the line's
        money. `cost_ratio` is what the open claims will really cost, over their estimate; it
        is 0 if their payments come to `advance` from outside."""
        ones = np.ones(len(cost_ratio))
        self.triangle = Development(
            latest=np.outer(history.latest, reserve_scale * ones),
            numerators=np.outer(history.numerators, weight_scale * ones),
            denominators=np.outer(history.denominators, weight_scale * ones),
            variances=np.zeros(len(history.numerators)),  # the reserves need none
        )
        self.pattern = paid_shares(history.factors)
        self.outstanding = self.triangle.latest * (1 / self.pattern[:, None] - 1) * cost_ratio
        self.retained = np.full(len(self.pattern), retained)
        self.catastrophes = np.zeros((2, len(self.pattern) - 1, len(ones)))
        self._reserve()

    def advance(
        self,
        losses: np.ndarray,
        catastrophes: np.ndarray,
        retained: float,
        excess_inflation: np.ndarray,
        noise: float,
        stream: np.random.Generator,
        past_payments: np.ndarray | float = 0.0,
    ) -> np.ndarray:
        """Add an accident year, pay a year, and reserve anew.

        `catastrophes` and the payments that are returned are (gross or net, path). `retained` is
        the share of the new `losses` that is not reinsured. `past_payments` are those of
        `PastYears`.
        """
        outstanding = np.vstack([losses, (1 + excess_inflation) * self.outstanding[:-1]])
        payments = outstanding * self._draw_shares(noise, len(losses), stream)
        self.outstanding = outstanding - payments
        payments[1:] += past_payments
        diagonal = self.triangle.latest[:-1] + payments[1:]
        self.triangle = self.triangle.a_year_later(diagonal, payments[0])
        self.retained = np.r_[retained, self.retained[:-1]]
        due = catastrophes[:, None] * np.diff(self.pattern, prepend=0)[:, None]
        due[:, :-1] += self.catastrophes
        self.catastrophes = due[:, 1:]
        first_share = self._reserve()[0]
        # The new accident year's net cost, as it is estimated now.
        self.current_year = retained * payments[0] / first_share + catastrophes[1]
        return np.array([payments.sum(axis=0), self.retained @ payments]) + due[:, 0]

    def _draw_shares(self, noise: float, paths: int, stream: np.random.Generator) -> np.ndarray:
        """Beta shares of what is outstanding; the last is 1, so that all is paid in the end."""
        means = shares_of_outstanding(self.pattern)
        shares = np.repeat(means[:, None], paths, axis=1)
        if noise:
            size = 1 / noise - 1
            for age in np.flatnonzero((means > 0) & (means < 1)):
                shares[age] = stream.beta(size * means[age], size * (1 - means[age]), paths)
        return shares

    def _reserve(self) -> np.ndarray:
        """Run the chain ladder on each path's payments. Returns its paid shares (age, path)."""
        paid, shares = self.triangle.latest, paid_shares(self.triangle.factors)
        gross = expected_payments(paid, shares, np.ones(len(shares)))
        net = expected_payments(paid, shares, self.retained)
        self.expected = self.catastrophes + np.array([gross, net])
        return shares
