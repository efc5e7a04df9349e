"""What a header says about its figures: `(EUR 000)`, `(months)`, `(%)`, `(number)`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import BRACKETS, fold
from scrflow.core.resources import read_resource
from scrflow.core.units import SCALES, split_unit

UNIT_WORDS = re.compile(r"( (in|en|tl|try|eur|euros?|usd|gbp|bin|mn|m|k|000|pct|percent))+$")
DAYS_IN = {"days": 1.0, "weeks": 7.0, "months": 365 / 12, "quarters": 365 / 4, "years": 365.0}
# The columns that hold a length of time, and the unit in which they are used.
TIME_COLUMNS = {"maturity": "years", "duration": "years", "delay_days": "days"}
SIGNS = {"€": "eur", "£": "gbp", "₺": "try", "₡": "crc", "%": "percent", "#": "number"}


@dataclass(frozen=True)
class MoneyUnit:
    """`place` is the header or the key that states it."""

    place: str
    scale: float | None
    currency: str | None


def unit_text(header: str) -> str:
    """The part of a header that is not its name."""
    name = BRACKETS.sub(" ", header)
    trailing = UNIT_WORDS.search(fold(name))
    signs = [sign for sign in name if sign in SIGNS]
    return " ".join([*BRACKETS.findall(header), trailing[0] if trailing else "", *signs])


def stated(text: str, kind: str) -> str | None:
    """The first unit of this kind in `vocabulary/units.yaml` that the text names."""
    spelt = "".join(f" {SIGNS[sign]} " if sign in SIGNS else sign for sign in text)
    # EUR000 and EURm are two words.
    words = re.sub(r"\b(eur|usd|gbp|try|tl)(?=(0+s?|m|mn|k|bn)\b)", r"\1 ", fold(spelt))
    for unit, spellings in read_resource("vocabulary/units.yaml")[kind].items():
        if any(f" {fold(spelling)} " in f" {words} " for spelling in spellings):
            return str(unit)
    return None


def money_unit(text: str, place: str) -> MoneyUnit:
    """A currency without a scale means whole units."""
    scale, currency = stated(text, "scale"), stated(text, "currency")
    return MoneyUnit(place, SCALES[scale or ""] if scale or currency else None, currency)


def study_unit(unit: str | None, currency: str | None) -> list[MoneyUnit]:
    scale, rest = split_unit(unit)
    code = stated(rest, "currency")
    return [
        MoneyUnit(f"the study's `unit: {unit}`", scale if code or scale > 1 else None, code),
        MoneyUnit(f"the study's `currency: {currency}`", None, currency),
    ]


def require_one_unit(units: Iterable[MoneyUnit]) -> None:
    """Amounts are never rescaled, so all that state a unit must state the same."""
    first: dict[str, MoneyUnit] = {}
    for unit in units:
        for aspect in ("scale", "currency"):
            if (value := getattr(unit, aspect)) is None:
                continue
            other = first.setdefault(aspect, unit)
            if getattr(other, aspect) != value:
                raise ScrflowError(
                    f"{unit.place} differs in its {aspect} from {other.place}. Convert the amounts "
                    "to one unit, and state that one."
                )
