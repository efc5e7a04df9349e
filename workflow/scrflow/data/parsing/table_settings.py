"""The keys with which a study names a table, and settles what its file leaves open."""

import codecs
import datetime
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, model_validator

from scrflow.core.schema import Name, Settings, one_or_more
from scrflow.data.formats.paths import table_paths


def _encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except LookupError:
        raise ValueError("name an encoding such as utf-8, cp1254 or cp1252") from None
    return codecs.lookup(name).name


def _as_shown(value: object) -> object:
    """YAML makes dates and truth values of what a cell shows as text."""
    return str(value) if isinstance(value, datetime.date | bool) else value


CellValues = Annotated[
    list[Annotated[Name, BeforeValidator(_as_shown)]],
    BeforeValidator(one_or_more),
    Field(min_length=1),
]


class TableSettings(Settings):
    columns: dict[str, Name] = {}
    """`{scrflow's name: the file's header}`, for headers that are not recognised."""
    sheet: Name | None = None
    """Read only this sheet; by default all visible sheets that hold such a table."""
    where: dict[Name, CellValues] = {}
    """`{column: value or list}`: read only the rows with these values. Name the column by its
    header, or by scrflow's name for it."""
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    """The encoding of a text file. Unicode, Windows-1254 and Windows-1252 are recognised without
    it."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark. It is needed only if the figures could be read both ways."""
    date_order: Literal["day_first", "month_first"] | None = None
    """The order in dates such as 03/04/2019. It is needed only if the dates could be read both
    ways."""

    _key: str = "data"

    @property
    def key(self) -> str:
        """Where these keys stand in the study, so that a message names the right ones."""
        return self._key

    @model_validator(mode="after")
    def _name_inner_tables(self) -> Self:
        for name, value in self:
            if isinstance(value, TableSettings):
                value._key = f"{self._key}.{name}"
        return self


class TableFile(TableSettings):
    path: str
    """The file, relative to the project folder."""

    @property
    def paths(self) -> list[Path]:
        return table_paths(self.path)


def named_by_field(table: TableFile | None, field: ValidationInfo) -> TableFile | None:
    if table and field.field_name:
        table._key = field.field_name
    return table


OptionalTable = Annotated[
    TableFile | None,
    BeforeValidator(lambda given: {"path": given} if isinstance(given, str) else given),
    AfterValidator(named_by_field),
]


TABLE_KEYS = tuple(TableSettings.model_fields)
