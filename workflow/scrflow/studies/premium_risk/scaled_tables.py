"""A study's tables, split by entity and with their money in the report's scale."""

import numpy as np
import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.entities import split_entities
from scrflow.report.money import Money

# Beyond this, the figures of each entity's vines would be most of a report and of its making.
MOST_WITH_VINE_FIGURES = 10
MONEY_COLUMNS = {
    "capital": ("value", "volume", "mc_error", "low", "high"),
    "sensitivity": ("value", "change", "mc_error"),
    "volumes": ("volume", "best_mix", "last_year", "formula_volume"),
    "allocation": ("standalone", "allocated", "standalone_mc_error", "mc_error"),
    "bridge": ("value", "change", "mc_error"),
    "loss_distribution": ("loss", "mc_error"),
}


def by_entity(tables: Tables, unit: str | None) -> tuple[dict[str, Tables], Money]:
    """Each entity's tables, and the scale, which suits the median entity's premium."""
    tables = with_later_additions(tables)
    money = Money.fitting(tables["volumes"].groupby("entity")["volume"].sum().median(), unit)
    return split_entities(money.scaled_tables(tables, MONEY_COLUMNS), "volumes"), money


def has_expenses(tables: Tables) -> bool:
    return "expenses" in tables["panel"] and bool(tables["panel"]["expenses"].notna().any())


def with_later_additions(tables: Tables) -> Tables:
    """The results of format version 1 lack these tables and columns, and are shown without them."""
    if "sensitivity" in tables:
        return tables
    volumes, backtest = tables["volumes"], tables["backtest"]
    premium = dict.fromkeys(["last_year", "formula_volume"], volumes["volume"])
    counted = ("forecasts", "breaches", "rate_low", "rate_high")
    once = ("observations", "observed_breaches", "observed_rate_low", "observed_rate_high")
    return {
        **tables,
        "capital": tables["capital"].assign(low=np.nan, high=np.nan),
        "volumes": volumes.assign(basis="stated", **premium),
        "backtest": backtest.assign(
            **{new: backtest[old] for new, old in zip(once, counted, strict=True)}
        ),
        "sensitivity": pd.DataFrame(
            columns=["entity", "case", "measure", *MONEY_COLUMNS["sensitivity"]]
        ),
        "backtest_total": tables["backtest_forecasts"][:0],
    }
