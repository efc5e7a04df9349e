"""The investments: their income, revaluation and rebalancing."""

import numpy as np

from scrflow.studies.dfa.economy import EconomicYear
from scrflow.studies.dfa.settings import Plan
from scrflow.studies.dfa.settings_parts import Strategy


class Portfolio:
    """The investments on each path.

    `values` has the market value of each asset class, and `mix` its weight. Bonds pay no coupon,
    and are rolled into the weights by maturity of `ladder` each year. `deferred[k]` is how far the
    bonds' market value will exceed their amortised cost in k years, if their yields stay.
    """

    def __init__(self, plan: Plan, strategy: Strategy, paths: int) -> None:
        self.plan, opening = plan, plan.investments
        self.values = {kind: np.full(paths, float(value)) for kind, value in opening.items()}
        mix = {str(kind): share for kind, share in (strategy.mix or opening).items()}
        self.mix = {kind: mix.get(kind, 0) / sum(mix.values()) for kind in opening}
        bonds = strategy.maturities or plan.balance_sheet.bonds
        self.ladder = {term: held / sum(bonds.values()) for term, held in bonds.items() if held}
        self.deferred = np.zeros((max(self.ladder, default=1), paths))
        self.bond_gains = np.zeros(paths)  # the last year's

    @property
    def total(self) -> np.ndarray:
        return np.sum(list(self.values.values()), axis=0)

    @property
    def bond_duration(self) -> float:
        return sum(maturity * share for maturity, share in self.ladder.items())

    def earn(
        self, year: EconomicYear, before: np.ndarray, after: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Earn a year's income, which is paid into cash, and its unrealised gains; return both.

        `before` and `after` are the bond prices at the year's start and end.
        """
        credit, values = self.plan.credit, self.values
        risky = self.plan.economy.risky_assets()
        yields: dict[str, np.ndarray | float] = {kind: risky[kind].income for kind in risky}
        gains = {kind: np.maximum(year.returns[kind] - yields[kind], -1) for kind in risky}
        accrual = sum(share * (before[m] ** (-1 / m) - 1) for m, share in self.ladder.items())
        returned = sum(share * (after[m - 1] / before[m] - 1) for m, share in self.ladder.items())
        gains["bonds"] = returned - accrual
        yields["bonds"] = accrual + credit.corporate_share * credit.corporate_spread
        yields["cash"] = year.cash_return + np.where(values["cash"] < 0, credit.overdraft_spread, 0)
        income = np.sum([values[kind] * rate for kind, rate in yields.items()], axis=0)
        gained = {kind: values[kind] * rate for kind, rate in gains.items()}
        self.bond_gains = gained["bonds"]
        self._defer_gains(before, after)
        self.values = values | {kind: values[kind] + gain for kind, gain in gained.items()}
        self.receive(income)
        return income, np.sum(list(gained.values()), axis=0)

    def _defer_gains(self, before: np.ndarray, after: np.ndarray) -> None:
        """At amortised cost a bond keeps its old yield, so a gain emerges as it nears maturity."""
        self.deferred = np.vstack([self.deferred[1:], np.zeros_like(self.bond_gains)])
        for term, share in self.ladder.items():
            if term > 1:
                face = share * self.values["bonds"] / before[term]
                years_left = np.arange(term - 1, 0, -1)[:, None]
                at_market = after[term - 1] ** (years_left / (term - 1))
                at_cost = before[term] ** (years_left / term)
                self.deferred[: term - 1] += face * (at_market - at_cost)

    def receive(self, amount: np.ndarray) -> None:
        self.values["cash"] = self.values["cash"] + amount

    def rebalance(self) -> np.ndarray:
        """Trade back to the mix, and return the net purchases.

        With nothing left to sell, cash stays negative. A net sale of bonds realises its share of
        their deferred gains.
        """
        investable, purchases = np.maximum(self.total, 0), np.zeros(len(self.values["cash"]))
        held = self.values["bonds"]
        kept = np.minimum(self.mix["bonds"] * investable, held)
        self.deferred *= np.divide(kept, held, out=np.zeros_like(held), where=held > 0)
        for kind in ("bonds", "equities", "property"):
            wanted = self.mix[kind] * investable
            purchases += wanted - self.values[kind]
            self.values[kind] = wanted
        self.receive(-purchases)
        return purchases
