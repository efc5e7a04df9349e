"""How methods, measures and families are named and coloured, wherever they appear."""

from scrflow.report.colours import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, VERMILION

METHOD_NAMES = {
    "standard_formula": "Standard formula",
    "standard_formula_own_sigma": "Standard formula, own deviations",
    "standard_formula_usp": "Standard formula, specific parameters",
    "factor_based": "Factor-based regime",
    "given_regime": "Local regime, as given",
    "copula": "Copula model",
    "calibrated": "Calibrated",
    "sarima": "SARIMA",
    "hybrid": "Hybrid",
    "hybrid_boxcox": "Hybrid, Box-Cox",
}
METHOD_COLOURS = {
    "standard_formula": INK,
    "standard_formula_own_sigma": GREY,
    "standard_formula_usp": PURPLE,
    "factor_based": GREY,
    "given_regime": PURPLE,
    "copula": BLUE,
    "calibrated": VERMILION,
    "sarima": BLUE,
    "hybrid": ORANGE,
    "hybrid_boxcox": GREEN,
}
MEASURE_NAMES = {"var": "VaR", "tvar": "TVaR", "scr": "SCR", "mean": "Mean", "sd": "Deviation"}
STATISTICS = {"Least": "min", "Median": "median", "Mean": "mean", "Most": "max", "Deviation": "sd"}
FAMILY_NAMES = {
    "indep": "Independent",
    "student": "Student t",
    "t": "Student t",
    "tll": "TLL",
    "loglogistic": "Log-logistic",
}


def family_name(family: str, rotation: int = 0) -> str:
    name = FAMILY_NAMES.get(family) or (family.upper() if family[:2] == "bb" else family.title())
    return f"{name} {rotation}°" if rotation else name
