"""The values that the settings of several kinds take."""

from typing import Annotated

from pydantic import Field

from scrflow.core.schema import Settings
from scrflow.core.segments import Segment

Money = Annotated[float, Field(ge=0)]
Share = Annotated[float, Field(ge=0, le=1)]
Factor = Annotated[float, Field(gt=0, le=100)]
CapitalFactor = Annotated[float, Field(ge=0, le=10)]


def all_lines_or_by_line(given: object) -> str:
    """Chooses the one type of a union to check a value against, so that it gets one error."""
    return "[by line]" if isinstance(given, dict) else "[all lines]"


class SegmentFactors(Settings):
    premium: dict[Segment, CapitalFactor] = {}
    """A factor-based regime to compare with: the factor on each segment's premium volume."""
    reserve: dict[Segment, CapitalFactor] = {}
    """The factor on each segment's reserve volume."""
