"""How far the calibrated capital rests on single years, and on the events that were marked."""

from collections import defaultdict
from collections.abc import Sequence

from scrflow.core.errors import listing
from scrflow.core.notices import Notice
from scrflow.core.tables import Tables
from scrflow.report.document import Block
from scrflow.report.formats import amount, estimate, rows_where, table
from scrflow.studies.common.marked_findings import event_marks, periods_of

UNMARKED = "unmarked"


def rough(value: float) -> str:
    """To three digits: a range says that the rest mean nothing."""
    return amount(float(f"{value:.3g}"), 3)


def event_sentences(notices: Sequence[Notice]) -> list[str]:
    """What the calibrated model does with each marked event."""
    by_name = defaultdict(list)
    for mark in event_marks(notices):
        by_name[mark.arguments["name"]].append(mark)
    sentences = []
    for name, marks in by_name.items():
        lines = listing(dict.fromkeys(mark.line for mark in marks))
        periods = listing(sorted({period for mark in marks for period in periods_of(mark)}))
        years = marks[0].arguments.get("years")
        fate = f"recurs once in {years:g} years" if years else "is left out"
        sentences.append(f"The marked event '{name}' ({lines}; {periods}) {fate}.")
    return sentences


def without_marks(tables: Tables) -> str | None:
    cases = rows_where(tables["sensitivity"], measure="var")
    values = cases["value"][cases["case"] == UNMARKED]
    return rough(values.iloc[0]) if len(values) else None


def robustness_sentences(tables: Tables, notices: Sequence[Notice]) -> list[str]:
    cases = rows_where(tables["sensitivity"], measure="var").set_index("case")
    years, sentences = cases.drop(index=UNMARKED, errors="ignore"), []
    if len(years):
        year = years["change"].abs().idxmax()
        sentences.append(
            "The range comes from leaving out each year of the history in turn. The year "
            f"{year} moves the capital most: without it, it is {rough(years.at[year, 'value'])}."
        )
    if events := event_sentences(notices):
        unmarked = without_marks(tables)
        sentences += [
            *events,
            f"With no event marked, and the history as it stands, the capital is {unmarked}.",
        ]
    return sentences


def robustness_blocks(tables: Tables, unit: str) -> list[Block]:
    cases = rows_where(tables["sensitivity"], measure="var")
    if cases.empty:
        return []
    names = [f"Without {case}" if case != UNMARKED else "No event marked" for case in cases["case"]]
    changes = list(map(estimate, cases["change"], cases["mc_error"]))
    return [
        table(
            f"Calibrated: 99.5% VaR of the unexpected loss when the history is changed, {unit}.",
            cases.assign(name=names, shown=changes),
            [("History", "name"), ("Capital", "value", rough), ("Change", "shown", str)],
            folded=True,
        )
    ]
