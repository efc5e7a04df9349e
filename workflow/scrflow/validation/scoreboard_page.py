"""The page that shows each published figure beside ours."""

from typing import get_args

import pandas as pd

from scrflow.report.document import Block, Heading, Section, Text
from scrflow.report.formats import MISSING, Column, amount, fixed, rows_where, table
from scrflow.report.pages import sections_page
from scrflow.validation.derived import read_paper
from scrflow.validation.specification import Evidence

OPENING = (
    "None of the five papers prints its data. Unless the project supplies it, what is reproduced "
    "here follows from their printed inputs, within a tolerance that each table explains."
)
COUNTS = (
    "Published figures that are reproduced, by what they test: one step of arithmetic, a formula, "
    "a simulation, or a fit to the paper's data. Our own ratios, and our checks on synthetic data, "
    "are no figures of the papers and are counted apart. A table that needs data counts as one, "
    "unless its figures are listed."
)


def _printed(value: float) -> str:
    return MISSING if pd.isna(value) else f"{value:,.10g}".replace("-", "−")


def scoreboard_page(scores: pd.DataFrame) -> str:
    """The HTML page of `score_papers`' table: an overview, then a section for each paper."""
    opening: list[Block] = [Text(OPENING), _counts(scores)]
    sections = []
    for name, rows in scores.groupby("paper", sort=False):
        paper = read_paper(name)
        shown = f"Shown: {paper.overview.shown}"
        if (
            not paper.needs_files
            and (rows.dropna(subset="published")["note"] == paper.missing).any()
        ):
            shown = f"{paper.missing} Once it has, this is shown: {paper.overview.shown}"
        opening += [
            Heading(_short_name(name)),
            Text(shown),
            Text(f"Differs: {paper.overview.differs}"),
            Text(f"Waits for data: {paper.overview.waits}"),
        ]
        sections.append(Section(paper.citation, _blocks(rows)))
    return sections_page("What is reproduced", opening, sections)


def _short_name(paper: str) -> str:
    authors, year, _ = read_paper(paper).citation.replace(")", "(").split("(", 2)
    others = " et al." if " and " in authors else ""
    return f"{authors.split(',')[0].strip()}{others} ({year})"


def _counts(scores: pd.DataFrame) -> Block:
    reproduced = {"origin": "paper", "status": "reproduced"}
    counted = {kind.title(): reproduced | {"evidence": kind} for kind in get_args(Evidence)} | {
        "Differ": {"origin": "paper", "status": "differs"},
        "Need data": {"origin": "paper", "status": "needs_data"},
        "Our ratios": {"origin": "own_ratio", "status": "reproduced"},
        "Synthetic": {"origin": "synthetic", "status": "reproduced"},
    }
    counts = [
        {"paper": _short_name(paper)}
        | {label: len(rows_where(rows, **where)) for label, where in counted.items()}
        for paper, rows in scores.groupby("paper", sort=False)
    ]
    columns: list[Column] = [(label, label, fixed(0)) for label in counted]
    return table(COUNTS, pd.DataFrame(counts), [("Paper", "paper"), *columns])


def _label(name: str) -> str:
    return f"Table {name}" if name[0].isdigit() or name[1] == "." else name


def _blocks(rows: pd.DataFrame) -> list[Block]:
    """A paper's tables. A reason is said once, so tables that share one are listed together."""
    blocks: list[Block] = []
    waiting: dict[str, list[str]] = {}
    said: dict[str, str] = {}
    for name, of_table in rows.groupby("table", sort=False):
        if of_table["computed"].isna().all():
            waiting.setdefault(of_table["note"].iloc[0], []).append(_label(name))
        else:
            blocks.append(_table(_label(name), of_table, said))
    for reason, labels in waiting.items():
        blocks.append(Text(f"Not checked: {'; '.join(labels)}. {reason}"))
    return blocks


def _table(label: str, rows: pd.DataFrame, said: dict[str, str]) -> Block:
    """Its commonest note stands in the caption. `said` has the table that first gave each note."""

    def once(note: str) -> str:
        if note in said:
            return "As above." if said[note] == label else f"As for {said[note]}."
        said[note] = label
        return note

    statuses, usual = rows["status"].str.replace("_", " "), rows["note"].mode().iloc[0]
    counts = statuses.value_counts(sort=False)
    tally = ", ".join(f"{count} {status}" for status, count in counts.items())
    caption = f"{label}: {tally}. {once(usual)}"
    notes = ["" if note == usual else once(note) for note in rows["note"]]
    origin = rows["origin"].iloc[0]
    expected = {"own_ratio": "Our ratio", "synthetic": "True value"}.get(origin, "Published")
    return table(
        caption,
        rows.assign(note=notes, status=statuses),
        [
            ("Item", "item"),
            (expected, "published", _printed),
            ("Computed", "computed", amount),
            ("Tolerance", "tolerance", lambda value: amount(value, 2)),
            ("Evidence", "evidence"),
            ("Status", "status"),
            ("Note", "note"),
        ],
        folded="differs" not in counts or origin != "paper",
    )
