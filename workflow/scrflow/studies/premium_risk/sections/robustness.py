"""How far the calibrated capital rests on single years, and on the events that were marked."""

from scrflow.core.tables import Tables
from scrflow.report.document import Block
from scrflow.report.formats import amount, estimate, rows_where, table

UNMARKED = "unmarked"


def rough(value: float) -> str:
    """To three digits: a range says that the rest mean nothing."""
    return amount(float(f"{value:.3g}"), 3)


def robustness_sentences(tables: Tables) -> list[str]:
    cases = rows_where(tables["sensitivity"], measure="var").set_index("case")
    years, sentences = cases.drop(index=UNMARKED, errors="ignore"), []
    if len(years):
        year = years["change"].abs().idxmax()
        sentences.append(
            "The range comes from leaving out each year of the history in turn. The year "
            f"{year} moves the capital most: without it, it is {rough(years.at[year, 'value'])}."
        )
    if UNMARKED in cases.index:
        sentences.append(
            "With no event marked, and the history as it stands, it is "
            f"{rough(cases.at[UNMARKED, 'value'])}."
        )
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
