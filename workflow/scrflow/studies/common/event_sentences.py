"""The marked events, as a report tells of them."""

from collections import defaultdict
from collections.abc import Sequence

from scrflow.core.notices import Notice
from scrflow.report.language import say
from scrflow.studies.common.marked_findings import event_marks, periods_of


def event_sentences(notices: Sequence[Notice]) -> list[str]:
    """What the calibrated model does with each marked event."""
    by_name = defaultdict(list)
    for mark in event_marks(notices):
        by_name[mark.arguments["name"]].append(mark)
    sentences = []
    for name, marks in by_name.items():
        facts = {
            "name": name,
            "lines": dict.fromkeys(mark.line for mark in marks),
            "periods": sorted({period for mark in marks for period in periods_of(mark)}),
        }
        if years := marks[0].arguments.get("years"):
            sentence = say(
                "The marked event '{name}' ({lines}; {periods}) recurs once in {years:g} years.",
                years=years,
                **facts,
            )
        else:
            sentence = say("The marked event '{name}' ({lines}; {periods}) is left out.", **facts)
        sentences.append(sentence)
    return sentences
