"""How this kind's methods and risks are named and coloured."""

from scrflow.core.phrases import phrase
from scrflow.report.colours import BLUE, GREEN
from scrflow.report.language import Labels
from scrflow.studies.common import labels
from scrflow.studies.underwriting_risk.settings import PREMIUM, RESERVE, TOTAL

# Apart from the common ones, since another package may give a margin one of these names.
METHOD_NAMES = labels.METHOD_NAMES | {
    "merz_wuthrich": "Merz-Wüthrich",
    "bootstrap": phrase("Bootstrap"),
}
METHOD_COLOURS = labels.METHOD_COLOURS | {"merz_wuthrich": BLUE, "bootstrap": GREEN}
RISK_NAMES = Labels(
    {PREMIUM: phrase("Premium risk"), RESERVE: phrase("Reserve risk"), TOTAL: phrase("Total")}
)
