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
}
MONEY_COLUMNS = {
    "capital": ("value", "volume"),
    "solvency": ("own_funds", "scr", "mcr_own_funds", "mcr"),
    "modules": ("standalone", "allocated"),
    "segments": ("premium_volume", "reserve_volume", "volume", "standalone", "allocated"),
    "allocation": ("standalone", "allocated"),
}


def charge_name(name: str) -> str:
    return CHARGE_NAMES.get(name) or name.replace("_", " ").capitalize().replace("Np ", "NP ")


def scaled_tables(tables: Tables, unit: str | None) -> tuple[dict[str, pd.DataFrame], Money]:
    money = Money.fitting(tables["solvency"]["scr"].median(), unit)
    return money.scaled_tables(tables, MONEY_COLUMNS), money
