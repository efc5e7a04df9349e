"""One line's premiums and losses by period. Unlike loss ratios, they exist whatever the premium."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.models.margins.series import Series, checked_series, first_period, held_out_periods

if TYPE_CHECKING:
    import pandas as pd

# Of a line's mean premium: the least that a period counts for, so that none divides by zero.
SMALLEST_SIZE = 1e-3
# Below this share of its neighbours' premium, a period's loss ratio means little.
THIN = 0.5
# For the calibrated model. Older periods say little of next year, and each costs time in a refit.
MOST_PERIODS = 240


@dataclass(frozen=True)
class Event:
    """Periods of a line that the user has marked. Without `return_period` they are left out."""

    name: str
    periods: list[Period]
    return_period: float | None = None


@dataclass(frozen=True)
class History:
    entity: str
    line: str
    start: Period
    premiums: list[float]
    losses: list[float]
    events: list[Event] = field(default_factory=list)

    @property
    def per_year(self) -> int:
        return self.start.per_year

    @property
    def end(self) -> Period:
        return self.start + (len(self.premiums) - 1)

    @property
    def periods(self) -> list[Period]:
        return self.start.through(self.end)

    @property
    def ratios(self) -> np.ndarray:
        """NaN where the premium is not positive."""
        premiums = np.array(self.premiums)
        return np.array(self.losses) / np.where(premiums > 0, premiums, np.nan)

    @property
    def left_out(self) -> np.ndarray:
        """By period: whether it is marked as an event that will not recur."""
        return self.in_events([event for event in self.events if not event.return_period])

    def in_events(self, events: Sequence[Event]) -> np.ndarray:
        """By period: whether one of the events marks it."""
        marked = np.zeros(len(self.premiums), dtype=bool)
        for event in events:
            marked |= [period in event.periods for period in self.periods]
        return marked

    @cached_property
    def sizes(self) -> np.ndarray:
        """Each period's premium, or the median of those within a year of it if that is larger.

        A late cession or a refund takes premium out of a period, but none of its business.
        """
        positive = np.maximum(self._credible_premiums, 0)
        usual = np.sort(positive[_within_a_year(len(positive), self.per_year)])[:, self.per_year]
        return np.maximum(np.maximum(positive, usual), self.smallest_size)

    @cached_property
    def smallest_size(self) -> float:
        """That of a period with no business in it or around it."""
        return float(SMALLEST_SIZE * np.mean(np.abs(self._credible_premiums))) or 1.0

    @property
    def _credible_premiums(self) -> np.ndarray:
        """One that is left out counts for no more than the larger of its kept neighbours.

        At the end of the history it stands, since nothing shows yet that it will not last.
        """
        premiums = np.array(self.premiums, dtype=float)
        if self.events:
            left_out = self.left_out
            kept = np.flatnonzero(~left_out)
            for period in np.flatnonzero(left_out):
                after = int(np.searchsorted(kept, period))
                if after < len(kept):
                    neighbours = kept[max(after - 1, 0) : after + 1]
                    premiums[period] = min(premiums[period], premiums[neighbours].max())
        return premiums

    @property
    def annual_size(self) -> float:
        """The usual premium of a year, at the end of the history."""
        return float(self.per_year * self.sizes[-self.per_year :].mean())

    @property
    def last_growth(self) -> float:
        """The logarithm of that over the year before's; 0 without two years."""
        sizes, year = self.sizes, self.per_year
        if len(sizes) < 2 * year:
            return 0.0
        return float(np.log(sizes[-year:].sum() / sizes[-2 * year : -year].sum()))

    def between(self, first: Period, last: Period) -> "History":
        start = max(first, self.start)
        kept = slice(
            start.ordinal - self.start.ordinal, max(last.ordinal - self.start.ordinal + 1, 0)
        )
        return replace(self, start=start, premiums=self.premiums[kept], losses=self.losses[kept])

    def until(self, last: Period) -> "History":
        return self.between(self.start, last)

    def series(self) -> Series:
        """For the models of loss ratios, or an error that says why they cannot take the line."""
        for period, premium in zip(self.periods, self.premiums, strict=True):
            if premium <= 0:
                raise ScrflowError(
                    phrase(
                        "{name} has an earned premium of {premium:,.8g} in {period}, and a loss "
                        "ratio needs a positive one. Use the method calibrated, or set "
                        "`data.start` after it.",
                        name=series_name(self.entity, self.line),
                        premium=premium,
                        period=period,
                    )
                )
        return checked_series(self.entity, self.line, self.start, self.ratios)


@cache
def _within_a_year(count: int, per_year: int) -> np.ndarray:
    """For each period, the places of those around it. The history is mirrored at its ends."""
    return sliding_window_view(np.pad(np.arange(count), per_year, "reflect"), 2 * per_year + 1)


def last_seen(histories: Sequence[History], holdout: float | None) -> Period:
    """For a study that does not refit, it is where the longest line's training periods end."""
    longest = max(len(history.premiums) for history in histories)
    return histories[0].end + -(held_out_periods(longest, holdout) if holdout else 0)


def before_holdout(histories: Sequence[History], holdout: float | None) -> list[History]:
    if not holdout:
        return list(histories)
    origin = last_seen(histories, holdout)
    for history in histories:
        if history.start > origin:
            raise ScrflowError(
                phrase(
                    "{name} starts after {origin}, where the periods that are not held out end. "
                    "Lower `holdout`, or set `refit: true`.",
                    name=series_name(history.entity, history.line),
                    origin=origin,
                )
            )
    return [history.until(origin) for history in histories]


def history_of(ratios: "pd.Series", premiums: "pd.Series") -> History:
    """From series on one PeriodIndex without gaps, the first named as its line.

    A period without premium has no loss ratio, and counts as not observed.
    """
    losses = (ratios * premiums).where(premiums != 0, 0.0)
    return History("", str(ratios.name), first_period(ratios), premiums.tolist(), losses.tolist())
