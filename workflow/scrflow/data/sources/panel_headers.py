"""A header of two rows over periods that run down: lines over figures, or figures over lines."""

from collections.abc import Mapping
from dataclasses import replace

from scrflow.core.segments import recognise_segment
from scrflow.data.formats.grid import Sheet
from scrflow.data.parsing.headers import recognise
from scrflow.data.parsing.period_headers import is_words
from scrflow.data.parsing.table import HEADER_SEARCH_ROWS
from scrflow.data.parsing.titles import split_label
from scrflow.data.sources.panel_columns import FIGURES, KEY_COLUMNS


def with_joined_header(sheet: Sheet, chosen: Mapping[str, str]) -> Sheet:
    """The sheet with headers such as 'Fire Earned premium' in place of the two rows."""
    for row in range(1, min(len(sheet.rows), HEADER_SEARCH_ROWS)):
        if header := _joined(sheet.texts(row - 1), sheet.texts(row), chosen):
            rows = list(sheet.rows)
            rows[row - 1], rows[row] = [], [*header]
            return replace(sheet, rows=rows)
    return sheet


def _joined(upper: list[str], lower: list[str], chosen: Mapping[str, str]) -> list[str] | None:
    filled = [text for text in lower if text]
    if len(set(filled)) == len(filled) or not all(map(is_words, filter(None, upper + lower))):
        return None
    header, lines, joined, over = [], set(), [], ""
    for column, under in enumerate(lower):
        own = upper[column] if column < len(upper) else ""
        if recognise(under or own, KEY_COLUMNS, chosen):
            header.append(under or own)
            continue
        # A cell that is merged or centred over several columns belongs to each.
        over = own or over
        line, figure = (over, under) if recognise(under, FIGURES, {}) else (under, over)
        if line and recognise(figure, FIGURES, {}):
            header.append(f"{line} {figure}")
            lines.add(line)
            joined.append(under)
        elif recognise(under, FIGURES, {}) or split_label(under, FIGURES):
            # A figure without a line, or one such as 'Ceded premium' that would pass for a line's.
            return None
        else:
            header.append(under)
    repeats = len(set(joined)) < len(joined)
    return header if repeats and len(lines) > 1 and any(map(recognise_segment, lines)) else None
