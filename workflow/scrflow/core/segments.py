"""The segments of Solvency II, and the usual names of the lines that belong to them."""

from functools import cache
from typing import Literal, get_args

from scrflow.core.naming import BRACKETS, fold
from scrflow.core.resources import read_resource

Segment = Literal[
    "motor_liability",
    "other_motor",
    "marine_aviation_transport",
    "fire",
    "general_liability",
    "credit_suretyship",
    "legal_expenses",
    "assistance",
    "miscellaneous",
    "np_casualty",
    "np_marine",
    "np_property",
    "medical_expense",
    "income_protection",
    "workers_compensation",
    "np_health",
]
SEGMENTS: tuple[str, ...] = get_args(Segment)
NON_LIFE_SEGMENTS, HEALTH_SEGMENTS = SEGMENTS[:12], SEGMENTS[12:]


def recognise_segment(name: str) -> str | None:
    """None where brackets say something unknown, since that may change the segment."""
    if found := _segments().get(_essence(name)):
        return found
    outside = _segments().get(_essence(BRACKETS.sub(" ", name)))
    neutral = {fold(word) for word in read_resource("vocabulary/segments.yaml")["neutral"]}
    for inside in BRACKETS.findall(name):
        rest = " ".join(word for word in fold(inside).split() if word not in neutral)
        if _essence(rest) and _segments().get(_essence(rest)) != outside:
            return None
    return outside


def _essence(name: str) -> str:
    """In any order of words: 'Property (non-proportional)' is 'non-proportional property'."""
    filler = read_resource("vocabulary/segments.yaml")["filler"]
    return " ".join(sorted(word for word in fold(name).split() if word not in filler))


@cache
def _segments() -> dict[str, str]:
    names = read_resource("vocabulary/segments.yaml")["segments"]
    return {_essence(name): segment for segment in SEGMENTS for name in [segment, *names[segment]]}
