"""The investments: their income, revaluation and rebalancing."""

import numpy as np

from scrflow.studies.dfa.economy import EconomicYear
from scrflow.studies.dfa.settings import Plan
from scrflow.studies.dfa.settings_parts import Strategy

RISKY = ("equities", "property")


class Portfolio:
    """`values` has the market value of each kind. Bonds pay no coupon, and are rolled into the
    strategy's maturities each year."""

    def __init__(self, plan: Plan, strategy: Strategy, paths: int) -> None:
        self.plan, opening = plan, plan.investments
        self.values = {kind: np.full(paths, float(value)) for kind, value in opening.items()}
        mix = {str(kind): share for kind, share in (strategy.mix or opening).items()}
        self.mix = {kind: mix.get(kind, 0) / sum(mix.values()) for kind in opening}
        ladder = {m: v for m, v in (strategy.maturities or plan.balance_sheet.bonds).items() if v}
        self.ladder = {maturity: v / sum(ladder.values()) for maturity, v in ladder.items()}

    @property
    def total(self) -> np.ndarray:
        return np.sum(list(self.values.values()), axis=0)

    @property
    def bond_duration(self) -> float:
        return sum(maturity * share for maturity, share in self.ladder.items())

    def earn(
        self, year: EconomicYear, before: np.ndarray, after: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """From the bond prices at the year's ends: the income, paid into cash, and the gains."""
        credit, values = self.plan.credit, self.values
        incomes = {kind: getattr(self.plan.economy, kind).income for kind in RISKY}
        gains = {kind: np.maximum(year.returns[kind] - incomes[kind], -1) for kind in RISKY}
        accrual = sum(share * (before[m] ** (-1 / m) - 1) for m, share in self.ladder.items())
        returned = sum(share * (after[m - 1] / before[m] - 1) for m, share in self.ladder.items())
        gains["bonds"] = returned - accrual
        incomes["bonds"] = accrual + credit.corporate_share * credit.corporate_spread
        incomes["cash"] = year.cash_return + credit.overdraft_spread * (values["cash"] < 0)
        income = np.sum([values[kind] * rate for kind, rate in incomes.items()], axis=0)
        gained = {kind: values[kind] * rate for kind, rate in gains.items()}
        self.values = values | {kind: values[kind] + gain for kind, gain in gained.items()}
        self.receive(income)
        return income, np.sum(list(gained.values()), axis=0)

    def receive(self, amount: np.ndarray) -> None:
        self.values["cash"] = self.values["cash"] + amount

    def rebalance(self) -> np.ndarray:
        """Returns the net purchases. With nothing left to sell, cash stays negative."""
        investable, purchases = np.maximum(self.total, 0), np.zeros(len(self.values["cash"]))
        for kind in ("bonds", *RISKY):
            wanted = self.mix[kind] * investable
            purchases += wanted - self.values[kind]
            self.values[kind] = wanted
        self.receive(-purchases)
        return purchases
