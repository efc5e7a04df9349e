"""Signs that figures are not what they seem. A warning never alters the data."""

import math
import statistics
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.notices import Notice, warning
from scrflow.core.periods import Period
from scrflow.data.panel.discrete import Window
from scrflow.data.panel.figures import Figures, History, Record
from scrflow.data.sources.extract import LOSS_RATIO, OPTIONAL, REQUIRED

# Well below the 1000 of a change to thousands, and above what business does in one period.
UNIT_JUMP = 50
# In robust standard deviations; normal data goes past it once in two million periods.
OUTLIER_DISTANCE = 5
PLAUSIBLE_RATIOS = (0.01, 10)
TOTAL_TOLERANCE = 0.005
# As a share of premium: recoveries and settlements can keep a cost this far below zero for years.
SMALL_COST = 0.01
# Fewer periods than this can all be negative by chance.
SHORTEST_HABIT = 4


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


def require_positive_costs(histories: list[History], public: bool = False) -> list[Notice]:
    """Some negative costs are real; nearly all negative is a sign convention."""
    for measure in ("incurred_losses", "expenses"):
        records = [r for history in histories for r in history.values() if r.values.get(measure)]
        negative = [record for record in records if record.values[measure] < 0]
        if len(negative) > 0.9 * len(records):
            raise _wrong_sign(measure, negative[0])
    notices = []
    # One line of a user's table can come from a ledger with the other sign.
    single = [] if public else [[own] for own in histories if len(own) >= SHORTEST_HABIT]
    for measure in ("incurred_losses", "paid_losses", "outstanding_claims", "other_expenses"):
        found = [own for part in [histories, *single] if (own := _mostly_negative(part, measure))]
        for negative in found:
            cost = sum(record.values[measure] for record in negative)
            premium = sum(record.values["earned_premium"] for record in negative)
            # A public source's signs are set by its reader, and the study cannot turn them.
            if -cost > SMALL_COST * premium and not public:
                raise _wrong_sign(measure, negative[0])
        if found:
            place = found[0][0].at(measure)
            text = f"Nearly all {measure} are negative, as at {place}. They are kept as they are."
            notices.append(warning(text))
    return notices


def _mostly_negative(histories: list[History], measure: str) -> list[Record]:
    """The negative records, unless they are occasional."""
    records = [r for history in histories for r in history.values() if measure in r.values]
    negative = [record for record in records if record.values[measure] < 0]
    filled = sum(bool(record.values[measure]) for record in records)
    return negative if len(negative) > max(0.9 * filled, 0.25 * len(records)) else []


def _wrong_sign(measure: str, record: Record) -> ScrflowError:
    income = " If they are income, net them off `expenses`." if measure == "other_expenses" else ""
    return ScrflowError(
        f"Nearly all {measure} are negative, as at {record.at(measure)}. Write costs as positive "
        f"amounts, or name the columns to turn: `data.negate: [{measure}]`.{income}"
    )


def check_group(
    figures: Figures,
    group: str,
    members: Sequence[str],
    lines: Sequence[str],
    window: Window,
    public: bool,
) -> list[Notice]:
    """What a sum would hide: members that stop early, or lack a figure that the others have."""
    stopped: dict[str, Period] = {}
    notices = []
    for line in lines:
        histories = {k: figures.histories[k][line] for k in members if line in figures.histories[k]}
        if len(histories) < 2:
            continue
        labels = {
            key: f"'{figures.entities[key].name}' of the group '{group}', line '{line}',"
            for key in histories
        }
        # A public source prints zeros, or nothing, for a company that has left.
        filled = {
            key: [p for p, r in history.items() if (any(r.values.values()) if public else r.values)]
            for key, history in histories.items()
        }
        last = max((p for own in filled.values() for p in own if window.holds(p)), default=None)
        for key, periods in filled.items():
            if not any(map(window.holds, periods)) or last is None or max(periods) >= last:
                continue
            end = max(periods)
            if not public:
                raise ScrflowError(
                    f"{labels[key]} ends in {end} ({histories[key][end].place}) while other "
                    f"members run to {last}. Supply its later figures, as zeros if it merged or "
                    "stopped writing, or set `data.end`."
                )
            if max(histories[key]) < last:
                stopped[figures.entities[key].name] = max(histories[key])
        for period in sorted({p for own in filled.values() for p in own if window.holds(p)}):
            records = {labels[k]: h[period] for k, h in histories.items() if period in filled[k]}
            for measure in _partial_measures(records, period, public):
                text = f"The group '{group}' has no {measure} where only some members give it."
                notices.append(warning(text))
    if stopped:
        ends = listing(f"{name} ({end})" for name, end in stopped.items())
        notices.append(
            warning(
                f"The group '{group}' has members that end early and then add nothing: {ends}. "
                "That is right after a merger or closure; if figures are missing, set `data.end`."
            )
        )
    return notices


def _partial_measures(records: Mapping[str, Record], period: Period, public: bool) -> list[str]:
    given = {measure for record in records.values() for measure in record.values}
    for label, record in records.items():
        if LOSS_RATIO in record.values and "earned_premium" not in record.values:
            raise ScrflowError(
                f"{label} has a loss ratio without a volume ({record.at(LOSS_RATIO)}), so it "
                "cannot be weighted. Give each member's premium in a `volume` column."
            )
        # Before a public source's figures are complete, its periods are dropped anyway.
        used = not public or set(REQUIRED) <= set(record.values)
        if used and "expenses" in given and "expenses" not in record.values:
            raise ScrflowError(
                f"{label} has no expenses for {period} ({record.at('expenses')}), while other "
                "members have. Supply them, or set `data.start` or `data.end` to leave the "
                "period out."
            )
    return [m for m in OPTIONAL if m in given and any(m not in r.values for r in records.values())]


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
