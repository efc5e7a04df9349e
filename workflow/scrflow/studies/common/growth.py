"""The `growth` key: a number, `trend`, or either for each line."""

from typing import Annotated, Literal

from pydantic import Discriminator, Field, Tag

from scrflow.core.schema import Name


def _growth_form(given: object) -> str:
    if isinstance(given, dict):
        return "[by line]"
    return "[word]" if isinstance(given, str) and given[:1].isalpha() else "[number]"


Rate = Annotated[float, Field(gt=-1, le=10), Tag("[number]")]
Trend = Annotated[Literal["trend"], Tag("[word]")]
ByLine = Annotated[
    dict[Name, Annotated[Rate | Trend, Discriminator(_growth_form)]], Tag("[by line]")
]
GrowthSetting = Annotated[Rate | Trend | ByLine, Discriminator(_growth_form)] | None
