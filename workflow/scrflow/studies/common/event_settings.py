"""The events that a user marks in a line's history."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from scrflow.core.schema import Name, Settings, one_or_more
from scrflow.data.settings import PeriodText

Names = Annotated[list[Name], BeforeValidator(one_or_more), Field(min_length=1)]


class EventSettings(Settings):
    periods: Annotated[list[PeriodText], BeforeValidator(one_or_more), Field(min_length=1)]
    """The periods of the event. A year stands for all its periods."""
    lines: Names | None = None
    """The lines that it affected; by default all."""
    entities: Names | None = None
    """The entities that it affected; by default all."""
    return_period: float | None = Field(default=None, gt=1, le=10_000)
    """The event recurs once in so many years on average, at the same cost in loss ratio. Without
    this key its periods are only left out of the fit."""


def _rare_enough(events: dict[str, EventSettings]) -> dict[str, EventSettings]:
    if sum(1 / event.return_period for event in events.values() if event.return_period) > 1:
        raise ValueError("together they recur more than once a year; leave frequent ones unmarked")
    return events


Events = Annotated[dict[Name, EventSettings], Field(max_length=100), AfterValidator(_rare_enough)]
