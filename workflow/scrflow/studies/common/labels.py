"""How methods, measures and families are named and coloured, wherever they appear."""

from collections.abc import Iterable

from scrflow.core.phrases import phrase
from scrflow.report.colours import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, VERMILION, spare_colour
from scrflow.report.language import Labels, say

_METHODS = {
    "standard_formula": (phrase("Standard formula"), INK),
    "standard_formula_own_sigma": (phrase("Standard formula, own deviations"), GREY),
    "standard_formula_usp": (phrase("Standard formula, specific parameters"), PURPLE),
    "factor_based": (phrase("Factor-based regime"), GREY),
    "given_regime": (phrase("Local regime, as given"), PURPLE),
    "copula": (phrase("Copula model"), BLUE),
    "calibrated": (phrase("Calibrated"), VERMILION),
    "sarima": ("SARIMA", BLUE),
    "hybrid": (phrase("Hybrid"), ORANGE),
    "hybrid_boxcox": (phrase("Hybrid, Box-Cox"), GREEN),
}
METHOD_NAMES = Labels({method: name for method, (name, _) in _METHODS.items()})
METHOD_COLOURS = {method: colour for method, (_, colour) in _METHODS.items()}
MEASURE_NAMES = Labels(
    {
        "var": "VaR",
        "tvar": "TVaR",
        # Outside the kind standard_formula, its figure is only a part of an SCR.
        "scr": phrase("Charge"),
        "mean": phrase("Mean"),
        "sd": phrase("Standard deviation"),
    }
)
STATISTIC_NAMES = Labels(
    {
        "min": phrase("Minimum"),
        "median": phrase("Median"),
        "mean": phrase("Mean"),
        "max": phrase("Maximum"),
        "sd": phrase("Standard deviation"),
    }
)
FAMILY_NAMES = Labels(
    {
        "indep": phrase("Independent"),
        "gaussian": phrase("Gaussian"),
        "student": phrase("Student t"),
        "t": phrase("Student t"),
        "tll": "TLL",
        "normal": phrase("Normal"),
        "lognormal": phrase("Lognormal"),
        "empirical": phrase("Empirical"),
        "exponential": phrase("Exponential"),
        "loglogistic": phrase("Log-logistic"),
        "logistic": phrase("Logistic"),
    }
)
BASIS_NAMES = Labels(
    {
        "unexpected": phrase("Unexpected loss"),
        "excess": phrase("Excess loss"),
        "net_loss": phrase("Underwriting loss"),
        "formula": phrase("Formula"),
    }
)
VOLUME_BASES = Labels(
    {
        "stated": phrase("as stated"),
        "growth": phrase("by the stated growth"),
        "trend": phrase("by its trend"),
        "last_year": phrase("last year's premium"),
    }
)
SCENARIO_NAMES = Labels({"base": phrase("Base case"), "best_mix": phrase("Best mix")})
SEGMENT_NAMES = Labels(
    {
        "motor_liability": phrase("Motor vehicle liability"),
        "other_motor": phrase("Other motor"),
        "marine_aviation_transport": phrase("Marine, aviation and transport"),
        "fire": phrase("Fire and other damage to property"),
        "general_liability": phrase("General liability"),
        "credit_suretyship": phrase("Credit and suretyship"),
        "legal_expenses": phrase("Legal expenses"),
        "assistance": phrase("Assistance"),
        "miscellaneous": phrase("Miscellaneous financial loss"),
        "np_casualty": phrase("Non-proportional casualty reinsurance"),
        "np_marine": phrase("Non-proportional marine, aviation and transport reinsurance"),
        "np_property": phrase("Non-proportional property reinsurance"),
        "medical_expense": phrase("Medical expense"),
        "income_protection": phrase("Income protection"),
        "workers_compensation": phrase("Workers' compensation"),
        "np_health": phrase("Non-proportional health reinsurance"),
    }
)
_SCHEDULE_P_LINES = Labels(
    {
        "ppauto": phrase("Private motor"),
        "comauto": phrase("Commercial motor"),
        "wkcomp": phrase("Workers' compensation"),
        "medmal": phrase("Medical malpractice"),
        "othliab": phrase("Other liability"),
        "prodliab": phrase("Product liability"),
    }
)


def explained_line(line: str) -> str:
    """A board knows neither the codes of Schedule P nor the keys of the segments."""
    name = _SCHEDULE_P_LINES.get(line) or SEGMENT_NAMES.get(line)
    return f"{name} ({line})" if name else line


def is_external(method: str) -> bool:
    """Whether it is a margin model from another package."""
    return method not in METHOD_NAMES


def method_name(method: str) -> str:
    """An external method keeps its registered name, marked if that is a built-in one's label."""
    if method in METHOD_NAMES.values():
        return say("{method} (external)", method=method)
    return METHOD_NAMES.get(method, method)


def method_colours(methods: Iterable[str]) -> dict[str, str]:
    """The fixed colours, and one more for each external method among all of a study's `methods`."""
    external = sorted(filter(is_external, set(methods)))
    return METHOD_COLOURS | {method: spare_colour(n) for n, method in enumerate(external)}


def family_name(family: str, rotation: int = 0) -> str:
    name = family.upper() if family.startswith("bb") else FAMILY_NAMES.get(family, family.title())
    return f"{name} {rotation}°" if rotation else name
