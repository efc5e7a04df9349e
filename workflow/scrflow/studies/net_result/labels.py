"""How this kind's correlation matrices, models and accounts are named."""

from scrflow.core.phrases import phrase
from scrflow.report.language import Labels, say

MATRIX_NAMES = Labels(
    {
        "independent": phrase("Independent"),
        "base": phrase("Regulator's"),
        "comonotonic": phrase("Comonotonic"),
        "estimated": phrase("Estimated"),
        "own": phrase("Own"),
    }
)
COMPONENT_NAMES = Labels(
    {
        "earned_premium": phrase("Earned premium"),
        "incurred_losses": phrase("Incurred losses"),
        "expenses": phrase("Expenses"),
        "other_expenses": phrase("Other expenses"),
        "net_result": phrase("Net result"),
    }
)


def model_name(method: str, copula: str, margins: str, df: float) -> str:
    if method == "standard_formula":
        return say("Standard formula")
    names = {"gaussian": say("Gaussian"), "t": say("t({df:g})", df=df)}
    return say("{copula} copula, {margins} margins", copula=names[copula], margins=names[margins])
