"""How far the calibrated capital rests on single years, and on the events that were marked."""

from collections.abc import Sequence

from scrflow.core.notices import Notice
from scrflow.core.tables import Tables
from scrflow.report.document import Block, Text
from scrflow.report.formats import amount, estimate, rows_where, table
from scrflow.report.language import say
from scrflow.studies.common.event_sentences import event_sentences

UNMARKED = "unmarked"


def rough(value: float) -> str:
    """To three digits: a range says that the rest mean nothing."""
    return amount(float(f"{value:.3g}"), 3)


def robustness_blocks(tables: Tables, unit: str, notices: Sequence[Notice]) -> list[Block]:
    cases = rows_where(tables["sensitivity"], measure="var")
    if cases.empty:
        return []
    years, sentences = cases[cases["case"] != UNMARKED], event_sentences(notices)
    if len(years):
        decisive = years.loc[years["change"].abs().idxmax()]
        range_reason = say(
            "The calibrated model's range comes from leaving out each year of the history in turn. "
            "The year {year} moves the capital most: without it, it is {capital}.",
            year=decisive["case"],
            capital=rough(decisive["value"]),
        )
        sentences.insert(0, range_reason)
    for unmarked in rows_where(cases, case=UNMARKED)["value"]:
        sentences.append(
            say("With no event marked, the capital would be {capital}.", capital=rough(unmarked))
        )
    names = [
        say("No event marked") if case == UNMARKED else say("Without {year}", year=case)
        for case in cases["case"]
    ]
    changes = list(map(estimate, cases["change"], cases["mc_error"]))
    return [
        Text(" ".join(sentences)),
        table(
            say("The calibrated capital when the history is changed, {unit}.", unit=unit),
            cases.assign(name=names, shown=changes),
            [
                (say("History"), "name"),
                (say("Capital"), "value", rough),
                (say("Change"), "shown", str),
            ],
            folded=True,
        ),
    ]
