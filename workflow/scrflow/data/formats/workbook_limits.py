"""Refuse a zipped workbook that would exhaust memory, before it is parsed.

The parser allocates the whole rectangle around a sheet's cells, so one value in the far corner
of a tiny file is enough.
"""

import io
import re
import zipfile
from xml.parsers import expat

from scrflow.data.formats.grid import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES, refuse_beyond

# Without such a reference a sheet ends by ZZ9999, which is within the limits.
FAR_CELL = re.compile(rb"""r=["'](?:[A-Z]{3}\d|[A-Z]{1,2}\d{5})""")
# Only cells with content count: formatting alone often runs to the edge of a sheet.
FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")


def check_zipped_workbook(content: bytes, file: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        refuse_beyond(MAX_UNPACKED_BYTES, unpacked, "bytes when unpacked", file)
        for name in archive.namelist():
            if name == "content.xml":
                _check_ods(archive.read(name), file)
            elif "worksheets/" in name and name.endswith(".xml"):
                _check_xlsx_sheet(archive.read(name), file)


def _check_extent(rows: int, columns: int, file: str) -> None:
    refuse_beyond(MAX_ROWS, rows, "rows in one sheet", file)
    refuse_beyond(MAX_CELLS, rows * columns, "cells up to the last filled one of a sheet", file)


def _check_xlsx_sheet(xml: bytes, file: str) -> None:
    if not FAR_CELL.search(xml):
        return
    rows, widest = 0, b""
    for match in FILLED_CELL.finditer(xml):
        rows = max(rows, int(match[2]))
        widest = max(widest, match[1], key=lambda letters: (len(letters), letters))
    columns = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(widest)))
    _check_extent(rows, columns, file)


def _check_ods(xml: bytes, file: str) -> None:
    row = column = width = 0

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, width
        if tag == "table:table":
            row = width = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes or "table:formula" in attributes:
                width = max(width, column)
                _check_extent(row, width, file)

    parser = expat.ParserCreate()
    parser.StartElementHandler = enter
    parser.Parse(xml, True)
