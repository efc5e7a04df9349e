"""Delimited text in the encodings and with the separators that spreadsheets save."""

import codecs
import csv
import io
import re
from collections import Counter

from scrflow.errors import ScrflowError
from scrflow.ingest.grid import MAX_CELLS, MAX_ROWS, Cell, Sheet, refuse_beyond

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Commas come last: they are also found inside numbers and names.
DELIMITERS = "\t;|,"
ENCODING_MEND = "Save the file as CSV UTF-8, or name its encoding with `data.encoding`."


def read_text_sheet(content: bytes, file: str, encoding: str | None) -> Sheet:
    text = decode(content, file, encoding)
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


def decode(content: bytes, file: str, encoding: str | None, mend: str = ENCODING_MEND) -> str:
    marked = next((name for mark, name in MARKS if content.startswith(mark)), None)
    chosen = marked or encoding or _guess_encoding(content)
    try:
        text = content.decode(chosen)
    except UnicodeError as error:
        row = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise ScrflowError(f"{file}, row {row}: this is not {chosen} text. {mend}") from error
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise ScrflowError(
            f"{file}, row {row}: a NUL character, so this is damaged or not a table. Save it as "
            "CSV, xlsx, xls or ods."
        )
    return text


def _guess_encoding(content: bytes) -> str:
    sample = content[:2000]
    if sample.count(0) > len(sample) / 4:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        lenient = content.decode("utf-8", "replace")
        broken = lenient.count("\ufffd")
        if len(re.findall(r"[^\0-\x7f]", lenient)) - broken > broken:
            return "utf-8"  # with a damaged byte, which the caller then reports by its row
        # The two code pages differ only in Turkish ĞİŞğış against Icelandic ÐÝÞðýþ, and in Žž.
        return "cp1252" if re.search(b"[\x8e\x9e]", content) else "cp1254"
    return "utf-8"


def _guess_delimiter(text: str) -> str:
    """The first candidate that cuts about as many rows into equal parts as any other does."""
    lines = re.sub(r'"[^"]*"', "", text[:200_000]).splitlines()[:500]

    def regular_rows(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line.strip(" "))
        return max(counts.values(), default=0)

    scores = {delimiter: regular_rows(delimiter) for delimiter in DELIMITERS}
    return next(d for d, score in scores.items() if score >= 0.5 * max(scores.values()))
