"""A sheet with periods across its columns, as a table with a row for each cell of figures.

A cell's line and figure come from its row's labels, else from a second row of the header, else
from the titles over its block, else from the sheet.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from scrflow.core.notices import Notice, warning
from scrflow.core.phrases import phrase
from scrflow.core.segments import recognise_segment
from scrflow.data.formats.grid import Cell, Sheet, cell_text
from scrflow.data.formats.places import Place
from scrflow.data.parsing.header_units import stated, unit_text
from scrflow.data.parsing.row_labels import Labels, read_labels
from scrflow.data.parsing.sections import Section, find_sections
from scrflow.data.parsing.titles import (
    figure_in,
    is_derived,
    line_in,
    lines_of_blocks,
    unit_in,
)
from scrflow.data.parsing.typed_table import Table, TableOptions

PERIOD_COLUMN, VALUE_COLUMN = 0, 1
# The column with each block's title, by which `where` can choose blocks.
TITLE = "title"


@dataclass(frozen=True)
class UnpivotedSheet(Sheet):
    """Messages name the cells of `original`. `origins` has each row's (header, row, column)."""

    original: Sheet | None = None
    origins: Sequence[tuple[int, int, int]] = ()

    def at(self, row: int, column: int | None = None) -> Place:
        assert self.original
        header_row, figure_row, figure_column = self.origins[row]
        if row and column in (PERIOD_COLUMN, VALUE_COLUMN):
            above = column == PERIOD_COLUMN
            return self.original.at(header_row if above else figure_row, figure_column)
        return self.original.at(figure_row)


@dataclass
class Block:
    """Sections that belong together, since no row repeats another's labels and period."""

    titles: list[str]
    cells: list[tuple[Section, int, int, Labels]] = field(default_factory=list)
    keys: set[tuple[str, ...]] = field(default_factory=set)
    line: str = ""
    figure: str = ""

    def lacks(self, name: str) -> bool:
        return not any(getattr(labels, name) for *_, labels in self.cells)


@dataclass(frozen=True)
class Across:
    """A sheet's blocks, before it is known whether other sheets have any."""

    sheet: Sheet
    blocks: list[Block]
    notices: list[Notice]

    @property
    def titles(self) -> list[str]:
        return self.blocks[0].titles

    @property
    def header_row(self) -> int:
        return self.blocks[0].cells[0][0].header.row


def find_across(sheet: Sheet, figures: Collection[str], options: TableOptions) -> Across | None:
    notices: list[Notice] = []
    sections = find_sections(sheet, notices)
    blocks: list[Block] = []
    for section, (corner, rows) in zip(
        sections, read_labels(sheet, sections, figures, options), strict=True
    ):
        new = Block([*section.titles, *corner])
        for (row, column), labels in rows.items():
            new.cells.append((section, row, column, labels))
            period = cell_text(section.header.periods[column])
            new.keys.add(
                (labels.entity, labels.line, labels.figure, period, *labels.others.values())
            )
        if blocks and not _starts_block(new, blocks, figures, options):
            blocks[-1].cells += new.cells
            blocks[-1].keys |= new.keys
        else:
            blocks.append(new)
    return Across(sheet, blocks, notices) if blocks else None


def _starts_block(
    new: Block, blocks: list[Block], figures: Collection[str], options: TableOptions
) -> bool:
    """Otherwise its title is a subheading, such as 'Costs' or 'Personal lines'."""
    if new.keys & blocks[-1].keys:
        return True
    if new.cells[0][0].header is not blocks[-1].cells[-1][0].header and new.titles:
        periods = {key[3] for key in new.keys}
        if periods & {key[3] for key in blocks[-1].keys}:
            return True
    if new.lacks("figure") and any(
        figure_in(title, figures, options.columns) or is_derived(title) for title in new.titles
    ):
        return True
    repeats = any(block.titles[-1:] == new.titles[-1:] for block in blocks[:-1])
    return new.lacks("line") and bool(new.titles) and (repeats or bool(line_in(new.titles)))


