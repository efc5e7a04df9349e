"""Result tables, built from typed rows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, ClassVar, cast, dataclass_transform, get_args, get_type_hints

import pandas as pd

Tables = Mapping[str, pd.DataFrame]


def prefixed() -> Any:
    """Marks a dataclass field whose columns start with the field's name, as in `training_rmse`."""
    return field(metadata={"prefixed": True})


@dataclass_transform(field_specifiers=(prefixed,))
class Row:
    """A row of a result table: `class VolumeRow(Row, table="volumes")`, then its fields.

    Each field is a column, and None an empty cell. A field that is a dataclass gives a column for
    each of its own fields. A final underscore is dropped, so `class_` is the column `class`.
    Without `table`, the class only holds the first columns of several tables.
    """

    table_name: ClassVar[str]

    def __init_subclass__(cls, table: str | None = None) -> None:
        if table:
            cls.table_name = table
        dataclass(cls)


def columns_of(row_type: type) -> dict[str, tuple[str, ...]]:
    """Each column, with the attributes that lead to its value."""
    columns: dict[str, tuple[str, ...]] = {}
    hints = get_type_hints(row_type)
    for each in fields(row_type):
        hint = hints[each.name]
        nested = next(filter(is_dataclass, (hint, *get_args(hint))), None)
        if nested is None:
            columns[each.name.removesuffix("_")] = (each.name,)
            continue
        prefix = f"{each.name}_" if each.metadata.get("prefixed") else ""
        for name, path in columns_of(cast(type, nested)).items():
            columns[prefix + name] = (each.name, *path)
    return columns


def _cell(value: object, path: tuple[str, ...]) -> object:
    for name in path:
        value = None if value is None else getattr(value, name)
    return value


def table_of(rows: Iterable[Row], row_type: type[Row]) -> pd.DataFrame:
    columns = columns_of(row_type)
    cells = [[_cell(row, path) for path in columns.values()] for row in rows]
    # As objects, so that whole numbers stay whole beside empty cells.
    return pd.DataFrame(cells, columns=list(columns), dtype=object)


def tabulate(rows: Iterable[Row], row_types: Sequence[type[Row]]) -> dict[str, pd.DataFrame]:
    """A table for each type, which has its columns even if it has no rows."""
    by_type: dict[type[Row], list[Row]] = {row_type: [] for row_type in row_types}
    for row in rows:
        by_type[type(row)].append(row)
    return {kind.table_name: table_of(members, kind) for kind, members in by_type.items()}
