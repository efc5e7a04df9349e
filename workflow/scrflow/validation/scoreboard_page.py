"""The page that shows each published figure beside ours."""

import pandas as pd

from scrflow.core.resources import read_resource
from scrflow.report.document import Block, Section, Text
from scrflow.report.formats import MISSING, amount, table
from scrflow.report.pages import sections_page

OPENING = (
    "Each results table of the five papers, in the paper's own units. A figure is reproduced if it "
    "lies within its tolerance, which comes from rounding and Monte Carlo error. A table "
    "that needs unpublished data cannot be checked."
)


def _printed(value: float) -> str:
    return MISSING if pd.isna(value) else f"{value:,.10g}".replace("-", "−")


def scoreboard_page(scores: pd.DataFrame) -> str:
    sections = []
    for paper, own in scores.groupby("paper", sort=False):
        blocks: list[Block] = []
        for name, rows in own.groupby("table", sort=False):
            counts = rows["status"].str.replace("_", " ").value_counts(sort=False)
            tally = ", ".join(f"{count} {status}" for status, count in counts.items())
            label = f"Table {name}" if name[0].isdigit() or name[1] == "." else name
            if rows["computed"].isna().all():
                blocks.append(Text(f"{label} needs data. {rows['note'].iloc[0]}"))
                continue
            usual = rows["note"].mode().iloc[0]
            blocks.append(
                table(
                    f"{label}: {tally}. {usual}",
                    rows.assign(
                        note=rows["note"].where(rows["note"] != usual, ""),
                        status=rows["status"].str.replace("_", " "),
                    ),
                    [
                        ("Item", "item"),
                        ("Published", "published", _printed),
                        ("Computed", "computed", amount),
                        ("Tolerance", "tolerance", lambda value: amount(value, 2)),
                        ("Status", "status"),
                        ("Note", "note"),
                    ],
                    folded="differs" not in set(rows["status"]),
                )
            )
        sections.append(Section(read_resource(f"papers/{paper}.yaml")["citation"], blocks))
    return sections_page("What is reproduced", [Text(OPENING)], sections)
