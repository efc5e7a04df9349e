"""The whole standard formula, from a company to its SCR and MCR."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from scrflow.models.standard_formula.aggregation import aggregate
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.catastrophe.reinsurance import NetLoss
from scrflow.models.standard_formula.catastrophe.scenarios import net_of_treaties, scenario_charges
from scrflow.models.standard_formula.charges import (
    ARTICLES,
    CATASTROPHE_CHARGES,
    PARTS,
    SHORT_NAMES,
    settled_by,
)
from scrflow.models.standard_formula.company import Company, Counterparty, Holding
from scrflow.models.standard_formula.default import default_risks, with_mitigation
from scrflow.models.standard_formula.figures import RegulatoryFigures
from scrflow.models.standard_formula.lapse import lapse_risk
from scrflow.models.standard_formula.market import market_risk
from scrflow.models.standard_formula.minimum_capital import (
    has_mcr_inputs,
    linear_mcr,
    minimum_capital,
)
from scrflow.models.standard_formula.operational import operational_risk
from scrflow.models.standard_formula.premium_reserve import (
    SegmentRisk,
    module_of,
    premium_reserve_charges,
    segment_risks,
)
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Relabelled, Untraced, total

# In both, a charge comes after its parts.
CATASTROPHE_TOTALS = ("natural", "man_made", "non_life_catastrophe", "health_catastrophe")
UNDERWRITING_MODULES = ("non_life", "health")


@dataclass(frozen=True)
class Assessment:
    """A charge that is absent from `charges` was not assessed. Those in `given` were inputs.

    `gross` has the catastrophe charges before reinsurance, and `losses` their finest parts.
    `mitigation` is the risk-mitigating effect of each reinsurer's catastrophe treaties.
    """

    charges: dict[str, Amount]
    segments: dict[str, SegmentRisk]
    rates_up: Amount = False
    given: frozenset[str] = frozenset()
    gross: dict[str, Amount] = field(default_factory=dict)
    losses: Sequence[NetLoss] = ()
    mitigation: dict[str, Amount] = field(default_factory=dict)


def assess(company: Company, calibration: Calibration, trace: Untraced = UNTRACED) -> Assessment:
    figures = calibration.figures
    # A calibration of premium and reserve risk alone has no place for other charges.
    stated = company.charges if figures.underwriting else {}
    if figures.operational and company.adjustment is not None:
        stated = {**stated, "adjustment": company.adjustment}
    given = {SHORT_NAMES.get(name, name): charge for name, charge in stated.items()}
    given = {name: trace(name, charge) for name, charge in given.items()}
    settled = settled_by(given)
    underwriting = _underwriting(company, given, calibration, trace)
    charges = underwriting.charges

    rates_up: Amount = company.rates_up
    exposed, counterparties = _split_holdings(company, figures)
    if company.holdings is not None and figures.market and "market" not in settled:
        market = market_risk(company, exposed, figures.market, trace, given)
        charges |= market.parts | {"market": market.charge}
        rates_up = market.rates_up
    else:
        _add_totals(charges, ["market"], figures, trace, rates_up)
    has_counterparties = counterparties or company.counterparties is not None
    if has_counterparties and figures.default and "default" not in settled:
        counterparties = with_mitigation(counterparties, underwriting.mitigation)
        property_shock = figures.market.property_shock if figures.market else 0.0
        risks = default_risks(counterparties, figures.default, trace, property_shock)
        for name, risk, article in zip(PARTS["default"], risks, (200, 202), strict=True):
            if name not in given:
                charges[name] = trace(name, risk, f"Art. {article}")
    _add_totals(charges, ["default"], figures, trace)
    shock = figures.intangible_shock
    if company.intangibles is not None and shock is not None and "intangibles" not in settled:
        value = trace("intangible assets", company.intangibles)
        charges["intangibles"] = trace("intangibles", shock * value, "Art. 203")

    if "bscr" not in settled:
        charges["bscr"] = trace("bscr", basic_scr(charges, figures), ARTICLES["bscr"])
    if "scr" not in given and figures.operational:
        _add_operational_and_adjustment(charges, company, figures, trace)
    _add_totals(charges, ["scr"], figures, trace)
    if figures.minimum and "linear_mcr" not in given and has_mcr_inputs(company.volumes):
        charges["linear_mcr"] = linear_mcr(company.volumes, figures.minimum, trace)
    if figures.minimum and "linear_mcr" in charges:
        linear, scr = charges["linear_mcr"], charges["scr"]
        charges["mcr"] = minimum_capital(company, linear, scr, figures.minimum, trace)
    return replace(underwriting, charges=charges, rates_up=rates_up)


def basic_scr(charges: Mapping[str, Amount], figures: RegulatoryFigures) -> Amount:
    return aggregate("bscr", charges, figures)


def _add_totals(
    charges: dict[str, Amount],
    parents: Iterable[str],
    figures: RegulatoryFigures,
    trace: Untraced,
    rates_up: Amount = False,
) -> None:
    """Each of `parents` that is not given, and of which a part is known."""
    for parent in parents:
        if parent not in charges and any(part in charges for part in PARTS[parent]):
            charge = aggregate(parent, charges, figures, rates_up)
            charges[parent] = trace(parent, charge, ARTICLES[parent])


def _underwriting(
    company: Company, given: Mapping[str, Amount], calibration: Calibration, trace: Untraced
) -> Assessment:
    """The non-life and health modules, beside all charges that are given."""
    figures, settled = calibration.figures, settled_by(given)
    segments = segment_risks(company, calibration, trace)
    counted = {
        segment: risk
        for segment, risk in segments.items()
        if f"{module_of(segment)}_premium_reserve" not in settled
    }
    deviations = {segment: risk.deviation for segment, risk in counted.items()}
    volumes = {segment: risk.volume for segment, risk in counted.items()}
    premium_reserve = premium_reserve_charges(deviations, volumes, calibration, trace)
    known = {f"{module}_premium_reserve": charge for module, charge in premium_reserve.items()}
    known |= given
    for module, groups in company.lapse_groups.items():
        if figures.lapse_share is not None and f"{module}_lapse" not in settled:
            known[f"{module}_lapse"] = lapse_risk(module, groups, figures.lapse_share, trace)

    def with_totals(scenarios: Mapping[str, Amount], steps: Untraced) -> dict[str, Amount]:
        charges = known | dict(scenarios)
        _add_totals(charges, (*CATASTROPHE_TOTALS, *UNDERWRITING_MODULES), figures, steps)
        return charges

    if company.catastrophe is None or figures.catastrophe is None:
        return Assessment(with_totals({}, trace), segments, given=frozenset(given))
    scenarios = scenario_charges(company.catastrophe, figures.catastrophe, trace, settled)
    charges = with_totals(scenarios.net, trace)
    # A given charge is net, and has to stand for its gross amount too.
    gross = scenarios.gross | {name: given[name] for name in given if name in CATASTROPHE_CHARGES}
    _add_totals(gross, CATASTROPHE_TOTALS, figures, Relabelled(trace, suffix=": gross"))
    mitigation = {}
    treaties = company.catastrophe.treaties
    for reinsurer in sorted({treaty.reinsurer for treaty in treaties}):
        label = reinsurer or "unnamed reinsurers"
        steps = Relabelled(trace, prefix=f"without {label}: ")
        others = [treaty for treaty in treaties if treaty.reinsurer != reinsurer]
        without = with_totals(net_of_treaties(scenarios, others, figures.catastrophe, steps), steps)
        rise = total(
            without[name] - charges[name] for name in UNDERWRITING_MODULES if name in charges
        )
        item = f"{label}: risk mitigation of catastrophe treaties"
        mitigation[reinsurer] = trace(item, np.maximum(rise, 0.0), "Art. 196")
    return Assessment(
        charges, segments, False, frozenset(given), gross, scenarios.parts, mitigation
    )


def _add_operational_and_adjustment(
    charges: dict[str, Amount], company: Company, figures: RegulatoryFigures, trace: Untraced
) -> None:
    if figures.operational and company.operations and "operational" not in charges:
        operations, bscr = company.operations, charges["bscr"]
        charges["operational"] = operational_risk(operations, bscr, figures.operational, trace)
    if taxes := company.deferred_taxes:
        names = ("bscr", "operational", "adjustment_provisions")
        loss = np.maximum(total(charges[name] for name in names if name in charges), 0.0)
        relief = trace("deferred taxes: rate", taxes.rate) * loss
        relief = np.minimum(relief, trace("deferred taxes: cap", taxes.cap))
        name = "adjustment_deferred_taxes"
        charges[name] = trace(name, 0.0 - relief, "Art. 207")
    _add_totals(charges, ["adjustment"], figures, trace)


def _split_holdings(
    company: Company, figures: RegulatoryFigures
) -> tuple[list[Holding], list[Counterparty]]:
    """Cash, and from 2027 defaulted loans, belong to the default module instead of the market's."""
    loans_move = figures.default is not None and figures.default.defaulted_loan_floor is not None
    moved = ("cash", "defaulted_loan") if loans_move else ("cash",)
    exposed, counterparties = [], list(company.counterparties or ())
    for each in company.holdings or ():
        if each.kind in moved:
            counterparties.append(
                Counterparty(each.name, each.kind, each.value, each.credit, 0.0, each.collateral)
            )
        else:
            exposed.append(each)
    return exposed, counterparties
