"""The keys with which a study names a table, and settles what its file leaves open."""

import codecs
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator

from scrflow.core.schema import Name, Settings
from scrflow.data.formats.paths import table_paths


def _encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except LookupError:
        raise ValueError("name an encoding such as utf-8, cp1254 or cp1252") from None
    return codecs.lookup(name).name


class TableSettings(Settings):
    columns: dict[str, Name] = {}
    """`{our name: the file's header}`, for headers that are not recognised."""
    sheet: Name | None = None
    """Read only this sheet; by default all visible sheets that hold such a table."""
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    """Of text files that are neither Unicode nor Windows-1254 or -1252."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, where the figures leave it open."""
    date_order: Literal["day_first", "month_first"] | None = None
    """The order in dates such as 03/04/2019, where the column leaves it open."""


class TableFile(TableSettings):
    path: str
    """The file, relative to the project folder."""

    @property
    def paths(self) -> list[Path]:
        return table_paths(self.path)


OptionalTable = Annotated[
    TableFile | None,
    BeforeValidator(lambda given: {"path": given} if isinstance(given, str) else given),
]


TABLE_KEYS = tuple(TableSettings.model_fields)
