"""The kinds of study, by the name that a study file gives as `model`."""

from scrflow.studies.combined_ratio.settings import KIND as COMBINED_RATIO
from scrflow.studies.dfa.settings import KIND as DFA
from scrflow.studies.net_result.settings import KIND as NET_RESULT
from scrflow.studies.premium_risk.settings import KIND as PREMIUM_RISK
from scrflow.studies.pure_premium.settings import KIND as PURE_PREMIUM
from scrflow.studies.standard_formula.settings import KIND as STANDARD_FORMULA

KINDS = {
    "premium_risk": PREMIUM_RISK,
    "standard_formula": STANDARD_FORMULA,
    "combined_ratio": COMBINED_RATIO,
    "net_result": NET_RESULT,
    "pure_premium": PURE_PREMIUM,
    "dfa": DFA,
}
