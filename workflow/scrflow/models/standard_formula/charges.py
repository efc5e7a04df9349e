"""The tree of charges."""

from collections.abc import Collection

from scrflow.models.standard_formula.catastrophe.exposures import HEALTH_SCENARIOS, MAN_MADE, PERILS
from scrflow.models.standard_formula.figures import MARKET_RISKS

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
# Shorter names that a given charge may have.
SHORT_NAMES = {
    "lapse": "non_life_lapse",
    "catastrophe": "non_life_catastrophe",
    "np_property": "np_property_catastrophe",
    "other": "other_catastrophe",
}


def descendants(name: str) -> list[str]:
    return [each for part in PARTS.get(name, ()) for each in (part, *descendants(part))]


CATASTROPHE_CHARGES = tuple(
    each
    for name in ("non_life_catastrophe", "health_catastrophe")
    for each in (name, *descendants(name))
)


def settled_by(given: Collection[str]) -> set[str]:
    """The charges that need not be computed, since they or a charge above them are given."""
    return {each for name in given for each in (name, *descendants(name))}
