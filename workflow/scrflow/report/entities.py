"""A study's tables split by entity, and sections that have a part for each."""

from collections.abc import Callable, Mapping
from typing import Any

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Heading, Section


def split_entities(tables: Tables, lead: str) -> dict[str, Tables]:
    """The entities are those of the table `lead`."""
    groups = {name: dict(list(t.groupby("entity"))) for name, t in tables.items() if "entity" in t}
    return {
        entity: {name: own.get(entity, tables[name][:0]) for name, own in groups.items()}
        for entity in tables[lead]["entity"].unique()
    }


def entity_section(
    title: str,
    entities: Mapping[str, Tables],
    blocks: Callable[[str, Tables, Any], list[Block]],
    context: Any,
) -> Section:
    content: list[Block] = []
    for entity, own in entities.items():
        content += [Heading(entity)] * (len(entities) > 1) + blocks(entity, own, context)
    return Section(title, content)
