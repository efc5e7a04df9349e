"""Signs that a line's history is not what it seems. A warning never alters the data."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from scrflow.core.notices import Notice, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.data.panel.figures import History

# Well below the 1000 of a change to thousands, and above what business does in one period.
UNIT_JUMP = 50
# A period's premium is compared with this many on each side: near enough for growth not to count.
NEIGHBOURS = 4
# In robust standard deviations; normal data goes past it once in two million periods.
OUTLIER_DISTANCE = 5
# Assumed: an outlier moves its line's losses by this share of a usual period's premium, so by at
# least 10 points of loss ratio.
MATERIAL_TO_LINE = 0.1
# And by this share of the book's annual premium: a twentieth of a capital of 20% of premium.
MATERIAL_TO_BOOK = 0.01
# The standard deviation of normal data over its median absolute deviation.
MAD_TO_SD = 1.4826
# Assumed: the range of a line's median loss ratio.
PLAUSIBLE_RATIOS = (0.01, 10)


def check_histories(lines: Mapping[str, History], entity: str) -> Iterator[Notice]:
    """A period with little or no premium is named once, and plays no part in the other checks."""
    thin: dict[str, list[Period]] = {}
    ordinary = {line: _ordinary_premiums(history) for line, history in lines.items()}
    book: dict[Period, float] = defaultdict(float)
    for premiums in ordinary.values():
        for period, premium in premiums.items():
            book[period] += premium * period.per_year
    for line, history in lines.items():
        premiums = ordinary[line]
        if periods := [period for period in history if period not in premiums]:
            thin[line] = periods
        if premiums:
            ratios = {p: history[p].values["incurred_losses"] / premiums[p] for p in premiums}
            yield from _check_growth(history, premiums, entity, line)
            yield from _check_level(ratios, entity, line)
            yield from _check_outliers(history, premiums, ratios, book, entity, line)
    if thin:
        line, periods = next(iter(thin.items()))
        yield warning(
            "thin_premium",
            "{entity}: the premium is negative, zero or a tiny part of the usual in {cells:30}. "
            "These figures are kept; check them and their unit, from {place} on, which "
            "gives {premium:,.10g}.",
            entity=entity,
            line=line if len(thin) == 1 else None,
            cells=[
                phrase("'{line}' ({periods:4})", line=name, periods=_spans(periods))
                for name, periods in thin.items()
            ],
            place=lines[line][periods[0]].at("earned_premium"),
            premium=lines[line][periods[0]].values["earned_premium"],
        )


def _spans(periods: list[Period]) -> list[str]:
    """As '2019Q1 to 2019Q3' and '2021Q2'."""
    starts = [period for period in periods if period + -1 not in periods]
    ends = [period for period in periods if period + 1 not in periods]
    return [
        str(a) if a == b else phrase("{first} to {last}", first=a, last=b)
        for a, b in zip(starts, ends, strict=True)
    ]


def _ordinary_premiums(history: History) -> dict[Period, float]:
    """The positive ones, without those that dip far below both sides. A change of unit lasts."""
    premiums = {period: record.values["earned_premium"] for period, record in history.items()}
    positive = {period: premium for period, premium in premiums.items() if premium > 0}
    usual = _usual_premiums(positive)
    return {p: premium for p, premium in positive.items() if premium * UNIT_JUMP >= usual[p]}


def _usual_premiums(premiums: Mapping[Period, float]) -> dict[Period, float]:
    """For each period, the lower of the median premiums just before it and just after it."""
    values, usual = list(premiums.values()), {}
    for i, period in enumerate(premiums):
        sides = values[max(i - NEIGHBOURS, 0) : i], values[i + 1 : i + 1 + NEIGHBOURS]
        usual[period] = min((statistics.median(side) for side in sides if side), default=values[i])
    return usual


def _check_growth(
    history: History, premiums: Mapping[Period, float], entity: str, line: str
) -> Iterator[Notice]:
    growth = {period: premiums[period] / premiums[before] for before, period in pairwise(premiums)}
    if _looks_cumulative(growth):
        yield warning(
            "looks_cumulative",
            "{entity}, line '{line}' looks cumulative: its premium rises through each year and "
            "falls back in the first period. If its figures run from 1 January, set "
            "`data.cumulative: true`.",
            entity=entity,
            line=line,
        )
    if jumps := [p for p, factor in growth.items() if max(factor, 1 / factor) > UNIT_JUMP]:
        yield warning(
            "unit_may_change",
            "{entity}, line '{line}' may change its unit in {period}: the premium is {factor:.3g} "
            "times the one before ({place}).",
            entity=entity,
            line=line,
            period=jumps[0],
            factor=growth[jumps[0]],
            place=history[jumps[0]].at("earned_premium"),
        )


def _check_level(ratios: Mapping[Period, float], entity: str, line: str) -> Iterator[Notice]:
    typical = statistics.median(map(abs, ratios.values()))
    if not PLAUSIBLE_RATIOS[0] <= typical <= PLAUSIBLE_RATIOS[1]:
        yield warning(
            "implausible_loss_ratio",
            "{entity}, line '{line}' has a typical loss ratio of {ratio:.3g}: are premiums and "
            "losses in one unit?",
            entity=entity,
            line=line,
            ratio=typical,
        )


def _check_outliers(
    history: History,
    premiums: Mapping[Period, float],
    ratios: Mapping[Period, float],
    book: Mapping[Period, float],
    entity: str,
    line: str,
) -> Iterator[Notice]:
    """`book` is the premium of all lines in each period, at its annual rate."""
    median, usual = statistics.median(ratios.values()), _usual_premiums(premiums)
    sizes = {period: min(premiums[period] / usual[period], 1.0) for period in premiums}
    # A ratio's variance is inverse to its premium, so a small period may stray further.
    distances = {p: abs(ratio - median) * math.sqrt(sizes[p]) for p, ratio in ratios.items()}
    spread = MAD_TO_SD * statistics.median(distances.values())
    outliers = [
        period
        for period, ratio in ratios.items()
        if distances[period] > OUTLIER_DISTANCE * spread
        and abs(ratio - median) * sizes[period] >= MATERIAL_TO_LINE
        and abs(ratio - median) * premiums[period] >= MATERIAL_TO_BOOK * book[period]
    ]
    if outliers and spread >= 1e-9:
        worst = max(outliers, key=lambda period: distances[period])
        yield warning(
            "outlier",
            "{entity}, line '{line}' has an outlier in {periods:4}: losses are {ratio:.0%} of "
            "premium in {worst} against a median of {median:.0%} ({place}). It is kept.",
            entity=entity,
            line=line,
            periods=outliers,
            ratio=ratios[worst],
            worst=worst,
            median=median,
            place=history[worst].at("incurred_losses"),
        )


def _looks_cumulative(growth: Mapping[Period, float]) -> bool:
    """`growth` is each premium over the one before. The thresholds are assumed."""
    rises = [factor > 1 for period, factor in growth.items() if period.part > 1]
    resets = [factor < 0.6 for period, factor in growth.items() if period.part == 1]
    if not (rises and resets):
        return False
    return statistics.fmean(rises) > 0.9 and statistics.fmean(resets) > 0.7
