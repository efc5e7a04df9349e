"""The data is checked before its events are known. Here its warnings learn of them."""

from collections.abc import Sequence
from typing import Any

from scrflow.core.notices import Notice, note, warning


def event_marks(notices: Sequence[Notice]) -> list[Notice]:
    """One for each event and each line in which the calibrated model heeds it."""
    return [notice for notice in notices if notice.kind in ("event_left_out", "event_recurs")]


def periods_of(notice: Notice) -> list[str]:
    periods = notice.arguments.get("periods")
    return list(map(str, periods)) if isinstance(periods, list) else []


def with_marked_findings(notices: Sequence[Notice]) -> list[Notice]:
    """So that none says that a marked figure is kept, or advises marking it."""
    marks = event_marks(notices)
    return [_in_view_of(notice, marks) for notice in notices]


def _in_view_of(finding: Notice, marks: Sequence[Notice]) -> Notice:
    marks = [mark for mark in marks if finding.line in (None, mark.line)]
    if finding.kind == "schedule_p_premium_missing":
        return _schedule_p_fault(finding, marks)
    marks = [mark for mark in marks if mark.entity == finding.entity]
    # A summary of several lines has no list of periods.
    if periods := set(periods_of(finding)):
        marks = [mark for mark in marks if periods & set(periods_of(mark))]
    if finding.kind not in ("outlier", "thin_premium") or not marks:
        return finding
    names = dict.fromkeys(f"'{mark.arguments['name']}'" for mark in marks)
    about: dict[str, Any] = {"entity": finding.entity, "line": finding.line, "events": names}
    if periods and periods <= {period for mark in marks for period in periods_of(mark)}:
        return note(
            "outlier_marked",
            "{entity}, line '{line}' has an outlier in {periods:4}: losses are {ratio:.0%} of "
            "premium in {worst} against a median of {median:.0%} ({place}). It is marked as "
            "{events}, so the method calibrated sets it apart. Other methods keep it.",
            **about,
            **dict[str, Any](finding.arguments),
        )
    return warning(
        "finding_beside_events",
        "{finding} But the method calibrated sets apart the periods that are marked as {events}.",
        finding=finding.wording if finding.template else finding.text,
        **about,
    )


def _schedule_p_fault(finding: Notice, marks: Sequence[Notice]) -> Notice:
    entities = [m.entity for m in marks if m.kind == "event_left_out" and "2001" in periods_of(m)]
    if not entities:
        return finding
    return warning(
        "schedule_p_premium_marked",
        "Schedule P lacks much of the 2001 workers' compensation premium (wkcomp) while it has the "
        "losses. The study marks it as an event, so the method calibrated leaves it out for "
        "{entities}. Wherever else it enters, the line's risk is too high.",
        line=finding.line,
        entities=entities,
    )
