"""A dfa study's tables, with their money in the report's scale."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.money import Money
from scrflow.studies.common.tables import FAN_LEVELS
from scrflow.studies.dfa.statements import MONEY

MONEY_COLUMNS = {
    "capital": ("value", "volume", "mc_error"),
    "reserves": ("booked", "chain_ladder", "undiscounted"),
    "strategies": ("opening_scr",),
}


def scaled(tables: Tables, unit: str | None) -> tuple[dict[str, pd.DataFrame], Money]:
    money = Money.fitting(tables["capital"]["volume"].iloc[0], unit)
    shown, projection = money.scaled_tables(tables, MONEY_COLUMNS), tables["projection"]
    divisors = projection["statement"].isin(MONEY).map({True: money.divisor, False: 1.0})
    columns = ("mean", "mc_error", *FAN_LEVELS)
    shown["projection"] = projection.assign(**{c: projection[c] / divisors for c in columns})
    return shown, money
