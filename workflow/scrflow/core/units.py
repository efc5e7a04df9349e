"""Units of money, such as 'thousand USD'."""

SCALES = {"": 1.0, "thousand": 1e3, "million": 1e6, "billion": 1e9, "trillion": 1e12}


def split_unit(unit: str | None) -> tuple[float, str]:
    """The scale and the rest: 'thousand USD' gives (1000.0, 'USD'), and 'USD' (1.0, 'USD')."""
    first, _, rest = (unit or "").partition(" ")
    return (SCALES[first], rest) if first in SCALES else (1.0, unit or "")
