"""Warnings grouped by what they say, and ranked by their effect on the headline.

`method` is the headline's method or, in a study of the standard formula, its calibration.
`shares` has each (entity, line)'s share of that entity's headline capital, and may be empty.
"""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from scrflow.core.notices import Notice
from scrflow.core.phrases import Wording
from scrflow.report.document import Concern
from scrflow.report.language import listed, notice_text, say, translated
from scrflow.studies.common.concern_topics import (
    TOPIC_OF_KIND,
    TOPICS,
    USUAL_EFFECT,
    Case,
    Gravity,
    Topic,
)
from scrflow.studies.common.labels import explained_line, method_name

Shares = Mapping[tuple[str, str], float]
# About three printed lines.
LONGEST_TEXT = 300
MOST_NAMED = 4
# The hybrid adds to SARIMA's fit. Beside any method of reserve risk, premium risk is calibrated.
BUILT_ON = {"hybrid": "sarima", "merz_wuthrich": "calibrated", "bootstrap": "calibrated"}


@dataclass(frozen=True)
class _Group:
    """`cases` has the worst first. A kind that this release does not know has no topic."""

    topic: Topic | None
    gravity: Gravity
    notices: list[Notice]
    cases: list[Case]


def ranked_concerns(notices: Sequence[Notice], method: str, shares: Shares) -> list[Concern]:
    """One for each topic of the warnings, the gravest first, in the report's language."""
    entities = {notice.entity for notice in notices if notice.entity} | {e for e, _ in shares}
    return [
        Concern(
            _summary(group, name_entities=len(entities) > 1),
            list(dict.fromkeys(map(notice_text, group.notices))),
            bears_on_headline=group.gravity != Gravity.SIDE,
        )
        for group in _groups(notices, method, shares)
    ]


def ranked(notices: Sequence[Notice], method: str, shares: Shares) -> list[Notice]:
    """The warnings in the order of their concerns, and then the notes as they came."""
    warnings = [notice for group in _groups(notices, method, shares) for notice in group.notices]
    return warnings + [notice for notice in notices if notice.severity != "warning"]


def _groups(notices: Sequence[Notice], method: str, shares: Shares) -> list[_Group]:
    calibrations = [each.arguments.get("name") for each in notices if each.kind == "calibration"]
    alike: dict[tuple[Topic | str, bool], list[Notice]] = defaultdict(list)
    for notice in notices:
        if notice.severity == "warning":
            # Unclassified notices have nothing in common.
            unknown = notice.text if notice.kind == "unclassified" else notice.kind
            bears = _bears_on(notice, method, is_calibration=method in calibrations)
            alike[TOPIC_OF_KIND.get(notice.kind, unknown), bears].append(notice)
    groups = [
        _group(topic if isinstance(topic, Topic) else None, bears, found, shares)
        for (topic, bears), found in alike.items()
    ]
    return sorted(groups, key=lambda group: _rank(group, shares))


def _bears_on(notice: Notice, method: str, is_calibration: bool) -> bool:
    if is_calibration:
        return notice.arguments.get("calibration", method) == method
    topic = TOPIC_OF_KIND.get(notice.kind)
    if topic and (method in topic.not_for or (topic.only_for and method not in topic.only_for)):
        return False
    # A method has a back-test of its own, whatever it is built on.
    is_inherited = notice.method == BUILT_ON.get(method)
    return notice.method in (None, method) or (is_inherited and notice.kind != "backtest_failed")


def _group(topic: Topic | None, bears: bool, notices: list[Notice], shares: Shares) -> _Group:
    def weight(case: Case) -> float:
        return _size(topic, case) * _share(case, shares)

    gravity = TOPICS[topic] if topic else Gravity.DOUBT
    notices = sorted(notices, key=lambda notice: -max(map(weight, _cases(notice))))
    cases = sorted((case for each in notices for case in _cases(each)), key=weight, reverse=True)
    return _Group(topic, gravity if bears else Gravity.SIDE, notices, cases)


def _rank(group: _Group, shares: Shares) -> tuple[int, float, int]:
    place = list(TOPICS).index(group.topic) if group.topic else len(TOPICS)
    if group.gravity not in (Gravity.DOUBT, Gravity.MINOR):
        return group.gravity, 0, place
    # Each line counts once, with its worst case, and can move no more than its own capital.
    effects: dict[tuple[str, str], float] = {}
    for case in group.cases:
        effect = min(_size(group.topic, case), 1) * _share(case, shares)
        effects.setdefault((case["entity"], case["line"]), effect)
    # Without shares, nothing says that two lines weigh more than the whole book.
    return group.gravity, -(sum if shares else max)(effects.values()), place


