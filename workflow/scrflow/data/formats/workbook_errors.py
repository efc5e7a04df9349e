"""Cells of an xlsx file with an error such as #REF!, which the workbook parser gives as empty."""

import io
import re
import zipfile
from xml.parsers import expat

from scrflow.data.formats.grid import ERROR_VALUE

# By sheet: the row, the column and what the cell shows.
Errors = dict[str, list[tuple[int, int, str]]]
UNNAMED = "#ERROR!"


def zipped_errors(content: bytes) -> Errors:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.namelist()
        # An ods file needs no search: its errors come as the text that they show.
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(members):
            return {}
        links = _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        errors = {}
        for sheet in _elements(archive.read("xl/workbook.xml"), "sheet"):
            member = "xl/" + targets.get(sheet.get("id"), "").lstrip("/").removeprefix("xl/")
            if member in members:
                errors[sheet.get("name", "")] = _xlsx_errors(archive.read(member))
        return errors


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _elements(xml: bytes, wanted: str) -> list[dict[str, str]]:
    found = []

    def enter(tag: str, attributes: dict[str, str]) -> None:
        if _local(tag) == wanted:
            found.append({_local(name): value for name, value in attributes.items()})

    parser = expat.ParserCreate()
    parser.StartElementHandler = enter
    parser.Parse(xml, True)
    return found


def _xlsx_errors(xml: bytes) -> list[tuple[int, int, str]]:
    if b't="e"' not in xml and b"t='e'" not in xml:
        return []
    found: list[tuple[int, int, str]] = []
    row = column = -1
    failed = False

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, failed
        # A row or a cell without a reference follows the one before it.
        reference = re.fullmatch(r"([A-Z]*)([0-9]+)", attributes.get("r", ""))
        if _local(tag) == "row":
            row, column, failed = int(reference[2]) - 1 if reference else row + 1, -1, False
        elif _local(tag) == "c":
            column, failed = column + 1, attributes.get("t") == "e"
            if reference:
                letters = enumerate(reversed(reference[1]))
                column = sum((ord(letter) - 64) * 26**power for power, letter in letters) - 1
                row = int(reference[2]) - 1
            if failed:
                found.append((row, column, UNNAMED))

    def text(shown: str) -> None:
        if failed and ERROR_VALUE.fullmatch(shown):
            found[-1] = (row, column, shown)

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = enter, text
    parser.Parse(xml, True)
    return found
