"""How this kind's methods and risks are named and coloured."""

from scrflow.report.colours import BLUE, GREEN
from scrflow.studies.common import labels
from scrflow.studies.underwriting_risk.settings import PREMIUM, RESERVE, TOTAL

# Apart from the common ones, since another package may give a margin one of these names.
METHOD_NAMES = labels.METHOD_NAMES | {"merz_wuthrich": "Merz-Wüthrich", "bootstrap": "Bootstrap"}
METHOD_COLOURS = labels.METHOD_COLOURS | {"merz_wuthrich": BLUE, "bootstrap": GREEN}
RISK_NAMES = {PREMIUM: "Premium risk", RESERVE: "Reserve risk", TOTAL: "Total"}