def unpivot(
    across: Across, figures: Collection[str], options: TableOptions, line: str, figure: str
) -> Table:
    """`line` and `figure` are the sheet's own, for what neither labels nor titles name."""
    sheet, notices = across.sheet, list(across.notices)
    blocks = _without_derived(across, notices)
    _name_figures(blocks, figures, options, figure)
    _name_lines(blocks, figures, line)
    others = list(dict.fromkeys(h for b in blocks for *_, each in b.cells for h in each.others))
    names = ["period", "value", "measure", "line", "unit"]
    if not all(block.lacks("entity") for block in blocks):
        names.append("entity")
    rows: list[list[Cell]] = [[*[""] * len(names), *others, TITLE]]
    origins = [(across.header_row, across.header_row, 0)]
    for block in blocks:
        for section, row, column, labels in block.cells:
            cells = {
                "period": section.header.periods[column],
                "value": sheet.cell(row, column),
                "measure": labels.figure or block.figure,
                "line": labels.line or block.line,
                "unit": unit_in(
                    [*across.titles, *block.titles, *labels.others.values(), labels.text]
                ),
                "entity": labels.entity,
            }
            described = [labels.others.get(header, "") for header in others]
            title = section.header.labels.get(column) or "".join(block.titles[-1:])
            rows.append([*(cells[name] for name in names), *described, title])
            origins.append((section.header.row, row, column))
    row_labels = [sheet.row_label(row) for _, row, _ in origins]
    long = UnpivotedSheet(
        sheet.file, sheet.name, rows, row_labels=row_labels, original=sheet, origins=origins
    )
    columns = {name: column for column, name in enumerate(names)}
    return Table(long, 0, columns, list(range(1, len(rows))), options, notices)


def _without_derived(across: Across, notices: list[Notice]) -> list[Block]:
    """A later block of growth rates or shares has the labels of the amounts."""
    kept = across.blocks[:1]
    for block in across.blocks[1:]:
        title = "".join(block.titles[-1:])
        in_percent = not block.lacks("figure") and stated(unit_text(title), "share")
        if (
            not block.lacks("figure")
            and (is_derived(title) or in_percent)
            and not recognise_segment(title)
        ):
            notices.append(
                warning(
                    "derived_block",
                    "{place}: left out the block '{title}', which does not seem to hold amounts.",
                    place=across.sheet.at(block.cells[0][1]),
                    title=title[:60],
                )
            )
        else:
            kept.append(block)
    return kept


def _name_figures(
    blocks: list[Block], figures: Collection[str], options: TableOptions, figure: str
) -> None:
    """A block of other lines keeps the figure before it. One of the same lines cannot."""
    for number, block in enumerate(blocks):
        named = (figure_in(title, figures, options.columns) for title in reversed(block.titles))
        inherits = block.lacks("line") or number == 0
        if any(map(is_derived, block.titles[-1:])) and number:
            inherits = False
        unknown = phrase("the block '{text}'", text="".join(block.titles[-1:])[:60])
        block.figure = next(filter(None, named), figure if inherits else unknown)
        figure = block.figure


def _name_lines(blocks: list[Block], figures: Collection[str], line: str) -> None:
    """Any title is a line's name if blocks would otherwise repeat one another."""
    unnamed = [block for block in blocks if block.lacks("line")]
    keys = [
        (block.figure if block.lacks("figure") else "", key)
        for block in unnamed
        for key in block.keys
    ]
    names: Sequence[str | None] = [None] * len(unnamed)
    if len(set(keys)) < len(keys):
        in_titles = figures if any(block.lacks("figure") for block in unnamed) else ()
        names = lines_of_blocks([block.titles for block in unnamed], in_titles)
    elif len({line_in(block.titles) for block in unnamed} - {None}) > 1:
        names = [line_in(block.titles) for block in unnamed]
    for block, name in zip(unnamed, names, strict=True):
        line = block.line = name or line
