"""A study's tables, split by entity and with their money in the report's scale."""

from collections.abc import Mapping

import pandas as pd

from scrflow.report.money import Money

Tables = Mapping[str, pd.DataFrame]
MONEY_COLUMNS = {
    "capital": ("value", "volume", "mc_error"),
    "volumes": ("volume",),
    "loss_distribution": ("loss", "mc_error"),
}


def by_entity(tables: Tables, unit: str | None) -> tuple[dict[str, Tables], Money]:
    money = Money.fitting(tables["volumes"].groupby("entity")["volume"].sum().median(), unit)
    scaled = {n: money.scaled(t, *MONEY_COLUMNS.get(n, ())) for n, t in tables.items()}
    groups = {name: dict(list(table.groupby("entity"))) for name, table in scaled.items()}
    entities: dict[str, Tables] = {
        entity: {name: groups[name].get(entity, table[:0]) for name, table in scaled.items()}
        for entity in groups["volumes"]
    }
    return entities, money
