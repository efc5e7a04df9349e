"""The risk margin: Articles 37-39 and 58."""

from collections.abc import Sequence
from dataclasses import replace

from scrflow.models.standard_formula.charges import descendants
from scrflow.models.standard_formula.company import Company, PremiumParts
from scrflow.models.standard_formula.figures import RiskMarginFigures
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Untraced, share, total

# What a company that takes the obligations over would not bear, or get no relief for.
LEFT_BEHIND = {
    *("market", *descendants("market"), "adjustment", *descendants("adjustment")),
    *("intangibles", "add_on"),
}


def risk_margin(
    scrs: Sequence[Amount],
    rates: Sequence[Amount],
    figures: RiskMarginFigures,
    trace: Untraced = UNTRACED,
) -> Amount:
    """Art. 37. `scrs` are SCR(0), SCR(1), … and `rates` the spot rates for 1, 2, … years."""
    costs = [
        max(figures.decay**year, figures.least_weight) * scr / (1 + rate) ** (year + 1)
        for year, (scr, rate) in enumerate(zip(scrs, rates, strict=True))
    ]
    return trace("risk_margin", figures.cost_of_capital * total(costs), "Art. 37, 39")


def run_off(scr: Amount, best_estimates: Sequence[Amount]) -> list[Amount]:
    """Art. 58: SCR(t) in proportion to the net best estimate at t = 0, 1, …; none is negative."""
    return [scr * share(estimate, best_estimates[0]) for estimate in best_estimates]


def reference_undertaking(company: Company, unexpired_share: Amount = 1.0) -> Company:
    """Art. 38: an empty company that takes the obligations over with their reinsurance.

    It has no market risk, bank or tax relief, and writes nothing new. `unexpired_share` of next
    year's premium is that of contracts already written.
    """
    volumes = [
        replace(
            each,
            premium=PremiumParts(
                unexpired_share * each.premium.next_year,
                future_existing=each.premium.future_existing,
            ),
        )
        for each in company.volumes
    ]
    charges = {name: each for name, each in company.charges.items() if name not in LEFT_BEHIND}
    counterparties = [
        each
        for each in company.counterparties or ()
        if each.kind not in ("cash", "mortgage", "other_type_1")
    ]
    return replace(
        company,
        volumes=volumes,
        charges=charges,
        holdings=None,
        counterparties=counterparties or None,
        intangibles=None,
        adjustment=None,
        deferred_taxes=None,
    )
