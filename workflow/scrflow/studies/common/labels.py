"""How methods, measures and families are named and coloured, wherever they appear."""

from collections.abc import Iterable

from scrflow.report.colours import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, VERMILION, spare_colour

_METHODS = {
    "standard_formula": ("Standard formula", INK),
    "standard_formula_own_sigma": ("Standard formula, own deviations", GREY),
    "standard_formula_usp": ("Standard formula, specific parameters", PURPLE),
    "factor_based": ("Factor-based regime", GREY),
    "given_regime": ("Local regime, as given", PURPLE),
    "copula": ("Copula model", BLUE),
    "calibrated": ("Calibrated", VERMILION),
    "sarima": ("SARIMA", BLUE),
    "hybrid": ("Hybrid", ORANGE),
    "hybrid_boxcox": ("Hybrid, Box-Cox", GREEN),
}
METHOD_NAMES = {method: name for method, (name, _) in _METHODS.items()}
METHOD_COLOURS = {method: colour for method, (_, colour) in _METHODS.items()}
MEASURE_NAMES = {"var": "VaR", "tvar": "TVaR", "scr": "SCR", "mean": "Mean", "sd": "Deviation"}
STATISTICS = {
    "Minimum": "min",
    "Median": "median",
    "Mean": "mean",
    "Maximum": "max",
    "Deviation": "sd",
}
FAMILY_NAMES = {
    "indep": "Independent",
    "student": "Student t",
    "t": "Student t",
    "tll": "TLL",
    "loglogistic": "Log-logistic",
}


def is_external(method: str) -> bool:
    """Whether it is a margin model from another package."""
    return method not in METHOD_NAMES


def method_name(method: str) -> str:
    """An external method keeps its registered name, marked if that is a built-in one's label."""
    if method in METHOD_NAMES.values():
        return f"{method} (external)"
    return METHOD_NAMES.get(method, method)


def method_colours(methods: Iterable[str]) -> dict[str, str]:
    """The fixed colours, and one more for each external method among all of a study's `methods`."""
    external = sorted(filter(is_external, set(methods)))
    return METHOD_COLOURS | {method: spare_colour(n) for n, method in enumerate(external)}


def family_name(family: str, rotation: int = 0) -> str:
    name = family.upper() if family.startswith("bb") else FAMILY_NAMES.get(family, family.title())
    return f"{name} {rotation}°" if rotation else name
