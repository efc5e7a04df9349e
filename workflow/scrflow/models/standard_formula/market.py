"""Market risk: its sub-modules and their aggregation, Articles 164-188."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scrflow.models.standard_formula.company import (
    REINSURANCE_KINDS,
    Company,
    Counterparty,
    Holding,
)
from scrflow.models.standard_formula.concentration import concentration_risk
from scrflow.models.standard_formula.correlation import two_risks
from scrflow.models.standard_formula.figures import MarketFigures
from scrflow.models.standard_formula.interest import interest_losses, spot_rate
from scrflow.models.standard_formula.spread import spread_risk
from scrflow.models.standard_formula.trace import Amount, Untraced, total

ARTICLES = {
    "interest": 165,
    "equity": 168,
    "property": 174,
    "spread": 176,
    "concentration": 183,
    "currency": 188,
}
# Up to this many assets in one currency enter the trace as their sum, which is easily checked.
FEW_ASSETS = 10


@dataclass(frozen=True)
class MarketRisk:
    """`rates_up` says whether the interest charge is that of a rise, which decides the matrix."""

    parts: dict[str, Amount]
    rates_up: Amount
    charge: Amount


def symmetric_adjustment(current: Amount, average: Amount, figures: MarketFigures) -> Amount:
    """Art. 172, from the equity index and its mean over 36 months; before the corridor."""
    return ((current - average) / average - figures.adjustment_threshold) / 2


def equity_shocks(adjustment: Amount, figures: MarketFigures) -> dict[str, Amount]:
    corridor = figures.adjustment_corridor
    bounded = np.minimum(np.maximum(adjustment, -corridor), corridor)
    return {kind: each.shock + each.adjustment * bounded for kind, each in figures.equity.items()}


def equity_risk(
    holdings: Sequence[Holding], adjustment: Amount, figures: MarketFigures, trace: Untraced
) -> Amount:
    """Art. 168 and 169."""
    shocks = equity_shocks(trace("symmetric adjustment", adjustment), figures)
    losses: dict[int, list[Amount]] = {1: [], 2: []}
    for kind, equity in figures.equity.items():
        if values := [holding.value for holding in holdings if holding.kind == kind]:
            shock = trace(f"{kind}: shock", shocks[kind], "Art. 169")
            losses[equity.type].append(shock * total(values))
    type_1 = trace("equity: type 1", total(losses[1]), "Art. 169")
    type_2 = trace("equity: type 2", total(losses[2]), "Art. 169")
    return two_risks(type_1, type_2, figures.equity_correlation)


def currency_risk(company: Company, figures: MarketFigures, trace: Untraced) -> Amount:
    """Art. 188: the worse direction for each foreign currency, with no offset between them.

    The liabilities are net of reinsurance, so they hold the recoverables already.
    """
    assets: list[Holding | Counterparty] = [
        *(company.holdings or ()),
        *(each for each in company.counterparties or () if each.kind not in REINSURANCE_KINDS),
    ]
    counts = Counter(asset.currency for asset in assets)
    positions: dict[str, list[Amount]] = defaultdict(list)
    for asset in assets:
        value = asset.value
        if asset.currency and counts[asset.currency] > FEW_ASSETS:
            value = trace(f"{asset.name}, {asset.kind}: position in {asset.currency}", value)
        positions[asset.currency].append(value)
    for flow in company.liabilities:
        if flow.currency:
            rate = spot_rate(company.curves[flow.currency], flow.years)
            worth = flow.amount / (1 + rate) ** flow.years
            worth = trace(f"{flow.currency}, year {flow.years:g}: liability's value", worth)
            positions[flow.currency].append(-1 * worth)
    net_positions = [
        trace(f"{currency}: net position", total(amounts), "Art. 188")
        for currency, amounts in sorted(positions.items())
        if currency
    ]
    return total(figures.currency_shock * np.abs(position) for position in net_positions)


def aggregate_market(
    parts: Mapping[str, Amount], rates_up: Amount, figures: MarketFigures
) -> Amount:
    """Art. 164."""
    if_up = figures.correlation_up.aggregate(parts)
    return np.where(rates_up, if_up, figures.correlation_down.aggregate(parts))


def market_risk(
    company: Company,
    exposed: Sequence[Holding],
    figures: MarketFigures,
    trace: Untraced,
    given: Mapping[str, Amount],
) -> MarketRisk:
    """`exposed` are the holdings that the default module leaves. A `given` charge is kept."""
    holdings = [replace(h, value=trace(f"{h.name}, {h.kind}: value", h.value)) for h in exposed]
    parts: dict[str, Amount] = {}
    rates_up: Amount = company.rates_up
    if company.curves and "interest" not in given:
        up, down = interest_losses(company, figures.interest, trace)
        parts["interest"], rates_up = np.maximum(up, down), np.greater(up, down)
    properties = [holding.value for holding in holdings if holding.kind == "property"]
    parts |= {
        "equity": equity_risk(holdings, company.symmetric_adjustment, figures, trace),
        "property": figures.property_shock * total(properties),
        "spread": spread_risk(holdings, figures, trace),
        "concentration": concentration_risk(holdings, figures.concentration, trace),
        "currency": currency_risk(company, figures, trace),
    }
    parts = {
        risk: given[risk] if risk in given else trace(risk, parts[risk], f"Art. {article}")
        for risk, article in ARTICLES.items()
        if risk in given or risk in parts
    }
    charge = trace("market", aggregate_market(parts, rates_up, figures), "Art. 164")
    return MarketRisk(parts, rates_up, charge)
