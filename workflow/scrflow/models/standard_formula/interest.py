"""Interest rate risk: Articles 165-167."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from functools import cache

import numpy as np

from scrflow.models.standard_formula.company import Company, Curve
from scrflow.models.standard_formula.figures import InterestFigures
from scrflow.models.standard_formula.trace import Amount, Untraced, has_paths, total

# Net payments to the company, by years from now.
Flows = Mapping[float, Amount]
# Bonds with coupons can pay on a million dates. Past this many, a date gets no steps of its own.
MAX_TRACED_DATES = 2000


def spot_rate(curve: Curve, years: float) -> Amount:
    """Linear between the curve's points, and flat beyond them."""
    upper = min(bisect_left(curve.maturities, years), len(curve.maturities) - 1)
    if upper == 0 or years >= curve.maturities[upper]:
        return curve.rates[upper]
    start, end = curve.maturities[upper - 1], curve.maturities[upper]
    weight = (years - start) / (end - start)
    return (1 - weight) * curve.rates[upper - 1] + weight * curve.rates[upper]


def _shock(years: Amount, shocks: list[float] | None, figures: InterestFigures) -> Amount:
    return np.interp(years, figures.maturities, shocks) if shocks else 0.0


def rate_up(rate: Amount, years: Amount, figures: InterestFigures) -> Amount:
    """Art. 166."""
    rise = rate * _shock(years, figures.up, figures) + _shock(years, figures.up_shift, figures)
    return rate + (rise if figures.least_rise is None else np.maximum(rise, figures.least_rise))


def rate_down(rate: Amount, years: Amount, figures: InterestFigures) -> Amount:
    """Art. 167. Until 2027 a negative rate does not move; from then there is a floor."""
    factor = 1 - _shock(years, figures.down, figures)
    if figures.floor is None:
        return np.minimum(rate * factor, rate)
    floor = np.interp(years, figures.floor.at, figures.floor.values)
    return np.maximum(rate * factor - _shock(years, figures.down_shift, figures), floor)


def net_flows(company: Company) -> Mapping[str, Flows]:
    """By currency. A bond's payments are scaled to be worth its market value at risk-free rates."""
    flows: dict[str, dict[float, Amount]] = defaultdict(lambda: defaultdict(float))

    @cache
    def discount(currency: str, years: float) -> Amount:
        return (1 + spot_rate(company.curves[currency], years)) ** -years

    for holding in company.holdings or ():
        if not holding.flows:
            continue
        currency, by_date = holding.currency, flows[holding.currency]
        worth = total(amount * discount(currency, years) for years, amount in holding.flows)
        for years, amount in holding.flows:
            by_date[years] = by_date[years] + amount * holding.value / worth
    for flow in company.liabilities:
        flows[flow.currency][flow.years] = flows[flow.currency][flow.years] - flow.amount
    return flows


def _present_values(
    label: str, flows: Flows, curve: Curve, figures: InterestFigures, trace: Untraced
) -> dict[str, Amount]:
    """Of one currency's payments, on the curve as it is, shocked up and shocked down."""
    terms: dict[str, list[Amount]] = {"base": [], "up": [], "down": []}
    for years, flow in sorted(flows.items()):
        place = f"{label}, year {years:g}"
        amount = trace(f"{place}: net cash flow", flow)
        base = trace(f"{place}: rate", spot_rate(curve, years))
        up = trace(f"{place}: rate up", rate_up(base, years, figures), "Art. 166")
        down = trace(f"{place}: rate down", rate_down(base, years, figures), "Art. 167")
        for scenario, rate in {"base": base, "up": up, "down": down}.items():
            terms[scenario].append(amount / (1 + rate) ** years)
    return {scenario: total(values) for scenario, values in terms.items()}


def _present_values_in_bulk(
    label: str, flows: Flows, curve: Curve, figures: InterestFigures, trace: Untraced
) -> dict[str, Amount]:
    """The same for all dates at once. The trace has each date's term in numbers."""
    dates = sorted(flows)
    years, amounts = np.array(dates), np.array([flows[date] for date in dates])
    base = np.interp(years, curve.maturities, np.array(curve.rates))
    up, down = rate_up(base, years, figures), rate_down(base, years, figures)
    values = {}
    for scenario, rates in {"base": base, "up": up, "down": down}.items():
        numbers = zip(amounts.tolist(), np.ravel(rates).tolist(), dates, strict=True)
        formulas = (
            f"{flow:.15g} / (1 + {rate:.15g}) ^ {date:.15g}" for flow, rate, date in numbers
        )
        terms = amounts / (1 + rates) ** years
        item = f"{label}: value, {scenario}"
        values[scenario] = trace.long_sum(item, terms, formulas, "Art. 165-167")
    return values


def interest_losses(
    company: Company, figures: InterestFigures, trace: Untraced
) -> tuple[Amount, Amount]:
    """The losses if rates rise and if they fall. A gain in one currency offsets no other."""
    losses_up, losses_down = [], []
    by_currency = net_flows(company)
    many_dates = sum(map(len, by_currency.values())) > MAX_TRACED_DATES
    for currency, flows in sorted(by_currency.items()):
        label, curve = f"interest {currency}".strip(), company.curves[currency]
        if many_dates and not has_paths([*flows.values(), *curve.rates]):
            values = _present_values_in_bulk(label, flows, curve, figures, trace)
        else:
            values = _present_values(label, flows, curve, figures, trace)
        for scenario, value in values.items():
            values[scenario] = trace(f"{label}: value, {scenario}", value, "Art. 165")
        losses_up.append(np.maximum(values["base"] - values["up"], 0.0))
        losses_down.append(np.maximum(values["base"] - values["down"], 0.0))
    loss_up = trace("interest: loss up", total(losses_up), "Art. 165")
    return loss_up, trace("interest: loss down", total(losses_down), "Art. 165")
