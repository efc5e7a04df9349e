"""The tree of charges, and how each follows from its parts."""

from collections.abc import Collection, Mapping

import numpy as np

from scrflow.models.standard_formula.catastrophe.exposures import HEALTH_SCENARIOS, MAN_MADE, PERILS
from scrflow.models.standard_formula.correlation import two_risks
from scrflow.models.standard_formula.figures import MARKET_RISKS, RegulatoryFigures
from scrflow.models.standard_formula.market import aggregate_market
from scrflow.models.standard_formula.trace import Amount, total

# Each charge's parts, from the top down.
PARTS: dict[str, tuple[str, ...]] = {
    "scr": ("bscr", "operational", "adjustment", "add_on"),
    "adjustment": ("adjustment_provisions", "adjustment_deferred_taxes"),
    "bscr": ("market", "default", "life", "health", "non_life", "intangibles"),
    "market": MARKET_RISKS,
    "default": ("default_type_1", "default_type_2"),
    "health": ("health_premium_reserve", "health_lapse", "health_catastrophe"),
    "health_catastrophe": HEALTH_SCENARIOS,
    "non_life": ("non_life_premium_reserve", "non_life_lapse", "non_life_catastrophe"),
    "non_life_catastrophe": ("natural", "np_property_catastrophe", "man_made", "other_catastrophe"),
    "natural": PERILS,
    "man_made": MAN_MADE,
}
ARTICLES = {
    "scr": "Directive, Art. 103",
    "adjustment": "Art. 205",
    "bscr": "Directive, Annex IV; Art. 87",
    "market": "Art. 164",
    "default": "Art. 189",
    "health": "Art. 144, 145",
    "health_catastrophe": "Art. 160",
    "non_life": "Art. 114",
    "non_life_catastrophe": "Art. 119",
    "natural": "Art. 120",
    "man_made": "Art. 128",
}


def descendants(name: str) -> list[str]:
    return [each for part in PARTS.get(name, ()) for each in (part, *descendants(part))]


def settled_by(given: Collection[str]) -> set[str]:
    """The charges that need not be computed, since they or a charge above them are given."""
    return {each for name in given for each in (name, *descendants(name))}


def aggregate(
    parent: str, charges: Mapping[str, Amount], figures: RegulatoryFigures, rates_up: Amount = False
) -> Amount:
    """A charge from those of its parts that are in `charges`."""
    parts = {name: charges[name] for name in PARTS[parent] if name in charges}
    if parent in ("scr", "adjustment"):
        return total(parts.values())
    if parent == "bscr":
        intangibles, matrix = parts.pop("intangibles", 0.0), figures.module_correlation
        return (matrix.aggregate(parts) if matrix else total(parts.values())) + intangibles
    if parent == "market" and figures.market:
        return aggregate_market(parts, rates_up, figures.market)
    if parent == "default" and figures.default:
        type_1, type_2 = (parts.get(name, 0.0) for name in PARTS["default"])
        return two_risks(type_1, type_2, figures.default.correlation)
    if parent in ("non_life", "health"):
        return _underwriting_risk(parent, parts, figures)
    if parent == "non_life_catastrophe":
        parts["natural"] = parts.get("natural", 0.0) + parts.pop("np_property_catastrophe", 0.0)
    return np.sqrt(total(charge**2 for charge in parts.values()))


def _underwriting_risk(
    module: str, charges: Mapping[str, Amount], figures: RegulatoryFigures
) -> Amount:
    parts = {name.removeprefix(f"{module}_"): charge for name, charge in charges.items()}
    if figures.underwriting is None:
        return parts["premium_reserve"]
    if module == "non_life":
        return figures.underwriting.non_life.aggregate(parts)
    non_slt = two_risks(parts.get("premium_reserve", 0.0), parts.get("lapse", 0.0), 0.0)
    correlation = figures.underwriting.health_catastrophe
    return two_risks(non_slt, parts.get("catastrophe", 0.0), correlation)