def _cases(notice: Notice) -> Iterator[Case]:
    """One for each line or entity that a notice lists, or else the notice's own."""
    case: dict[str, Any] = dict(notice.wording.arguments)
    listed = case.get("lines") or case.get("cells")
    if notice.kind == "entities_without_triangles":
        yield from (case | {"entity": name} for name in case["names"])
    elif isinstance(listed, list):
        for item in listed:
            yield {**case, **(item.arguments if isinstance(item, Wording) else {"line": item})}
    else:
        yield case


def _size(topic: Topic | None, case: Case) -> float:
    if topic and topic.size:
        with suppress(KeyError):  # stored by a release that kept fewer arguments
            return topic.size(case)
    return USUAL_EFFECT


def _share(case: Case, shares: Shares) -> float:
    """What names no line with a known share may concern all of the capital."""
    if case["entity"]:
        return abs(shares.get((case["entity"], case["line"]), 1))
    return max((abs(s) for (_, line), s in shares.items() if line == case["line"]), default=1)


def _summary(group: _Group, name_entities: bool) -> str:
    if not group.topic:
        return _as_it_stands(group.notices)
    statement = translated(group.topic.statement)
    methods = dict.fromkeys(method_name(each.method) for each in group.notices if each.method)
    if group.gravity == Gravity.SIDE and methods:
        statement = f"{'; '.join(methods)}: {statement}"
    name_entities = name_entities or group.gravity == Gravity.LEFT_OUT
    for most in range(MOST_NAMED, 0, -1):
        text = f"{statement} {_extent(group.topic, group.cases, name_entities, most)}".strip()
        if len(text) <= LONGEST_TEXT:
            break
    # After a name such as 'Estado S.A.'
    return text.removesuffix(".") if text.endswith("..") else text


def _as_it_stands(notices: Sequence[Notice]) -> str:
    first, *others = dict.fromkeys(map(notice_text, notices))
    text = textwrap.shorten(first, LONGEST_TEXT, placeholder=" …")
    return (
        say("{text} More of this kind: {count}.", text=text, count=len(others)) if others else text
    )


def _extent(topic: Topic, cases: Sequence[Case], name_entities: bool, most: int) -> str:
    """A sentence on which entities or lines it concerns, and on the worst case."""
    worst = cases[0]
    entities = _distinct(cases, "entity") if name_entities else []
    has_lines = all(case["line"] for case in cases)
    lines = list(map(explained_line, _distinct(cases, "line"))) if has_lines else []
    named = [worst["entity"] if name_entities else None, explained_line(worst["line"] or "")]
    about: dict[str, Any] = {"name": ", ".join(filter(None, named))}
    about["figures"] = figures = _figures(topic, cases)
    if len(entities) > 1:
        about |= {"count": len(entities), "names": listed(entities, most)}
        if figures and topic.size:
            return say(
                "It concerns {count} entities ({names}), most of all {name}: {figures}.", **about
            )
        return say("It concerns {count} entities: {names}.", **about)
    if len(lines) > 1:
        names = listed(lines, most)
        about |= {"count": len(lines), "names": ": ".join([*entities, names])}
        if figures and topic.size:
            return say(
                "It concerns {count} lines ({names}), most of all {name}: {figures}.", **about
            )
        return say("It concerns {count} lines ({names}).", **about)
    if not figures:
        subject = ", ".join(entities + lines)
        return say("It concerns {name}.", name=subject) if subject else ""
    if about["name"]:
        return say("It concerns {name}: {figures}.", **about)
    if len(cases) > 1 and topic.size:
        return say("The worst of {count} cases: {figures}.", count=len(cases), **about)
    return say("In detail: {figures}.", **about)


def _figures(topic: Topic, cases: Sequence[Case]) -> str:
    """Those of the worst case, with the missing modules of all."""
    case = dict(cases[0])
    if modules := {str(name): name for each in cases for name in each.get("modules", [])}:
        case["modules"] = list(modules.values())
    if topic.figures:
        with suppress(KeyError):  # stored by a release that kept fewer arguments
            return topic.figures(case)
    return ""


def _distinct(cases: Sequence[Case], key: str) -> list[str]:
    return list(dict.fromkeys(case[key] for case in cases if case[key]))
