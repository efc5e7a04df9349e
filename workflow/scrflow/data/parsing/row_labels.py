"""Which of the columns beside the periods name the entity, the line and the figure."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from scrflow.core.segments import recognise_segment
from scrflow.data.formats.grid import Sheet, column_letter
from scrflow.data.parsing.headers import map_columns, only_column, recognise
from scrflow.data.parsing.period_headers import PeriodHeader, is_words
from scrflow.data.parsing.sections import Section
from scrflow.data.parsing.titles import is_unit, split_label
from scrflow.data.parsing.typed_table import PERIOD_COLUMNS, TableOptions

ROLES = ("entity", "line", "measure")
# For a row of figures whose own label is empty, so that no title names it instead.
NO_LABEL = "(no label)"


@dataclass(frozen=True)
class Labels:
    """Of one cell of figures; empty where neither its row nor its column says."""

    entity: str
    line: str
    figure: str
    # All label columns that are none of these, by header.
    others: dict[str, str]

    @property
    def text(self) -> str:
        return f"{self.line} {self.figure}"


def read_labels(
    sheet: Sheet, sections: Sequence[Section], figures: Collection[str], options: TableOptions
) -> Iterator[tuple[list[str], dict[tuple[int, int], Labels]]]:
    """For each section: what its header's corner says, and the labels of each (row, column)."""
    for _, same_header in groupby(sections, key=lambda section: section.header.row):
        run = list(same_header)
        header = run[0].header
        columns = _Columns(
            sheet, header, [row for each in run for row in each.rows], figures, options
        )
        above: dict[int, str] = {}
        for section in run:
            cells: dict[tuple[int, int], Labels] = {}
            for row in (*(r for r in section.title_rows if r > header.bottom), *section.rows):
                above = columns.filled_down(row, above)
                if row in section.rows:
                    labels = columns.labels(above)
                    cells |= {(row, c): columns.under(labels, c) for c in header.periods}
            yield (columns.corner if section is run[0] else []), cells


class _Columns:
    """The label columns under one header, told apart by their headers and then by their cells."""

    def __init__(
        self,
        sheet: Sheet,
        header: PeriodHeader,
        rows: Sequence[int],
        figures: Collection[str],
        options: TableOptions,
    ) -> None:
        self.sheet, self.header, self.figures, self.chosen = sheet, header, figures, options.columns
        self.texts = {
            column: texts
            for column in range(len(sheet.rows[header.row]))
            if column not in header.periods
            and (texts := {sheet.text(row, column) for row in rows} - {""})
            # To the right of the first period also stand totals and changes.
            and (column < min(header.periods) or all(map(is_words, texts)))
        }
        self.roles: dict[str, int] = {}
        self.headers: dict[int, str] = {}
        for row in range(header.top, header.bottom + 1):
            self.headers |= {c: text for c in self.texts if (text := sheet.text(row, c))}
            for name, fits in map_columns(sheet, row, ROLES, options.columns, ()).items():
                if filled := [column for column in fits if column in self.texts]:
                    self.roles[name] = only_column(sheet, row, name, filled, options.key)
        corner = (sheet.text(header.row, c) for c in range(min(header.periods)))
        names = (*ROLES, *PERIOD_COLUMNS)
        self.corner = [text for text in corner if text and not recognise(text, names, self.chosen)]
        self.figures_on_top = any(map(self._figure, header.labels.values()))
        self.joined = False
        if not self.figures_on_top:
            self._find_figures()
        if "line" not in self.roles and not self.joined:
            self._find_line()
        # Over one of several label columns, a text is that column's header and no title.
        if len(self.texts) > 1:
            names_line = "line" not in self.roles and not self.joined
            self.corner = [
                text
                for text in self.corner
                if is_unit(text) or self._figure(text) or (names_line and recognise_segment(text))
            ]

    def _figure(self, label: str) -> str | None:
        return recognise(label, self.figures, self.chosen)

    def _find_figures(self) -> None:
        def named(column: int) -> set[str | None]:
            return set(map(self._figure, self.texts[column])) - {None}

        def split(column: int) -> set[str | None]:
            parts = [split_label(text, self.figures) for text in self.texts[column]]
            return {self._figure(part[1]) for part in parts if part}

        if "measure" in self.chosen and "measure" in self.roles:
            return
        free = [column for column in self.texts if column != self.roles.get("entity")]
        best = max(free, key=lambda column: len(named(column)), default=None)
        # One name of a figure among lines can be chance.
        if best is not None and len(named(best)) > (best == self.roles.get("line")):
            column = best
        else:
            both = (c for c in free if {"earned_premium", "incurred_losses"} <= split(c))
            if (joined := next(both, None)) is None:
                # Under 'Item' may stand the lines of a sheet that is named after its figure.
                item = self.roles.get("measure")
                if item is not None and any(map(recognise_segment, self.texts[item])):
                    del self.roles["measure"]
                return
            column, self.joined = joined, "line" not in self.roles or self.roles["line"] == joined
        self.roles = {name: c for name, c in self.roles.items() if c != column}
        self.roles["measure"] = column

    def _find_line(self) -> None:
        """A column under a header of its own, such as 'Basis', is the line only if it shows."""
        free = [
            column
            for column, texts in self.texts.items()
            if column not in self.roles.values()
            and any(is_words(text) and not is_unit(text) for text in texts)
        ]
        known = [column for column in free if any(map(recognise_segment, self.texts[column]))]
        measure = self.roles.get("measure", min(self.header.periods))
        unheaded = [column for column in free if column not in self.headers and column < measure]
        alone = free if len(free) == 1 and "measure" not in self.roles else []
        if candidates := known or unheaded or alone:
            self.roles["line"] = candidates[-1]

    def filled_down(self, row: int, above: dict[int, str]) -> dict[int, str]:
        """A label that is written once stands for the rows under it, up to the next on its left."""
        own = {column: self.sheet.text(row, column) for column in self.texts}
        first = next((column for column, text in own.items() if text), None)
        if first is None:
            return own
        return {c: above.get(c, "") if c < first else text for c, text in own.items()}

    def labels(self, texts: dict[int, str]) -> Labels:
        entity, line, figure = (texts.get(self.roles.get(name, -1), "") for name in ROLES)
        if self.joined:
            line, figure = split_label(figure, self.figures) or ("", figure)
        others = {
            self.headers.get(column, column_letter(column)): text
            for column, text in texts.items()
            if column not in self.roles.values()
        }
        return Labels(entity, line, figure or (NO_LABEL if "measure" in self.roles else ""), others)

    def under(self, labels: Labels, column: int) -> Labels:
        """With what a second row of the header says of the column."""
        label = self.header.labels.get(column, "")
        if self.figures_on_top:
            return replace(labels, figure=label or NO_LABEL)
        if not labels.line and any(map(recognise_segment, self.header.labels.values())):
            return replace(labels, line=label)
        return labels
