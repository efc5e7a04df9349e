"""Find the marked events in the data."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.data.panel.discrete import Window
from scrflow.data.panel.selection import find_line
from scrflow.models.margins.history import MOST_PERIODS, Event, History, last_seen
from scrflow.studies.common.event_settings import EventSettings


def with_events(histories: Sequence[History], events: Mapping[str, EventSettings]) -> list[History]:
    """Of all entities. An event that matches nothing is a slip, and is refused."""
    marked = [replace(history, events=[]) for history in histories]
    lines, entities = {each.line for each in marked}, {each.entity for each in marked}
    for name, event in events.items():
        struck_lines = {find_line(line, lines) for line in event.lines or lines}
        struck_entities = {_entity(entity, entities, name) for entity in event.entities or entities}
        struck = [h for h in marked if h.line in struck_lines and h.entity in struck_entities]
        windows = {text: Window(Period.parse(text), Period.parse(text)) for text in event.periods}
        for text, window in windows.items():
            if not any(window.holds(period) for history in struck for period in history.periods):
                first = min(history.start for history in struck or marked)
                last = max(history.end for history in struck or marked)
                raise ScrflowError(
                    f"`events.{name}`: its lines have no period within {text}. Correct `periods`: "
                    f"the data's are {first} to {last}."
                )
        for history in struck:
            periods = [p for p in history.periods if any(w.holds(p) for w in windows.values())]
            if any(set(periods) & set(other.periods) for other in history.events):
                raise ScrflowError(
                    f"`events.{name}` marks a period of '{history.line}' that another event marks "
                    "too. Keep one."
                )
            if event.return_period and periods and periods[-1] >= periods[0] + history.per_year:
                raise ScrflowError(
                    f"`events.{name}` runs from {periods[0]} to {periods[-1]}, and with a "
                    "`return_period` all its cost would strike in one year. Split it into events "
                    "of at most twelve months, each with its own `return_period` or with none."
                )
            if periods:
                history.events.append(Event(name, periods, event.return_period))
    return marked


def _entity(name: str, entities: set[str], event: str) -> str:
    for entity in sorted(entities):
        if fold(entity) == fold(name):
            return entity
    hint = suggestion(name, sorted(entities))
    raise ScrflowError(f"`events.{event}` names the entity '{name}', which the data lacks. {hint}")


def event_notices(histories: Sequence[History], unseen: float | None = None) -> Iterator[Notice]:
    """`unseen` is the hold-out of a study without a refit."""
    last = last_seen(histories, unseen)
    first = last + (1 - MOST_PERIODS)
    for history in histories:
        for event in history.events:
            about = {"entity": history.entity, "line": history.line, "method": "calibrated"}
            seen = [period for period in event.periods if first <= period <= last]
            if len(seen) < len(event.periods):
                yield warning(
                    "event_not_seen",
                    "{entity}, line '{line}': marking '{name}' has no effect in {periods}, since "
                    "the method {method} is fitted on {first} to {last}.",
                    name=event.name,
                    periods=[period for period in event.periods if period not in seen],
                    first=max(first, history.start),
                    last=last,
                    **about,
                )
            if seen and event.return_period:
                yield note(
                    "event_recurs",
                    "{entity}, line '{line}': the method {method} lets '{name}' ({periods}) recur "
                    "once in {years:g} years. Other methods take the history as it is.",
                    name=event.name,
                    periods=seen,
                    years=event.return_period,
                    **about,
                )
            elif seen:
                yield note(
                    "event_left_out",
                    "{entity}, line '{line}': the method {method} leaves out '{name}' ({periods}). "
                    "Other methods take the history as it is.",
                    name=event.name,
                    periods=seen,
                    **about,
                )
