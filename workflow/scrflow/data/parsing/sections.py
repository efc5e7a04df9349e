"""A sheet with periods across its columns, cut into runs of rows under their titles."""

from dataclasses import dataclass, field, replace

from scrflow.core.notices import Notice, note
from scrflow.core.periods import Period
from scrflow.data.formats.grid import Sheet, cell_text
from scrflow.data.parsing.numbers import is_number
from scrflow.data.parsing.period_headers import PeriodHeader, is_words, period_header
from scrflow.data.parsing.periods import find_period, read_period
from scrflow.data.parsing.stacked import filled_cells, other_table


@dataclass
class Section:
    """`titles` are those since the last row of figures, from the top."""

    header: PeriodHeader
    titles: list[str]
    # The rows since the last figures that have none: they may hold a label for those under them.
    title_rows: list[int]
    rows: list[int] = field(default_factory=list)


def find_sections(sheet: Sheet, notices: list[Notice]) -> list[Section]:
    sections: list[Section] = []
    header: PeriodHeader | None = None
    titles: list[int] = []
    after_gap, row = True, 0
    while row < len(sheet.rows):
        found = period_header(sheet, row)
        if found and (header is None or _is_next_header(sheet, found, header, after_gap)):
            header = _without_sums(sheet, found, notices)
            titles = [title for title in titles if title < found.top]
            row, after_gap = found.bottom, False
        elif not filled_cells(sheet, row):
            after_gap = True
        elif header is None or not _has_figures(sheet, row, header):
            if header and after_gap and sections and _heads_other_table(sheet, row, header):
                end = _next_gap(sheet, row)
                notices.append(other_table(sheet, row, end))
                titles, row = [], end - 1
            else:
                titles.append(row)
            after_gap = True
        else:
            if titles or not sections or sections[-1].header is not header:
                texts = [" ".join(filter(None, sheet.texts(title))) for title in titles]
                sections.append(Section(header, texts, titles))
            sections[-1].rows.append(row)
            titles, after_gap = [], False
        row += 1
    if sections and titles:
        rows = [sheet.row_label(title) for title in titles]
        notices.append(
            note(
                "remark_rows",
                "{place}: left out row {rows} (a remark).",
                place=sheet.place,
                rows=rows,
            )
        )
    return sections


def _is_next_header(sheet: Sheet, found: PeriodHeader, last: PeriodHeader, after_gap: bool) -> bool:
    """A row of amounts such as 2001, 2003, 2004 looks like a header too."""
    cells = list(found.periods.values())
    if not all(map(is_number, cells)):
        return True
    if all(found.periods.get(column) == cell for column, cell in last.periods.items()):
        return True
    if not after_gap or (len(set(cells)) < len(cells) and not found.labels):
        return False
    corner, last_corner = (sheet.texts(each.row)[: min(each.periods)] for each in (found, last))
    shared = set(cells) & set(last.periods.values())
    return corner == last_corner or not any(corner) or len(shared) > len(cells) * 2 / 3


def _has_figures(sheet: Sheet, row: int, header: PeriodHeader) -> bool:
    cells = [sheet.cell(row, column) for column in header.periods]
    # A date beside a label is a remark, such as the day of printing.
    dates = [cell for cell in cells if read_period(cell) and not is_number(cell)]
    return any(cell_text(cell) and not is_words(cell) and cell not in dates for cell in cells)


def _heads_other_table(sheet: Sheet, row: int, header: PeriodHeader) -> bool:
    has_words = any(is_words(sheet.cell(row, column)) for column in header.periods)
    under = row + 1
    if not has_words or len(filled_cells(sheet, row)) < 2 or under == len(sheet.rows):
        return False
    return _has_figures(sheet, under, header) and not period_header(sheet, under)


def _next_gap(sheet: Sheet, row: int) -> int:
    """An empty row, or a header of periods."""
    later = range(row + 1, len(sheet.rows))
    gaps = (r for r in later if not filled_cells(sheet, r) or period_header(sheet, r))
    return next(gaps, len(sheet.rows))


def _without_sums(sheet: Sheet, header: PeriodHeader, notices: list[Notice]) -> PeriodHeader:
    """Without the years and halves that stand beside their own quarters or months."""
    read = {
        c: p for c, cell in header.periods.items() if isinstance(p := read_period(cell), Period)
    }
    sums = {
        column
        for column, period in read.items()
        if any(
            other.year == period.year and other.per_year > period.per_year
            for other in read.values()
        )
    }
    first = min(header.periods)
    others = [c for c, text in enumerate(sheet.texts(header.row)) if text and c > first]
    unread = [sheet.text(header.row, c) for c in others if c in sums or c not in header.periods]
    if unread:
        # '2024 (provisional)' is likelier to be missed than 'Total' or 'Change'.
        missed = any(find_period(text) and not read_period(text) for text in unread)
        notice = note(
            "columns_not_periods",
            "{place}: left out the columns {headers} (sums, or not periods).",
            place=sheet.at(header.row),
            headers=[f"'{text[:40]}'" for text in dict.fromkeys(unread)],
        )
        notices.append(replace(notice, severity="warning") if missed else notice)
    periods = {column: cell for column, cell in header.periods.items() if column not in sums}
    return replace(header, periods=periods)
