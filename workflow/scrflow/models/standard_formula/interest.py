"""Interest rate risk: Articles 165-167."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from scrflow.models.standard_formula.company import Company, Curve
from scrflow.models.standard_formula.figures import InterestFigures
from scrflow.models.standard_formula.trace import Amount, Untraced, total

# Net payments to the company, by currency and then by years from now.
Flows = Mapping[str, Mapping[float, Amount]]


def spot_rate(curve: Curve, years: float) -> Amount:
    """Linear between the curve's points, and flat beyond them."""
    upper = min(bisect_left(curve.maturities, years), len(curve.maturities) - 1)
    if upper == 0 or years >= curve.maturities[upper]:
        return curve.rates[upper]
    weight = (years - curve.maturities[upper - 1]) / (
        curve.maturities[upper] - curve.maturities[upper - 1]
    )
    return (1 - weight) * curve.rates[upper - 1] + weight * curve.rates[upper]


def _at(years: float, shocks: list[float] | None, figures: InterestFigures) -> float:
    return float(np.interp(years, figures.maturities, shocks)) if shocks else 0.0


def rate_up(rate: Amount, years: float, figures: InterestFigures) -> Amount:
    """Art. 166."""
    rise = rate * _at(years, figures.up, figures) + _at(years, figures.up_shift, figures)
    return rate + (rise if figures.least_rise is None else np.maximum(rise, figures.least_rise))


def rate_down(rate: Amount, years: float, figures: InterestFigures) -> Amount:
    """Art. 167. Until 2027 a negative rate does not move; from then there is a floor."""
    factor = 1 - _at(years, figures.down, figures)
    if figures.floor is None:
        return np.minimum(rate * factor, rate)
    return np.maximum(rate * factor - _at(years, figures.down_shift, figures), figures.floor(years))


def net_flows(company: Company) -> Flows:
    """A bond's payments are scaled so that, at risk-free rates, they are worth its market value."""
    flows: dict[str, dict[float, Amount]] = defaultdict(lambda: defaultdict(float))
    discounts: dict[tuple[str, float], Amount] = {}
    for holding in company.holdings or ():
        for years, _ in holding.flows:
            if (holding.currency, years) not in discounts:
                rate = spot_rate(company.curves[holding.currency], years)
                discounts[holding.currency, years] = (1 + rate) ** -years
        worth = total(
            amount * discounts[holding.currency, years] for years, amount in holding.flows
        )
        for years, amount in holding.flows:
            own = flows[holding.currency]
            own[years] = own[years] + amount * holding.value / worth
    for flow in company.liabilities:
        flows[flow.currency][flow.years] = flows[flow.currency][flow.years] - flow.amount
    return flows


def interest_losses(
    company: Company, figures: InterestFigures, trace: Untraced
) -> tuple[Amount, Amount]:
    """The losses if rates rise and if they fall. A gain in one currency offsets no other."""
    losses: dict[str, list[Amount]] = {"up": [], "down": []}
    for currency, flows in sorted(net_flows(company).items()):
        label = f"interest {currency}".strip()
        values: dict[str, list[Amount]] = {"base": [], "up": [], "down": []}
        for years, flow in sorted(flows.items()):
            place = f"{label}, year {years:g}"
            amount = trace(f"{place}: net cash flow", flow)
            rate = trace(f"{place}: rate", spot_rate(company.curves[currency], years))
            rates = {
                "base": rate,
                "up": trace(f"{place}: rate up", rate_up(rate, years, figures), "Art. 166"),
                "down": trace(f"{place}: rate down", rate_down(rate, years, figures), "Art. 167"),
            }
            for scenario, own in rates.items():
                values[scenario].append(amount / (1 + own) ** years)
        worth = {
            s: trace(f"{label}: value, {s}", total(own), "Art. 165") for s, own in values.items()
        }
        for direction, own_losses in losses.items():
            own_losses.append(np.maximum(worth["base"] - worth[direction], 0.0))
    up, down = (trace(f"interest: loss {d}", total(own), "Art. 165") for d, own in losses.items())
    return up, down
