"""The projected company, described to the project's standard formula."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scrflow.models.standard_formula.assessment import assess
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.company import (
    Business,
    CashFlow,
    Company,
    Counterparty,
    Credit,
    Curve,
    Holding,
    Operations,
    PremiumParts,
    Volume,
)
from scrflow.studies.dfa.investments import Portfolio
from scrflow.studies.dfa.reserving import present_value
from scrflow.studies.dfa.settings import Plan
from scrflow.studies.dfa.underwriting import LineAccount


def net_payments(accounts: Sequence[LineAccount]) -> np.ndarray:
    """Expected, by (years ahead from 1, path)."""
    expected = [account.book.expected[1] for account in accounts]
    payments = np.zeros(max(own.shape for own in expected))
    for own in expected:
        payments[: len(own)] += own
    return payments


def insurer(
    plan: Plan,
    accounts: Sequence[LineAccount],
    prices: np.ndarray,
    earlier_premium: np.ndarray,
    calibration: Calibration,
) -> Company:
    """All but the investments, which a dividend changes."""
    gross, net = [], []
    for own in accounts:
        reserves = [present_value(side, prices) for side in own.book.expected]
        segment, ahead = own.basis.segment, own.next_premiums()
        gross.append(Volume(segment, PremiumParts(ahead[0], own.earned), reserves[0]))
        net.append(
            Volume(
                segment,
                PremiumParts(ahead[1], own.earned - own.ceded),
                reserves[1],
                written_premium=own.written - own.ceded,
                provisions=reserves[1] + (1 - own.ceded_share) * own.unearned,
            )
        )
    gross_reserve, net_reserve = (sum(each.reserve for each in side) for side in (gross, net))
    counterparties = [Counterparty("Debtors", "receivable", plan.balance_sheet.receivables)]
    if any(own.ceded.any() or own.ceded_share or own.line.reinsured_share for own in accounts):
        without, with_cover = (
            assess(Company(side, plan.non_proportional_factor), calibration).charges["bscr"]
            for side in (gross, net)
        )
        credit, relief = Credit(plan.credit.reinsurer_step), np.maximum(without - with_cover, 0)
        counterparties.append(
            Counterparty("Reinsurer", "reinsurance", gross_reserve - net_reserve, credit, relief)
        )
    maturities = range(1, len(prices))
    premium, unearned = (
        sum(getattr(own, key) for own in accounts) for key in ("earned", "unearned")
    )
    return Company(
        volumes=net,
        non_proportional=plan.non_proportional_factor,
        charges={} if plan.catastrophe_charge is None else {"catastrophe": plan.catastrophe_charge},
        liabilities=[CashFlow(year, due) for year, due in enumerate(net_payments(accounts), 1)],
        curves={"": Curve(maturities, [prices[m] ** (-1 / m) - 1 for m in maturities])},
        counterparties=counterparties,
        operations=Operations(Business(premium, earlier_premium, gross_reserve + unearned)),
        mcr_floor=plan.mcr_floor,
    )


def capital_charges(
    company: Company, portfolio: Portfolio, calibration: Calibration
) -> dict[str, np.ndarray]:
    credit, values = portfolio.plan.credit, portfolio.values
    holdings = [
        Holding("Equities", "equity_type_1", values["equities"], diversified=True),
        Holding("Property", "property", values["property"], diversified=True),
        Holding("Bank", "cash", np.maximum(values["cash"], 0), Credit(credit.bank_step)),
    ]
    kinds = {"government_bond": 1 - credit.corporate_share, "bond": credit.corporate_share}
    holdings += [
        Holding(
            "Bonds",
            kind,
            part * share * values["bonds"],
            Credit(credit.corporate_step),
            duration=maturity,
            flows=[(maturity, 1.0)],
            diversified=True,
        )
        for kind, part in kinds.items()
        for maturity, share in portfolio.ladder.items()
    ]
    charges = assess(replace(company, holdings=holdings), calibration).charges
    return {name: charge + np.zeros(len(values["cash"])) for name, charge in charges.items()}
