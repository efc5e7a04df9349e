"""Advice about a table's settings, under the key that the table has in its study."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from scrflow.core.errors import ScrflowError
from scrflow.data.parsing.table_settings import TABLE_KEYS

SETTING = re.compile(rf"`data\.({'|'.join(TABLE_KEYS)})(?=[`:])")


@contextmanager
def advice_under(key: str) -> Iterator[None]:
    """Errors raised within name `data.triangles.columns`, say, in place of `data.columns`."""
    try:
        yield
    except ScrflowError as error:
        message = SETTING.sub(rf"`{key}.\1", str(error))
        if key == "data" or f"`{key}." not in message or "goes beside `path`" in message:
            raise
        table = key.rpartition(".")[2]
        raise ScrflowError(
            f"{message} Such a key goes beside `path`: `{table}: {{path: ..., key: value}}`."
        ) from error
