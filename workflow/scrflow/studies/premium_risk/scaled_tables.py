"""A study's tables, split by entity and with their money in the report's scale."""

from scrflow.core.tables import Tables
from scrflow.report.entities import split_entities
from scrflow.report.money import Money

# Beyond this, the figures of each entity's vines would be most of a report and of its making.
MOST_WITH_VINE_FIGURES = 10
MONEY_COLUMNS = {
    "capital": ("value", "volume", "mc_error"),
    "volumes": ("volume", "best_mix"),
    "allocation": ("standalone", "allocated", "standalone_mc_error", "mc_error"),
    "bridge": ("value", "change", "mc_error"),
    "loss_distribution": ("loss", "mc_error"),
}


def by_entity(tables: Tables, unit: str | None) -> tuple[dict[str, Tables], Money]:
    """Each entity's tables, and the scale, which suits the median entity's premium."""
    money = Money.fitting(tables["volumes"].groupby("entity")["volume"].sum().median(), unit)
    return split_entities(money.scaled_tables(tables, MONEY_COLUMNS), "volumes"), money
