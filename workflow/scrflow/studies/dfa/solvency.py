"""The projected company, described to the project's standard formula."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.models.reserving.development import present_value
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
from scrflow.models.standard_formula.risk_margin import reference_undertaking, risk_margin, run_off
from scrflow.models.standard_formula.trace import share
from scrflow.studies.dfa.basis import Basis
from scrflow.studies.dfa.catastrophe_charge import catastrophe_charges
from scrflow.studies.dfa.investments import Portfolio
from scrflow.studies.dfa.settings_parts import ExcessOfLoss
from scrflow.studies.dfa.underwriting import LineAccount

# The standard formula's name for what each asset class holds, government bonds aside.
KINDS = {"bonds": "bond", "equities": "equity_type_1", "property": "property"}


def net_payments(accounts: Sequence[LineAccount]) -> np.ndarray:
    """All lines' expected net payments: (years ahead from 1, path)."""
    expected = [account.book.expected[1] for account in accounts]
    payments = np.zeros(max(of_line.shape for of_line in expected))
    for of_line in expected:
        payments[: len(of_line)] += of_line
    return payments


def _volumes(account: LineAccount, prices: np.ndarray) -> tuple[Volume, Volume]:
    """A line's premium and reserve volumes, gross and net of reinsurance."""
    gross_reserve, net_reserve = (present_value(due, prices) for due in account.book.expected)
    next_gross, next_net = account.next_premiums()
    gross = Volume(account.basis.segment, PremiumParts(next_gross, account.earned), gross_reserve)
    return gross, Volume(
        account.basis.segment,
        PremiumParts(next_net, account.earned - account.ceded),
        net_reserve,
        written_premium=account.written - account.ceded,
        provisions=net_reserve + (1 - account.ceded_share) * account.unearned,
    )


def insurer(
    basis: Basis,
    accounts: Sequence[LineAccount],
    cover: ExcessOfLoss | None,
    prices: np.ndarray,
    earlier_premium: np.ndarray,
) -> Company:
    """The company without its investments, which a dividend changes."""
    plan, calibration = basis.plan, basis.calibration
    gross, net = zip(*(_volumes(account, prices) for account in accounts), strict=True)
    gross_losses, net_losses = catastrophe_charges(
        basis.scenario_losses, accounts, cover, calibration
    )
    gross_reserve = sum(volume.reserve for volume in gross)
    counterparties = [Counterparty("Debtors", "receivable", plan.balance_sheet.receivables)]
    cedes = any(a.ceded.any() or a.ceded_share or a.line.reinsured_share for a in accounts)
    if cedes or (cover and net_losses):
        before, after = (
            assess(Company(volumes, plan.non_proportional_factor, charges=losses), calibration)
            for volumes, losses in ((gross, gross_losses), (net, net_losses))
        )
        recoverables = gross_reserve - sum(volume.reserve for volume in net)
        relief = np.maximum(before.charges["bscr"] - after.charges["bscr"], 0)
        credit = Credit(plan.credit.reinsurer_step)
        counterparties.append(
            Counterparty("Reinsurer", "reinsurance", recoverables, credit, relief)
        )
    if plan.catastrophe_charge is not None:
        net_losses["catastrophe"] = plan.catastrophe_charge
    maturities = range(1, len(prices))
    premium = sum(account.earned for account in accounts)
    unearned = sum(account.unearned for account in accounts)
    return Company(
        volumes=net,
        non_proportional=plan.non_proportional_factor,
        charges=net_losses,
        liabilities=[CashFlow(year, due) for year, due in enumerate(net_payments(accounts), 1)],
        curves={"": Curve(maturities, [prices[m] ** (-1 / m) - 1 for m in maturities])},
        counterparties=counterparties,
        operations=Operations(Business(premium, earlier_premium, gross_reserve + unearned)),
        mcr_floor=plan.mcr_floor,
    )


def cost_of_capital(
    company: Company, accounts: Sequence[LineAccount], prices: np.ndarray, calibration: Calibration
) -> np.ndarray:
    """The formula's risk margin on each path. The SCR runs off with the net claims provisions."""
    figures = calibration.figures.risk_margin
    if figures is None:
        raise ScrflowError(
            f"The calibration {calibration.name} has no risk margin. Choose another, or move "
            "`balance_sheet.risk_margin` into `other_liabilities`."
        )
    next_premium = sum(account.next_premiums()[0] for account in accounts)
    unexpired = np.minimum(share(sum(account.unearned for account in accounts), next_premium), 1)
    # Catastrophes can strike only the contracts that have not expired.
    charges = {name: unexpired * charge for name, charge in company.charges.items()}
    reference = reference_undertaking(replace(company, charges=charges), unexpired)
    payments = net_payments(accounts)
    years = range(len(payments))
    provisions = [np.maximum(present_value(payments[t:], prices[t:] / prices[t]), 0) for t in years]
    scrs = run_off(assess(reference, calibration).charges["scr"], provisions)
    rates = [prices[year + 1] ** (-1 / (year + 1)) - 1 for year in years]
    return risk_margin(scrs, rates, figures) + np.zeros(prices.shape[1])


def capital_charges(
    company: Company, portfolio: Portfolio, calibration: Calibration
) -> dict[str, np.ndarray]:
    """The standard formula's charges on each path, for the company with these investments."""
    holdings = _holdings(portfolio)
    charges = assess(replace(company, holdings=holdings), calibration).charges
    if portfolio.plan.large_exposures is None:
        del charges["concentration"]
    return {name: charge + np.zeros(len(portfolio.total)) for name, charge in charges.items()}


def _holdings(portfolio: Portfolio) -> list[Holding]:
    """The large exposures by name, and the diversified rest of each asset class."""
    plan, values = portfolio.plan, portfolio.values
    holdings = [
        Holding("Bank", "cash", np.maximum(values["cash"], 0), Credit(plan.credit.bank_step))
    ]
    corporate = plan.credit.corporate_share
    rest = {"bonds": corporate, "equities": 1.0, "property": 1.0}
    for name, exposure in sorted((plan.large_exposures or {}).items()):
        for asset in rest:
            if opening := getattr(exposure, asset):
                part = opening / plan.investments[asset]
                rest[asset] = max(rest[asset] - part, 0)
                named = Holding(name, KINDS[asset], part * values[asset], Credit(exposure.step))
                holdings += _by_maturity(named, portfolio) if asset == "bonds" else [named]
    credit = Credit(plan.credit.corporate_step)
    for asset, part in rest.items():
        others = Holding(asset, KINDS[asset], part * values[asset], credit, diversified=True)
        holdings += _by_maturity(others, portfolio) if asset == "bonds" else [others]
    government = Holding("Government", "government_bond", (1 - corporate) * values["bonds"])
    return holdings + _by_maturity(government, portfolio)


def _by_maturity(bonds: Holding, portfolio: Portfolio) -> list[Holding]:
    return [
        replace(bonds, value=part * bonds.value, duration=maturity, flows=[(maturity, 1.0)])
        for maturity, part in portfolio.ladder.items()
    ]
