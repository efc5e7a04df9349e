"""A dfa study's tables, with their money in the report's scale."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.studies.common.tables import FAN_LEVELS
from scrflow.studies.dfa.statements import MONEY

MONEY_COLUMNS = {
    "capital": ("value", "volume", "mc_error"),
    "reserves": ("booked", "chain_ladder", "undiscounted"),
    "strategies": ("opening_scr",),
}


class Return(NamedTuple):
    column: str
    error_column: str
    name: str


def ranking_return(strategies: pd.DataFrame) -> Return:
    """The results of format version 1 have the plain return alone."""
    if "irr" in strategies:
        return Return("irr", "irr_mc_error", say("Internal rate of return"))
    return Return("mean_return", "return_mc_error", say("Plain return"))


def _with_later_additions(tables: Tables) -> Tables:
    strategies = tables["strategies"]
    if "irr" in strategies:
        return tables
    rank = strategies["mean_return"].rank(ascending=False, method="first").astype(int)
    return {
        **tables,
        "strategies": strategies.assign(rank=rank, opening_scr=np.nan),
        "reserves": tables["reserves"].assign(one_year_cv=np.nan),
    }


def scaled(tables: Tables, unit: str | None) -> tuple[dict[str, pd.DataFrame], Money]:
    tables = _with_later_additions(tables)
    money = Money.fitting(tables["capital"]["volume"].iloc[0], unit)
    shown, projection = money.scaled_tables(tables, MONEY_COLUMNS), tables["projection"]
    divisors = projection["statement"].isin(MONEY).map({True: money.divisor, False: 1.0})
    columns = ("mean", "mc_error", *FAN_LEVELS)
    shown["projection"] = projection.assign(**{c: projection[c] / divisors for c in columns})
    return shown, money
