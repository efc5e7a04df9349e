"""The names of the formula's charges, and its tables in the report's scale of money."""

from collections.abc import Iterable

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.report.language import Labels
from scrflow.report.money import Money
from scrflow.studies.common.labels import SEGMENT_NAMES

CHARGE_NAMES = Labels(
    {
        "scr": phrase("SCR"),
        "bscr": phrase("Basic SCR"),
        "mcr": phrase("MCR"),
        "market": phrase("Market risk"),
        "interest": phrase("Interest rate risk"),
        "equity": phrase("Equity risk"),
        "property": phrase("Property risk"),
        "spread": phrase("Spread risk"),
        "concentration": phrase("Concentration risk"),
        "currency": phrase("Currency risk"),
        "default": phrase("Counterparty default"),
        "default_type_1": phrase("Counterparty default, type 1"),
        "default_type_2": phrase("Counterparty default, type 2"),
        "life": phrase("Life"),
        "health": phrase("Health"),
        "health_premium_reserve": phrase("Health premium and reserve"),
        "health_lapse": phrase("Health lapse"),
        "health_catastrophe": phrase("Health catastrophe"),
        "mass_accident": phrase("Mass accident"),
        "accident_concentration": phrase("Accident concentration"),
        "pandemic": phrase("Pandemic"),
        "non_life": phrase("Non-life"),
        "non_life_premium_reserve": phrase("Non-life premium and reserve"),
        "non_life_lapse": phrase("Non-life lapse"),
        "non_life_catastrophe": phrase("Non-life catastrophe"),
        "natural": phrase("Natural catastrophe"),
        "windstorm": phrase("Windstorm"),
        "earthquake": phrase("Earthquake"),
        "flood": phrase("Flood"),
        "hail": phrase("Hail"),
        "subsidence": phrase("Subsidence"),
        "np_property_catastrophe": phrase("Non-proportional property catastrophe"),
        "man_made": phrase("Man-made catastrophe"),
        "man_made_motor": phrase("Motor catastrophe"),
        "man_made_marine": phrase("Marine catastrophe"),
        "man_made_aviation": phrase("Aviation catastrophe"),
        "man_made_fire": phrase("Fire catastrophe"),
        "man_made_liability": phrase("Liability catastrophe"),
        "man_made_credit": phrase("Credit catastrophe"),
        "other_catastrophe": phrase("Other catastrophe"),
        "intangibles": phrase("Intangible assets"),
        "operational": phrase("Operational risk"),
        "adjustment": phrase("Adjustment for loss absorption"),
        "adjustment_provisions": phrase("Adjustment for provisions"),
        "adjustment_deferred_taxes": phrase("Adjustment for deferred taxes"),
        "add_on": phrase("Capital add-on"),
    }
)
# The objects and groups within a catastrophe scenario. Regions keep their codes.
PART_NAMES = Labels(
    {
        "vessel": phrase("Vessel"),
        "platform": phrase("Platform"),
        "aircraft": phrase("Aircraft"),
        "buildings": phrase("Buildings"),
        "buildings or homes": phrase("Buildings or homes"),
        "professional": phrase("Professional liability"),
        "employers": phrase("Employers' liability"),
        "directors": phrase("Directors' and officers' liability"),
        "other": phrase("Other liability"),
        "non_proportional": phrase("Non-proportional reinsurance"),
        "default": phrase("Default of the two largest exposures"),
        "recession": phrase("Recession"),
        "transport": phrase("Transport"),
        "np_transport": phrase("Non-proportional transport reinsurance"),
        "miscellaneous": phrase("Miscellaneous financial loss"),
        "np_casualty": phrase("Non-proportional casualty reinsurance"),
        "np_credit": phrase("Non-proportional credit reinsurance"),
    }
)
TIER_NAMES = Labels(
    {
        "unrestricted": phrase("Tier 1, unrestricted"),
        "restricted": phrase("Tier 1, restricted"),
        "tier_2": phrase("Tier 2"),
        "tier_3": phrase("Tier 3"),
        "total": phrase("Total"),
    }
)
VERIFICATION = Labels(
    {
        "law": phrase("the legal text"),
        "implementations": phrase("other implementations only"),
        "memory": phrase("nothing: unverified"),
        "paper": phrase("a paper"),
        "user": phrase("the study's own figure"),
    }
)
MONEY_COLUMNS = {
    "capital": ("value", "volume"),
    "solvency": ("own_funds", "scr", "mcr_own_funds", "mcr"),
    "modules": ("standalone", "allocated"),
    "segments": (
        "premium_volume",
        "reserve_volume",
        "volume",
        "standalone",
        "allocated",
        "risk_margin",
    ),
    "catastrophe": ("gross", "mitigation", "net"),
    "risk_mitigation": ("effect",),
    "risk_margin": ("scr",),
    "own_funds": ("available", "eligible_for_scr", "eligible_for_mcr"),
    "allocation": ("standalone", "allocated"),
}


def charge_name(name: str) -> str:
    """Of a charge or a segment."""
    return SEGMENT_NAMES.get(name) or CHARGE_NAMES.get(name, name)


def charge_phrases(keys: Iterable[str]) -> list[str]:
    """For a notice: each name, and the key under which the charge can be given."""
    return [
        phrase("{charge} (`{key}`)", charge=CHARGE_NAMES.untranslated(key), key=key) for key in keys
    ]


def scaled_tables(tables: Tables, unit: str | None) -> tuple[dict[str, pd.DataFrame], Money]:
    money = Money.fitting(tables["solvency"]["scr"].median(), unit)
    # Results of earlier releases lack some tables and columns.
    present = {
        name: tuple(column for column in columns if column in tables[name])
        for name, columns in MONEY_COLUMNS.items()
        if name in tables
    }
    return money.scaled_tables(tables, present), money
