"""The whole standard formula, from a company to its SCR and MCR."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.company import Company, Counterparty, Holding
from scrflow.models.standard_formula.correlation import two_risks
from scrflow.models.standard_formula.default import default_risks
from scrflow.models.standard_formula.figures import RegulatoryFigures
from scrflow.models.standard_formula.market import market_risk
from scrflow.models.standard_formula.minimum_capital import (
    has_mcr_inputs,
    linear_mcr,
    minimum_capital,
)
from scrflow.models.standard_formula.operational import operational_risk
from scrflow.models.standard_formula.premium_reserve import (
    SegmentRisk,
    premium_reserve_charges,
    segment_risks,
)
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Untraced, total

# Each charge's parts. The parts of `scr` and `bscr` that are not modules are simply added.
PARTS = {
    "scr": ("bscr", "operational", "adjustment"),
    "bscr": ("market", "default", "life", "health", "non_life", "intangibles"),
    "market": ("interest", "equity", "property", "spread", "concentration", "currency"),
    "default": ("default_type_1", "default_type_2"),
    "health": ("health_premium_reserve", "health_lapse", "health_catastrophe"),
    "non_life": ("non_life_premium_reserve", "non_life_lapse", "non_life_catastrophe"),
}
CATASTROPHE_PARTS = ("natural", "np_property", "man_made", "other")


@dataclass(frozen=True)
class Assessment:
    """A charge that is absent from `charges` was not assessed."""

    charges: dict[str, Amount]
    segments: dict[str, SegmentRisk]
    rates_up: Amount = False


def assess(company: Company, calibration: Calibration, trace: Untraced = UNTRACED) -> Assessment:
    figures = calibration.figures
    segments = segment_risks(company, calibration, trace)
    deviations = {segment: risk.deviation for segment, risk in segments.items()}
    volumes = {segment: risk.volume for segment, risk in segments.items()}
    premium_reserve = premium_reserve_charges(deviations, volumes, calibration, trace)
    charges = {f"{module}_premium_reserve": charge for module, charge in premium_reserve.items()}
    if figures.underwriting:
        charges |= _given_charges(company.charges, trace)
    for module, article in (("non_life", "Art. 114"), ("health", "Art. 144, 145")):
        if any(part in charges for part in PARTS[module]):
            charges[module] = trace(module, underwriting_risk(module, charges, figures), article)

    rates_up: Amount = False
    exposed, counterparties = _split_holdings(company, figures)
    if company.holdings is not None and figures.market:
        market = market_risk(company, exposed, figures.market, trace)
        charges |= market.parts | {"market": market.charge}
        rates_up = market.rates_up
    if (counterparties or company.counterparties is not None) and figures.default:
        type_1, type_2 = default_risks(counterparties, figures.default, trace)
        both = trace("default", two_risks(type_1, type_2, figures.default.correlation), "Art. 189")
        charges |= {"default_type_1": type_1, "default_type_2": type_2, "default": both}
    if company.intangibles is not None and figures.intangible_shock is not None:
        value = trace("intangible assets", company.intangibles)
        charges["intangibles"] = trace("intangibles", figures.intangible_shock * value, "Art. 203")

    bscr = trace("bscr", basic_scr(charges, figures), "Directive, Annex IV; Art. 87")
    charges["bscr"] = bscr
    if figures.operational and company.operations:
        charges["operational"] = operational_risk(
            company.operations, bscr, figures.operational, trace
        )
    if figures.operational and company.adjustment is not None:
        charges["adjustment"] = trace("adjustment", company.adjustment)
    scr = total(charges[part] for part in PARTS["scr"] if part in charges)
    charges["scr"] = scr = trace("scr", scr, "Directive, Art. 103")
    if figures.minimum and has_mcr_inputs(company.volumes):
        charges["linear_mcr"] = linear = linear_mcr(company.volumes, figures.minimum, trace)
        charges["mcr"] = minimum_capital(company, linear, scr, figures.minimum, trace)
    return Assessment(charges, segments, rates_up)


def _given_charges(given: Mapping[str, Amount], trace: Untraced) -> dict[str, Amount]:
    names = {"lapse": "non_life_lapse", "catastrophe": "non_life_catastrophe"}
    charges = {
        names.get(name, name): trace(names.get(name, name), charge)
        for name, charge in given.items()
        if name not in CATASTROPHE_PARTS
    }
    if any(part in given for part in CATASTROPHE_PARTS):
        natural, reinsured, man_made, other = (
            trace(f"catastrophe: {part}", given.get(part, 0.0)) for part in CATASTROPHE_PARTS
        )
        catastrophe = np.sqrt((natural + reinsured) ** 2 + man_made**2 + other**2)
        charges["non_life_catastrophe"] = trace("non_life_catastrophe", catastrophe, "Art. 119")
    return charges


def underwriting_risk(
    module: str, charges: Mapping[str, Amount], figures: RegulatoryFigures
) -> Amount:
    parts = {
        part.removeprefix(f"{module}_"): charges[part] for part in PARTS[module] if part in charges
    }
    if figures.underwriting is None:
        return parts["premium_reserve"]
    if module == "non_life":
        return figures.underwriting.non_life.aggregate(parts)
    non_slt = two_risks(parts.get("premium_reserve", 0.0), parts.get("lapse", 0.0), 0.0)
    correlation = figures.underwriting.health_catastrophe
    return two_risks(non_slt, parts.get("catastrophe", 0.0), correlation)


def basic_scr(charges: Mapping[str, Amount], figures: RegulatoryFigures) -> Amount:
    modules = {name: charges[name] for name in PARTS["bscr"] if name in charges}
    intangibles, matrix = modules.pop("intangibles", 0.0), figures.module_correlation
    return (matrix.aggregate(modules) if matrix else total(modules.values())) + intangibles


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
