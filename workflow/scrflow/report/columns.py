"""What the result tables hold and what their columns mean, from resources/columns.yaml."""

from collections.abc import Mapping
from dataclasses import dataclass

from scrflow.core.resources import read_resource


@dataclass(frozen=True)
class TableNotes:
    """A key of `groups` is one column, or several that share a meaning, with spaces between.

    A group without a meaning of its own has the common one.
    """

    holds: str
    groups: Mapping[str, str | None]

    @property
    def meanings(self) -> dict[str, str]:
        common = common_meanings()
        return {
            column: meaning or common.get(column, "")
            for group, meaning in self.groups.items()
            for column in group.split()
        }


@dataclass(frozen=True)
class SharedTables:
    """The tables that all these kinds of study write."""

    kinds: list[str]
    tables: dict[str, TableNotes]


def common_groups() -> Mapping[str, str]:
    return dict(read_resource("columns.yaml")["common"])


def common_meanings() -> dict[str, str]:
    groups = common_groups().items()
    return {column: meaning for group, meaning in groups for column in group.split()}


def table_sections() -> list[SharedTables]:
    return [
        SharedTables(kinds.split(), {name: TableNotes(**notes) for name, notes in tables.items()})
        for kinds, tables in read_resource("columns.yaml")["tables"].items()
    ]


def tables_of(kind: str) -> dict[str, TableNotes]:
    sections = (section for section in table_sections() if kind in section.kinds)
    return {name: notes for section in sections for name, notes in section.tables.items()}


def form_notes() -> TableNotes:
    """Of the columns that a regulator's form does not explain itself."""
    return TableNotes(**read_resource("columns.yaml")["forms"])
