"""The names of the formula's charges, and its tables in the report's scale of money."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.money import Money

CHARGE_NAMES = {
    "scr": "SCR",
    "bscr": "Basic SCR",
    "mcr": "MCR",
    "default": "Counterparty default",
    "default_type_1": "Default, type 1",
    "default_type_2": "Default, type 2",
    "non_life": "Non-life",
    "non_life_premium_reserve": "Non-life premium and reserve",
    "non_life_lapse": "Non-life lapse",
    "non_life_catastrophe": "Non-life catastrophe",
    "health_premium_reserve": "Health premium and reserve",
    "natural": "Natural catastrophe",
    "np_property_catastrophe": "Non-proportional property catastrophe",
    "man_made": "Man-made catastrophe",
    "man_made_motor": "Motor catastrophe",
    "man_made_marine": "Marine catastrophe",
    "man_made_aviation": "Aviation catastrophe",
    "man_made_fire": "Fire catastrophe",
    "man_made_liability": "Liability catastrophe",
    "man_made_credit": "Credit catastrophe",
    "adjustment_provisions": "Adjustment for provisions",
    "adjustment_deferred_taxes": "Adjustment for deferred taxes",
    "add_on": "Capital add-on",
}
VERIFICATION = {
    "law": "the legal text",
    "implementations": "other implementations only",
    "memory": "nowhere: unverified",
    "paper": "a paper",
    "user": "the study's own figure",
}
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
    return CHARGE_NAMES.get(name) or name.replace("_", " ").capitalize().replace("Np ", "NP ")


def scaled_tables(tables: Tables, unit: str | None) -> tuple[dict[str, pd.DataFrame], Money]:
    money = Money.fitting(tables["solvency"]["scr"].median(), unit)
    # Results of earlier releases lack some tables and columns.
    present = {
        name: tuple(column for column in columns if column in tables[name])
        for name, columns in MONEY_COLUMNS.items()
        if name in tables
    }
    return money.scaled_tables(tables, present), money
