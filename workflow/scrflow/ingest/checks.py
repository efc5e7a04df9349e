"""Signs that figures are not what they seem. A warning never alters the data."""

import math
import statistics
from collections import defaultdict
from itertools import pairwise

from scrflow.errors import Notice, ScrflowError, listing, warning
from scrflow.ingest.discrete import Window
from scrflow.ingest.extract import REQUIRED
from scrflow.ingest.figures import Figures, History
from scrflow.periods import Period

# Well below the 1000 of a change to thousands, and above what business does in one period.
UNIT_JUMP = 50
# In robust standard deviations; normal data goes past it once in two million periods.
OUTLIER_DISTANCE = 5
PLAUSIBLE_RATIOS = (0.01, 10)
TOTAL_TOLERANCE = 0.005


def check_history(history: History, name: str) -> list[Notice]:
    """For a line whose premiums are all positive."""
    premiums = {period: record.values["earned_premium"] for period, record in history.items()}
    ratios = {p: history[p].values["incurred_losses"] / premiums[p] for p in history}
    found = [
        _looks_cumulative(premiums),
        _changes_unit(premiums, history),
        _implausible_level(ratios),
        _outliers(ratios, history),
    ]
    return [warning(f"{name} {text}") for text in found if text]


def _looks_cumulative(premiums: dict[Period, float]) -> str | None:
    steps = [(p, premiums[p] / premiums[before]) for before, p in pairwise(premiums)]
    rises = [growth > 1 for period, growth in steps if period.part > 1]
    resets = [growth < 0.6 for period, growth in steps if period.part == 1]
    if rises and resets and statistics.fmean(rises) > 0.9 and statistics.fmean(resets) > 0.7:
        return (
            "looks cumulative: its premium rises through each year and falls back in the first "
            "period. If its figures run from 1 January, set `data.cumulative: true`."
        )
    return None


def _changes_unit(premiums: dict[Period, float], history: History) -> str | None:
    for before, period in pairwise(premiums):
        factor = premiums[period] / premiums[before]
        if max(factor, 1 / factor) > UNIT_JUMP:
            return (
                f"may change its unit in {period}: the premium is {factor:.3g} times the one "
                f"before ({history[period].at('earned_premium')})."
            )
    return None


def _implausible_level(ratios: dict[Period, float]) -> str | None:
    typical = statistics.median(map(abs, ratios.values()))
    if PLAUSIBLE_RATIOS[0] <= typical <= PLAUSIBLE_RATIOS[1]:
        return None
    return f"has a typical loss ratio of {typical:.3g}: are premiums and losses in one unit?"


def _outliers(ratios: dict[Period, float], history: History) -> str | None:
    middle = statistics.median(ratios.values())
    spread = 1.4826 * statistics.median(abs(ratio - middle) for ratio in ratios.values())
    far = [p for p, ratio in ratios.items() if abs(ratio - middle) > OUTLIER_DISTANCE * spread]
    if not far or spread < 1e-9:
        return None
    worst = max(far, key=lambda period: abs(ratios[period] - middle))
    return (
        f"has an outlier in {listing(far, most=4)}: losses are {ratios[worst]:.0%} of premium in "
        f"{worst} against a median of {middle:.0%} ({history[worst].at('incurred_losses')}). "
        "It is kept."
    )


def require_positive_costs(histories: list[History]) -> None:
    """Some negative losses are real; nearly all negative is a sign convention."""
    for measure in ("incurred_losses", "expenses"):
        records = [r for history in histories for r in history.values() if r.values.get(measure)]
        negative = [record for record in records if record.values[measure] < 0]
        if len(negative) > 0.9 * len(records):
            raise ScrflowError(
                f"Nearly all {measure} are negative, as at {negative[0].at(measure)}. Write costs "
                f"as positive amounts, or name the columns to turn: `data.negate: [{measure}]`."
            )


def check_line_totals(
    figures: Figures, lines: dict[str, History], entity: str, window: Window
) -> list[Notice]:
    """Compare the lines of an entity with the total that its files state."""
    totals = sorted(figures.total_lines & set(lines))
    parts = [h for line, h in lines.items() if line not in (*totals, *figures.subset_lines)]
    # With subtotals beside it, the grand total is the one that agrees best.
    differences = [_differences(lines[total], parts, window) for total in totals if parts]
    if not differences or not (fewest := min(differences, key=len)):
        return []
    period, text = next(iter(fewest.items()))
    more = f" The same holds in {len(fewest) - 1} more periods." if len(fewest) > 1 else ""
    return [warning(f"{entity}: the lines do not add up to their total in {period}: {text}.{more}")]


def _differences(total: History, parts: list[History], window: Window) -> dict[Period, str]:
    amounts: dict[tuple[Period, str], list[float]] = defaultdict(list)
    for part in parts:
        for period, record in part.items():
            for measure, value in record.values.items():
                amounts[period, measure].append(value)
    found: dict[Period, str] = {}
    for period in filter(window.holds, sorted(total)):
        for measure in REQUIRED:
            stated, summed = total[period].values.get(measure), math.fsum(amounts[period, measure])
            size = sum(map(abs, amounts[period, measure]))
            if stated is not None and abs(stated - summed) > TOTAL_TOLERANCE * size:
                place = total[period].at(measure)
                found.setdefault(period, f"{measure} {summed:,.8g} against {stated:,.8g} ({place})")
    return found
