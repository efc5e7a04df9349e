"""Units of money, such as 'thousand USD', 'bin TL' or 'miles de euros'."""

import re

from scrflow.core.naming import fold
from scrflow.core.resources import read_resource

SCALES = {"": 1.0, "thousand": 1e3, "million": 1e6, "billion": 1e9, "trillion": 1e12}
# 'mil' is a thousand in Spanish and a million in English; 'MM' is a million or a thousand of them.
AMBIGUOUS_SCALES = ("mil", "mm")


def split_unit(unit: str | None) -> tuple[float, str]:
    """The scale and the rest: 'thousand USD' gives (1000.0, 'USD'), and 'bin TL' (1000.0, 'TRY').

    A unit that is not understood stays whole, with the scale 1.
    """
    first, _, rest = (unit or "").partition(" ")
    if first in SCALES:
        return SCALES[first], _currency(rest) or rest
    words = re.sub("['’()]", " ", unit or "").split()
    for scale, spellings in read_resource("vocabulary/units.yaml")["scale"].items():
        for spelling in spellings:
            if spelling in AMBIGUOUS_SCALES or (others := _beside(words, spelling)) is None:
                continue
            # 'kEUR' is both scale and currency.
            rest = re.sub("^(de|of) ", "", " ".join(others), flags=re.IGNORECASE)
            currency = _currency(rest or spelling)
            is_name = rest.isalpha() and fold(rest) not in AMBIGUOUS_SCALES
            if currency or is_name or not rest:
                return SCALES[scale], currency or rest
    return 1.0, _currency(unit or "") or unit or ""


def _beside(words: list[str], spelling: str) -> list[str] | None:
    """The other words, if they start or end with `spelling`."""
    size = len(spelling.split())
    if fold(" ".join(words[:size])) == fold(spelling):
        return words[size:]
    return words[:-size] if fold(" ".join(words[-size:])) == fold(spelling) else None


def _currency(text: str) -> str | None:
    for code, spellings in read_resource("vocabulary/units.yaml")["currency"].items():
        if fold(text) in map(fold, spellings):
            return str(code)
    return {"€": "EUR", "₺": "TRY", "£": "GBP", "₡": "CRC"}.get(text)
