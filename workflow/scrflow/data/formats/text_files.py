"""Delimited text in the encodings and with the separators that spreadsheets save."""

import csv
import io
import re
from collections import Counter

from scrflow.core.encodings import decode, guessed_code_page
from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.data.formats.grid import MAX_CELLS, MAX_ROWS, Cell, Sheet, refuse_beyond

# Commas come last: they are also found inside numbers and names.
DELIMITERS = "\t;|,"
# Enough of a file to tell how it is written.
SAMPLE_LENGTH = 200_000
# What Turkish and Western European text has beyond ASCII.
USUAL_SIGNS = set("çğıöşüâîûáéíóúñàãõôêäßÇĞİÖŞÜÂÎÛÁÉÍÓÚÑÀÃÕÔÊÄ¿¡ºª°€£‘’“”–—…·\xa0")


def read_text_sheet(content: bytes, file: str, encoding: str | None, key: str) -> Sheet:
    mend = f"Save the file as CSV UTF-8, or name its encoding with `{key}.encoding`."
    text = decode(content, file, encoding, mend)
    refuse_beyond(MAX_ROWS, max(text.count("\n"), text.count("\r")), "rows", file)
    declared = re.match(r'"?sep=(.)"?\s*[\r\n]', text[:20], re.IGNORECASE)
    delimiter = declared[1] if declared else _guess_delimiter(text)
    refuse_beyond(MAX_CELLS, text.count(delimiter), "cells", file)
    lines = io.StringIO(text.rstrip("\x1a"), newline="").readlines()
    reader, start = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0
    rows: list[list[Cell]] = []
    try:
        for row in reader:
            if reader.line_num > start + 1:
                _refuse_lone_quote(row, lines[start : reader.line_num], delimiter)
            rows.append(list(row))
            start = reader.line_num
    except csv.Error as error:
        raise ScrflowError(
            f"{file}, row {len(rows) + 1}: a quotation mark is opened and not closed, or a cell "
            "is far too long. Mend that row."
        ) from error
    if declared:
        rows[0] = []
    code_page = None if encoding else guessed_code_page(content)
    notices = [_code_page_notice(text, code_page, file, key)] if code_page else []
    return Sheet(file, "", rows, notices=notices)


def _refuse_lone_quote(row: list[str], lines: list[str], delimiter: str) -> None:
    """A lone quote swallows the rows after it into one cell. A remark may span lines too."""
    for cell in row:
        if cell.count(delimiter) > 1 and "\n" in cell:
            # Raises unless the quote closes at the end of a cell.
            list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
            # Two lone quotes, such as ditto marks, close each other. Prose has spaces after commas.
            separators = cell.count(delimiter) - cell.count(f"{delimiter} ")
            if separators >= len(row) - 1:
                raise csv.Error(cell)


def _code_page_notice(text: str, code_page: str, file: str, key: str) -> Notice:
    """Any bytes can be read in a code page, so only odd words show that it is the wrong one."""
    for word in re.findall(r'[^\s,;|"]+', text[:SAMPLE_LENGTH]):
        signs = [sign for sign in word if not sign.isascii()]
        if len(signs) == len(word) > 3 or not USUAL_SIGNS.issuperset(signs):
            return warning(
                "doubtful_encoding",
                "{file} is not Unicode and was read as {code_page}, which gives '{word}'. If that "
                "is garbled, set `{key}.encoding`: cp1250 for Central European, cp1251 for "
                "Cyrillic, cp1253 for Greek.",
                file=file,
                code_page=code_page,
                word=word[:40],
                key=key,
            )
    return note(
        "guessed_encoding",
        "{file} is not Unicode and was read as {code_page}; set `{key}.encoding` if it is another.",
        file=file,
        code_page=code_page,
        key=key,
    )


def _guess_delimiter(text: str) -> str:
    """The first candidate that cuts about as many rows into equal parts as any other does."""
    lines = re.sub(r'"[^"]*"', "", text[:SAMPLE_LENGTH]).splitlines()[:500]

    def regular_rows(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line.strip(" "))
        return max(counts.values(), default=0)

    scores = {delimiter: regular_rows(delimiter) for delimiter in DELIMITERS}
    return next(d for d, score in scores.items() if score >= 0.5 * max(scores.values()))
