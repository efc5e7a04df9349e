"""Delimited text in the encodings and with the separators that spreadsheets save."""

import csv
import io
import re
from collections import Counter

from scrflow.core.encodings import decode
from scrflow.core.errors import ScrflowError
from scrflow.data.formats.grid import MAX_CELLS, MAX_ROWS, Cell, Sheet, refuse_beyond

# Commas come last: they are also found inside numbers and names.
DELIMITERS = "\t;|,"
ENCODING_MEND = "Save the file as CSV UTF-8, or name its encoding with `data.encoding`."


def read_text_sheet(content: bytes, file: str, encoding: str | None) -> Sheet:
    text = decode(content, file, encoding, ENCODING_MEND)
    refuse_beyond(MAX_ROWS, max(text.count("\n"), text.count("\r")), "rows", file)
    declared = re.match(r'"?sep=(.)"?\s*[\r\n]', text[:20], re.IGNORECASE)
    delimiter = declared[1] if declared else _guess_delimiter(text)
    refuse_beyond(MAX_CELLS, text.count(delimiter), "cells", file)
    lines = io.StringIO(text.rstrip("\x1a"), newline="")
    rows: list[list[Cell]] = []
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            rows.append(list(row))
            # A lone quote swallows the rows after it into one cell.
            if any(cell.count(delimiter) > 1 and "\n" in cell for cell in row):
                raise csv.Error(rows.pop())
    except csv.Error as error:
        raise ScrflowError(
            f"{file}, row {len(rows) + 1}: a quotation mark is opened and not closed, or a cell "
            "is far too long. Mend that row."
        ) from error
    if declared:
        rows[0] = []
    return Sheet(file, "", rows)


def _guess_delimiter(text: str) -> str:
    """The first candidate that cuts about as many rows into equal parts as any other does."""
    lines = re.sub(r'"[^"]*"', "", text[:200_000]).splitlines()[:500]

    def regular_rows(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line.strip(" "))
        return max(counts.values(), default=0)

    scores = {delimiter: regular_rows(delimiter) for delimiter in DELIMITERS}
    return next(d for d, score in scores.items() if score >= 0.5 * max(scores.values()))
