"""The segments of Solvency II, and the usual names of the lines that belong to them."""

import re
from functools import cache
from typing import Literal, get_args

from scrflow.naming import fold
from scrflow.resources import read_resource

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
    without_brackets = re.sub(r"\(.*?\)", " ", name)
    return _segments().get(_essence(name)) or _segments().get(_essence(without_brackets))


def _essence(name: str) -> str:
    filler = read_resource("vocabulary/segments.yaml")["filler"]
    return " ".join(word for word in fold(name).split() if word not in filler)


@cache
def _segments() -> dict[str, str]:
    names = read_resource("vocabulary/segments.yaml")["segments"]
    return {_essence(name): segment for segment in SEGMENTS for name in [segment, *names[segment]]}
