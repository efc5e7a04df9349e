"""Numbers as a report shows them, and tables of them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from scrflow.report.document import Table
from scrflow.report.language import Labels, local_number, say

MISSING = "–"
Format = Callable[[Any], str]
# A column's heading, the name of its values in the frame, and the format of its numbers or the
# names of its keys.
Column = tuple[str, str] | tuple[str, str, Format | Labels]


def _rounded(value: float, decimals: int, suffix: str = "") -> str:
    # Adding 0.0 turns a negative zero into zero.
    english = f"{round(value, decimals) + 0.0:,.{max(decimals, 0)}f}{suffix}"
    return local_number(english.replace("-", "−"))


def fixed(decimals: int) -> Format:
    return lambda value: MISSING if pd.isna(value) else _rounded(value, decimals)


def percent(decimals: int = 1) -> Format:
    return lambda value: MISSING if pd.isna(value) else _rounded(100 * value, decimals, "%")


def shown_cover(ratio: float) -> float:
    """Own funds over a requirement, for whole percents: a shortfall never rounds up to 100%."""
    return 0.99 if 0.99 < ratio < 1 else ratio


def cover(ratio: float) -> str:
    return MISSING if pd.isna(ratio) else percent(0)(shown_cover(ratio))


def decimals_for(value: float, digits: int) -> int:
    """That give so many significant digits; negative where whole units are rounded away."""
    return digits - 1 - math.floor(math.log10(abs(value))) if value else 0


def amount(value: float, digits: int = 4, suffix: str = "") -> str:
    """At least `digits` significant digits, and all whole units."""
    if pd.isna(value):
        return MISSING
    return _rounded(value, max(decimals_for(value, digits), 0), suffix)


def estimate(value: float, mc_error: float | None, suffix: str = "") -> str:
    """Rounded to the first digit of its error, or the second if the first is 1."""
    if mc_error is None or pd.isna(mc_error):
        return amount(value, suffix=suffix)
    if mc_error <= 1e-12 * abs(value):
        return f"{amount(value, suffix=suffix)} ± 0"
    # No more than six digits, however small the error.
    mc_error = max(mc_error, 2e-6 * abs(value))
    decimals = -math.floor(math.log10(mc_error / 2))
    return f"{_rounded(value, decimals, suffix)} ± {_rounded(mc_error, decimals)}"


def with_estimates(frame: pd.DataFrame, column: str = "value") -> pd.DataFrame:
    """Adds `shown`: the column with its Monte Carlo error."""
    return frame.assign(shown=list(map(estimate, frame[column], frame["mc_error"])))


def chance(probability: float, mc_error: float) -> str:
    if not probability:
        return say("no draw")
    if probability < 1e-5:  # importance sampling reaches chances whose digits no model deserves
        return say("under {chance}", chance=percent(3)(1e-5))
    return estimate(100 * probability, 100 * mc_error, "%")


def span(low: str, high: str) -> str:
    return say("{low} to {high}", low=low, high=high)


def level(share: float) -> str:
    """A stated share, such as 99.5%, with all of its digits."""
    return local_number(f"{100 * share:g}%")


def p_value(value: float) -> str:
    return local_number("<0.001") if not pd.isna(value) and value < 0.001 else fixed(3)(value)


def table(
    caption: str, frame: pd.DataFrame, columns: Sequence[Column], folded: bool = False
) -> Table:
    def cell(column: Column, row: dict[str, object]) -> str:
        value, shown = row[column[1]], column[-1]
        if callable(shown):
            return shown(value)
        if pd.isna(value):
            return MISSING
        return shown.name(str(value)) if isinstance(shown, Labels) else str(value)

    rows = [[cell(column, row) for column in columns] for row in frame.to_dict("records")]
    header = [column[0] for column in columns]
    numeric = [callable(column[-1]) for column in columns]
    return Table(caption, header, rows, numeric, folded)


def rows_where(frame: pd.DataFrame, **values: object) -> pd.DataFrame:
    """The rows with these values; a list admits any of its items."""
    keep = pd.Series(True, index=frame.index)
    for column, value in values.items():
        keep &= frame[column].isin(value if isinstance(value, list) else [value])
    return frame[keep]
