"""How each charge follows from its parts."""

from collections.abc import Mapping

import numpy as np

from scrflow.models.standard_formula.charges import PARTS
from scrflow.models.standard_formula.correlation import two_risks
from scrflow.models.standard_formula.figures import RegulatoryFigures
from scrflow.models.standard_formula.market import aggregate_market
from scrflow.models.standard_formula.trace import Amount, total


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
