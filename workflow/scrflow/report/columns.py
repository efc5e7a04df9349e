"""What the result tables hold and what their columns mean, from resources/columns.yaml."""

from collections.abc import Mapping, Sequence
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

    def explain(self, header: Sequence[str]) -> dict[str, str]:
        """The meanings in the order of `header`, each under the columns that share it.

        A column that columns.yaml lacks has an empty meaning, which a test refuses.
        """
        meanings = self.meanings
        explained = {}
        for meaning in dict.fromkeys(meanings.get(column, "") for column in header):
            # In the order in which the meaning speaks of them.
            known = [name for name in meanings if meanings[name] == meaning and name in header]
            unknown = [] if meaning else [name for name in header if name not in meanings]
            explained[", ".join(known + unknown)] = meaning
        return explained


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
