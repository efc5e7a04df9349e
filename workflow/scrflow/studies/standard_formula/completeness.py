"""Which charges a company should have, and which of them were not assessed."""

from collections.abc import Iterator

from scrflow.models.standard_formula.assessment import Assessment
from scrflow.models.standard_formula.catastrophe.exposures import PERILS
from scrflow.models.standard_formula.charges import PARTS

OPTIONAL = ("life", "health", "add_on", *PARTS["adjustment"])
MARINE = {"marine_aviation_transport", "np_marine"}
PROPERTY = {"fire", "other_motor", "marine_aviation_transport"}
PERSONAL_HEALTH = {"medical_expense", "income_protection", "np_health"}
# The segments whose business calls for each catastrophe scenario.
NEEDED_BY = {
    **dict.fromkeys(PERILS, PROPERTY),
    "np_property_catastrophe": {"np_property"},
    "man_made_motor": {"motor_liability"},
    "man_made_marine": MARINE,
    "man_made_aviation": MARINE,
    "man_made_fire": {"fire"},
    "man_made_liability": {"general_liability", "np_casualty"},
    "man_made_credit": {"credit_suretyship"},
    "other_catastrophe": {*MARINE, "miscellaneous", "np_casualty"},
    "mass_accident": PERSONAL_HEALTH,
    "accident_concentration": {"workers_compensation", "income_protection"},
    "pandemic": PERSONAL_HEALTH,
}


def _is_needed(name: str, segments: set[str]) -> bool:
    if name in ("natural", "man_made"):
        return not segments or any(_is_needed(part, segments) for part in PARTS[name])
    if name in NEEDED_BY:
        return bool(NEEDED_BY[name] & segments)
    # A company with volumes and without this module writes health alone.
    return not segments if name == "non_life" else name not in OPTIONAL


def charge_tree(
    assessment: Assessment, name: str = "scr", parent: str = ""
) -> Iterator[tuple[str, str]]:
    """Each charge with its parent, top down, without the business that the company lacks."""
    assessed = name in assessment.charges
    if assessed or _is_needed(name, set(assessment.segments)):
        yield name, parent
    if assessed and name not in assessment.given:
        for part in PARTS.get(name, ()):
            yield from charge_tree(assessment, part, name)


def unassessed(assessment: Assessment) -> list[str]:
    return [name for name, _ in charge_tree(assessment) if name not in assessment.charges]
