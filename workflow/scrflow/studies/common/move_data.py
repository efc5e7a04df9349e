"""One entity's data on the way from an earlier result to today's."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase
from scrflow.studies.common.move import ROUNDING

# These say where a table is and which part of it is taken, not what its amounts mean.
PLACE_KEYS = (
    "source path url sheet columns encoding decimal date_order if_missing start end valuation_year"
).split()


@dataclass(frozen=True)
class Layout:
    """The columns that name a row of a table, of which the last is its date, and its amounts."""

    index: list[str]
    amounts: list[str]

    def cells(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows.set_index(self.index).reindex(columns=self.amounts).astype(float).sort_index()

    def same(self, first: pd.DataFrame, second: pd.DataFrame) -> bool:
        return _same_cells(self.cells(first), self.cells(second))


@dataclass(frozen=True)
class Versions:
    """A table after each step, all in the earlier unit. None cannot be put together."""

    earlier: pd.DataFrame
    todays_lines: pd.DataFrame | None  # up to the earlier date
    todays_rows: pd.DataFrame | None  # with the earlier amounts wherever there were any
    restated: pd.DataFrame | None


def read_alike(before: Any, after: Any) -> bool:
    """Whether two studies' keys for a table give its amounts one meaning, such as net or gross."""
    if not (isinstance(before, Mapping) and isinstance(after, Mapping)):
        return bool(before == after)
    shared = (before.keys() & after.keys()).difference(PLACE_KEYS)
    # The keys of a user's own mapping, such as `groups`, are content.
    is_content = "path" not in before and before.keys() != after.keys()
    return not is_content and all(read_alike(before[key], after[key]) for key in shared)


def versions_of(
    old: pd.DataFrame, new: pd.DataFrame, layout: Layout, same_files: bool, same_reading: bool
) -> Versions:
    """Both tables are in the earlier unit. An amount that a setting changed is no restatement."""
    before, after = layout.cells(old), layout.cells(new)
    shared = before.index.intersection(after.index)
    is_restated = not _same_cells(before.loc[shared], after.loc[shared])
    if not same_reading and (is_restated or shared.empty):
        return Versions(old, old, old, old) if same_files else Versions(old, None, None, None)

    is_added = ~new["line"].isin(old["line"])
    date = layout.index[-1]
    # Periods of one frequency sort as their texts do.
    last = old[date].max()
    had_begun = new["line"].isin(new["line"][new[date] == last]) & (new[date] <= last)
    parts = [old[old["line"].isin(new["line"])], new[is_added & had_begun]]
    todays_lines = pd.concat(parts).sort_values(layout.index)

    unrestated = after.copy()
    unrestated.loc[shared] = before.loc[shared]
    others = new.set_index(layout.index).drop(columns=layout.amounts, errors="ignore")
    todays_rows = others.join(unrestated).reset_index()
    # A column that only one side has would start or stop in the middle of a history.
    given = [cells.loc[shared].notna().groupby("line").any() for cells in (before, after)]
    has_new_rows = len(shared) < (~is_added).sum()
    if has_new_rows and not given[0].equals(given[1]):
        return Versions(old, todays_lines, None, new)
    return Versions(old, todays_lines, todays_rows, todays_rows if same_files else new)


def usable(rows: pd.DataFrame | None) -> pd.DataFrame:
    if rows is None:
        raise ScrflowError(
            phrase("The two results read their data in different ways, or have different columns.")
        )
    if rows.empty:
        raise ScrflowError(phrase("None of today's lines had begun at the earlier date."))
    return rows


def _same_cells(first: pd.DataFrame, second: pd.DataFrame) -> bool:
    if not first.index.equals(second.index):
        return False
    return np.allclose(first, second, rtol=ROUNDING, atol=0, equal_nan=True)
