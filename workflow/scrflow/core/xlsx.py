"""New workbooks in which text stays text, and whose bytes do not depend on the clock."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from scrflow.core.storage import replacing


class TextSafeSheet(Worksheet):
    def __init__(self) -> None:
        super().__init__()
        # Otherwise "=1+2" and "{=1+2}" would become formulas, and addresses links.
        self.add_write_handler(str, Worksheet.write_string)


@contextmanager
def new_workbook(path: Path) -> Iterator[Workbook]:
    with replacing(path) as scratch, Workbook(scratch, {"in_memory": True}) as workbook:
        workbook.worksheet_class = TextSafeSheet
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        yield workbook
