"""The page that shows each published figure beside ours."""

import pandas as pd

from scrflow.report.document import Block, Section, Text
from scrflow.report.formats import MISSING, amount, table
from scrflow.report.pages import sections_page
from scrflow.validation.derived import read_paper

OPENING = (
    "Each results table of the five papers, in the paper's own units. A figure is reproduced if it "
    "lies within its tolerance, which comes from rounding and Monte Carlo error. A table "
    "that needs unpublished data cannot be checked."
)


def _printed(value: float) -> str:
    return MISSING if pd.isna(value) else f"{value:,.10g}".replace("-", "−")


def scoreboard_page(scores: pd.DataFrame) -> str:
    """The HTML page of `score_papers`' table, with a section for each paper."""
    sections = []
    for paper, of_paper in scores.groupby("paper", sort=False):
        blocks = [_block(name, rows) for name, rows in of_paper.groupby("table", sort=False)]
        sections.append(Section(read_paper(paper).citation, blocks))
    return sections_page("What is reproduced", [Text(OPENING)], sections)


def _block(name: str, rows: pd.DataFrame) -> Block:
    """One of a paper's tables. Its commonest note stands in the caption, not in each row."""
    label = f"Table {name}" if name[0].isdigit() or name[1] == "." else name
    if rows["computed"].isna().all():
        return Text(f"{label} needs data. {rows['note'].iloc[0]}")
    statuses, usual = rows["status"].str.replace("_", " "), rows["note"].mode().iloc[0]
    counts = statuses.value_counts(sort=False)
    tally = ", ".join(f"{count} {status}" for status, count in counts.items())
    return table(
        f"{label}: {tally}. {usual}",
        rows.assign(note=rows["note"].where(rows["note"] != usual, ""), status=statuses),
        [
            ("Item", "item"),
            ("Published", "published", _printed),
            ("Computed", "computed", amount),
            ("Tolerance", "tolerance", lambda value: amount(value, 2)),
            ("Status", "status"),
            ("Note", "note"),
        ],
        folded="differs" not in counts,
    )
