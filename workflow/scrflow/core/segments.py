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
    """The segment of a line's name, or None if it is not a known one.

    Words in brackets must be neutral or name the same segment, since others may change it.
    """
    known = _segment_by_key_words()
    if _key_words(name) in known:
        return known[_key_words(name)]
    outside = known.get(_key_words(BRACKETS.sub(" ", name)))
    neutral = {fold(word) for word in read_resource("vocabulary/segments.yaml")["neutral"]}
    for inside in BRACKETS.findall(name):
        rest = " ".join(word for word in fold(inside).split() if word not in neutral)
        if _key_words(rest) and known.get(_key_words(rest)) != outside:
            return None
    return outside


def _key_words(name: str) -> str:
    """Sorted, so that 'Property (non-proportional)' is 'non-proportional property'."""
    filler = read_resource("vocabulary/segments.yaml")["filler"]
    return " ".join(sorted(word for word in fold(name).split() if word not in filler))


@cache
def _segment_by_key_words() -> dict[str, str]:
    names = read_resource("vocabulary/segments.yaml")["segments"]
    return {_key_words(name): each for each in SEGMENTS for name in [each, *names[each]]}
