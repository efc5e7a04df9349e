"""A study's tables split by entity, and sections that have a part for each."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Heading, Section

Context = TypeVar("Context")


def split_entities(tables: Tables, lead: str) -> dict[str, Tables]:
    """For each entity of the table named `lead`, its rows of every table that has entities."""
    groups = {name: dict(list(t.groupby("entity"))) for name, t in tables.items() if "entity" in t}
    return {
        entity: {name: rows.get(entity, tables[name][:0]) for name, rows in groups.items()}
        for entity in tables[lead]["entity"].unique()
    }


def entity_section(
    title: str,
    entities: Mapping[str, Tables],
    blocks: Callable[[str, Tables, Context], list[Block]],
    context: Context,
    introduction: Sequence[Block] = (),
) -> Section:
    """`blocks(entity, its tables, context)` of each entity, headed if there are several."""
    content = list(introduction)
    for entity, tables in entities.items():
        if len(entities) > 1:
            content.append(Heading(entity))
        content += blocks(entity, tables, context)
    return Section(title, content)
