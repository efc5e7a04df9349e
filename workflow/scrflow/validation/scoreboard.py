"""Each published figure beside ours. The figures and their tolerances are in resources/papers."""

from collections.abc import Mapping
from functools import cache
from typing import Literal

import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.tables import Row, Tables, table_of
from scrflow.report.formats import rows_where
from scrflow.validation.derived import PAPERS, read_paper
from scrflow.validation.specification import Cell, Evidence, Origin, UncheckedTable

# A simulated figure may be this many of its Monte Carlo standard errors away.
STANDARD_ERRORS = 3
# For fits to synthetic data: there are forty, and most errors are estimated from 16 samples.
RECOVERY_ERRORS = 4
RECOVERY_TABLE = "Our fit to synthetic data"


class ScoreRow(Row, table="reproduction"):
    paper: str
    table: str
    item: str
    published: float | None = None
    computed: float | None = None
    tolerance: float | None = None
    status: Literal["reproduced", "differs", "needs_data"] = "needs_data"
    note: str | None = None
    evidence: Evidence = "fit"
    origin: Origin = "paper"


def score_papers(results: Mapping[str, Tables]) -> pd.DataFrame:
    """The table of reproduction.csv, from the tables of those of the papers' studies that ran.

    Raises ScrflowError if a figure differs and its paper's file gives no reason for that.
    """
    rows = []
    for name in PAPERS:
        paper, tables = read_paper(name), results.get(name, {})
        tables = {**tables, **paper.derived_tables(tables)}
        for table in paper.tables:
            if isinstance(table, UncheckedTable):
                reason = table.reason or paper.missing
                rows.append(
                    ScoreRow(name, table.table, table.title, note=reason, evidence=table.evidence)
                )
                continue
            for cell in table.figures():
                row = ScoreRow(name, table.table, cell.item, note=paper.missing)
                row.published = float(cell.printed)
                row.evidence, row.origin = cell.evidence, cell.origin
                if cell.source in tables:
                    _score(row, cell, rows_where(tables[cell.source], **cell.where))
                rows.append(row)
        rows += _recovery_rows(name)
    unexplained = [row for row in rows if row.status == "differs" and row.note is None]
    if unexplained:
        raise ScrflowError(
            "\n".join(map(_difference, unexplained[:10]))
            + f"\nPublished figures that no longer reproduce: {len(unexplained)}. "
            "To try other inputs, copy the paper's study under another name and restore this one."
        )
    return table_of(rows, ScoreRow).infer_objects()


@cache
def _recovery_rows(name: str) -> list[ScoreRow]:
    """`published` is the paper's parameter that the synthetic data was drawn with."""
    paper, rows = read_paper(name), []
    note = f"Synthetic: {paper.synthetic_data} Allowed: {RECOVERY_ERRORS} standard errors."
    for each in paper.recoveries():
        tolerance = RECOVERY_ERRORS * each.error
        row = ScoreRow(name, RECOVERY_TABLE, each.item, each.truth, each.estimate, tolerance)
        row.status, row.origin = "differs", "synthetic"
        if abs(each.estimate - each.truth) <= tolerance:
            row.status, row.note = "reproduced", note
        rows.append(row)
    return rows


def _score(row: ScoreRow, cell: Cell, found: pd.DataFrame) -> None:
    """Fill in the row from `found`, the rows of our table that match the cell."""
    has_figure = len(found) == 1 and pd.notna(found[cell.take].item())
    if not has_figure and cell.differs:
        row.note = "The study does not compute this figure."
        return
    published = float(cell.printed)
    if cell.allow and published:
        row.tolerance = cell.allow * abs(published)
    else:
        rounding = 0.5 * 10.0 ** int(cell.printed.as_tuple().exponent)
        row.tolerance = rounding + cell.plus + cell.plus_share * abs(published)
    row.status, row.note = "differs", cell.differs
    if has_figure:
        row.computed = cell.scale * found[cell.take].item()
        if cell.error and cell.allow is None:
            row.tolerance += STANDARD_ERRORS * cell.scale * found[cell.error].fillna(0).item()
        # The last factor keeps a figure that is exactly at the limit within it.
        if abs(row.computed - published) <= row.tolerance * (1 + 1e-9):
            row.status, row.note = "reproduced", cell.reason


def _difference(row: ScoreRow) -> str:
    found = "missing" if row.computed is None else f"{row.computed:.6g}"
    return (
        f"{row.paper}, table {row.table}, {row.item}: {found} against the published "
        f"{row.published:g} ± {row.tolerance:.2g}."
    )
