"""The files of resources/papers: each paper's published figures, and where ours are."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import reduce
from typing import Literal

from pydantic import Field

from scrflow.core.schema import Settings
from scrflow.core.tables import Tables
from scrflow.core.yaml_files import merged
from scrflow.validation.recovery import Recovered

# What a figure tests: one step of arithmetic, a formula of several, a simulation, or a fit to data.
Evidence = Literal["arithmetic", "formula", "simulation", "fit"]
# Only `paper` is a published figure that counts. The others are our ratio of two published ones, a
# published one again under a second reading, and a check of our own on synthetic data.
Origin = Literal["paper", "own_ratio", "second_reading", "synthetic"]


class CellKeys(Settings):
    """What a table, a row, a column or a single cell says about its figures."""

    source: str | None = Field(default=None, alias="from")
    """The result table that holds our figure."""
    take: str | None = None
    """Its column."""
    where: dict[str, str | int] = Field(default={})
    """The values of other columns in its row."""
    scale: float = 1.0
    """Brings our figure into the paper's unit."""
    error: str | None = None
    """The column of its Monte Carlo error, which widens the tolerance."""
    plus: float = 0
    """Added to the tolerance, beyond the rounding of the printed figure."""
    plus_share: float = 0
    """The same, as a share of the published figure."""
    allow: float | None = None
    """The whole tolerance, as such a share: it covers rounding and Monte Carlo error too."""
    reason: str = "Allowed: the rounding of the printed figure."
    """Why the tolerance is what it is."""
    differs: str | None = None
    """Why the figure need not reproduce."""
    evidence: Evidence | None = None
    origin: Origin = "paper"


class Cell(CellKeys):
    """One published figure, with all the keys that apply to it."""

    source: str = Field(alias="from")
    take: str
    evidence: Evidence
    item: str
    printed: Decimal


class PublishedTable(CellKeys):
    """`published` has a text for each row, with a figure for each column or "-" for none."""

    table: str
    rows: dict[str, CellKeys]
    columns: dict[str, CellKeys]
    published: list[str]
    cells: dict[str, CellKeys] = Field(default={})

    def figures(self) -> Iterator[Cell]:
        """A cell's keys win over its column's, those over its row's, and those over the table's."""
        for row, line in zip(self.rows, self.published, strict=True):
            for column, text in zip(self.columns, line.split(), strict=True):
                if text == "-":
                    continue
                item = ", ".join(name for name in (row, column) if name)
                layers = (self, self.rows[row], self.columns[column], self.cells.get(item))
                keys = reduce(merged, [_stated_keys(layer) for layer in layers if layer])
                yield Cell.model_validate(keys | {"item": item, "printed": text})


def _stated_keys(layer: CellKeys) -> dict[str, object]:
    return layer.model_dump(include=set(CellKeys.model_fields), exclude_unset=True, by_alias=True)


class UncheckedTable(Settings):
    """A table that cannot be checked without unpublished data."""

    table: str
    title: str
    evidence: Evidence = "fit"
    reason: str | None = None


class Overview(Settings):
    """The lines that open the page."""

    shown: str
    differs: str
    waits: str


class Paper(Settings):
    """`missing` says why a figure needs data, unless its table has a reason of its own."""

    citation: str
    missing: str
    needs_files: bool = False
    """Whether its study needs files that are not shipped, which the overview then says itself."""
    overview: Overview
    synthetic_data: str
    """What `recoveries` draws and fits."""
    tables: list[PublishedTable | UncheckedTable]

    def derived_tables(self, results: Tables) -> Tables:
        """Further tables for `from` to name. `results` is empty if the study has not run."""
        raise NotImplementedError

    def recoveries(self) -> Iterable[Recovered]:
        """Our fits to synthetic data from the paper's model."""
        raise NotImplementedError
