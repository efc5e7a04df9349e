"""Signs that figures are not what they seem. A warning never alters the data."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.data.panel.discrete import Window
from scrflow.data.panel.figures import Figures, History, Record
from scrflow.data.sources.extract import LOSS_RATIO, MEASURE_NAMES, OPTIONAL, REQUIRED

# Assumed: how far a stated total may be off its lines.
TOTAL_TOLERANCE = 0.005
# As a share of premium: recoveries and settlements can keep a cost this far below zero for years.
SMALL_COST = 0.01
# Fewer periods than this can all be negative by chance.
SHORTEST_HABIT = 4


def require_positive_costs(histories: list[History]) -> None:
    """Some negative costs are real; nearly all negative is a sign convention, and is refused."""
    for measure in ("incurred_losses", "expenses"):
        records = [r for history in histories for r in history.values() if r.values.get(measure)]
        negative = [record for record in records if record.values[measure] < 0]
        if len(negative) > 0.9 * len(records):
            raise _wrong_sign(measure, negative[0])


def check_costs(histories: list[History], public: bool) -> Iterator[Notice]:
    """Costs that are habitually negative: refused in a user's table, unless they are small."""
    require_positive_costs(histories)
    scopes = [histories]
    if not public:
        # One line of a user's table can come from a ledger with the other sign.
        scopes += [[history] for history in histories if len(history) >= SHORTEST_HABIT]
    for measure in ("incurred_losses", "paid_losses", "outstanding_claims", "other_expenses"):
        found = list(filter(None, (_mostly_negative(scope, measure) for scope in scopes)))
        for negative in found:
            cost = sum(record.values[measure] for record in negative)
            premium = sum(abs(record.values["earned_premium"]) for record in negative)
            # A public source's signs are set by its reader, and the study cannot turn them.
            if -cost > SMALL_COST * premium and not public:
                raise _wrong_sign(measure, negative[0])
        if found:
            yield warning(
                "negative_costs",
                "Nearly all {measure} are negative, as at {place}. They are kept as they are.",
                measure=measure,
                place=found[0][0].at(measure),
            )


def _mostly_negative(histories: list[History], measure: str) -> list[Record]:
    """The negative records, unless they are occasional."""
    records = [r for history in histories for r in history.values() if measure in r.values]
    negative = [record for record in records if record.values[measure] < 0]
    filled = sum(bool(record.values[measure]) for record in records)
    return negative if len(negative) > max(0.9 * filled, 0.25 * len(records)) else []


def _wrong_sign(measure: str, record: Record) -> ScrflowError:
    problem = phrase(
        "Nearly all {column} are negative, as at {place}. Write costs as positive amounts, or name "
        "the columns to turn: `data.negate: [{column}]`.",
        column=measure,
        place=record.at(measure),
    )
    if measure == "other_expenses":
        problem = phrase("{problem} If they are income, net them off `expenses`.", problem=problem)
    return ScrflowError(problem)


def check_group(
    figures: Figures,
    group: str,
    members: Sequence[str],
    lines: Sequence[str],
    window: Window,
    public: bool,
) -> Iterator[Notice]:
    """What a sum would hide: members that stop early, or lack a figure that the others have."""
    stopped: dict[str, Period] = {}
    for line in lines:
        histories = {k: figures.histories[k][line] for k in members if line in figures.histories[k]}
        if len(histories) < 2:
            continue
        labels: dict[str, str] = {
            key: phrase(
                "'{member}' of the group '{group}', line '{line}',",
                member=figures.entities[key].name,
                group=group,
                line=line,
            )
            for key in histories
        }
        # A public source prints zeros, or nothing, for a company that has left.
        filled = {
            key: [p for p, r in history.items() if (any(r.values.values()) if public else r.values)]
            for key, history in histories.items()
        }
        inside = sorted({p for periods in filled.values() for p in periods if window.holds(p)})
        for key, periods in filled.items():
            if not any(map(window.holds, periods)) or max(periods) >= inside[-1]:
                continue
            end, last = max(periods), inside[-1]
            if not public:
                raise ScrflowError(
                    phrase(
                        "{label} ends in {end} ({place}) while other members run to {last}. Supply "
                        "its later figures, as zeros if it merged or stopped writing, or set "
                        "`data.end`.",
                        label=labels[key],
                        end=end,
                        place=histories[key][end].place,
                        last=last,
                    )
                )
            if max(histories[key]) < last:
                stopped[figures.entities[key].name] = max(histories[key])
        for period in inside:
            records = {labels[k]: h[period] for k, h in histories.items() if period in filled[k]}
            for measure in _partial_measures(records, period, public):
                yield warning(
                    "partial_measure",
                    "The group '{entity}' has no {measure} where only some members give it.",
                    entity=group,
                    line=line,
                    measure=measure,
                )
    if stopped:
        yield warning(
            "members_end_early",
            "The group '{entity}' has members that end early and then add nothing: {ends}. That is "
            "right after a merger or closure; if figures are missing, set `data.end`.",
            entity=group,
            ends=[f"{name} ({end})" for name, end in stopped.items()],
        )


def _partial_measures(records: Mapping[str, Record], period: Period, public: bool) -> list[str]:
    given = {measure for record in records.values() for measure in record.values}
    for label, record in records.items():
        if LOSS_RATIO in record.values and "earned_premium" not in record.values:
            raise ScrflowError(
                phrase(
                    "{label} has a loss ratio without a volume ({place}), so it cannot be "
                    "weighted. Give each member's premium in a `volume` column.",
                    label=label,
                    place=record.at(LOSS_RATIO),
                )
            )
        # Before a public source's figures are complete, its periods are dropped anyway.
        used = not public or set(REQUIRED) <= set(record.values)
        if used and "expenses" in given and "expenses" not in record.values:
            raise ScrflowError(
                phrase(
                    "{label} has no expenses for {period} ({place}), while other members have. "
                    "Supply them, or set `data.start` or `data.end` to leave the period out.",
                    label=label,
                    period=period,
                    place=record.at("expenses"),
                )
            )
    return [m for m in OPTIONAL if m in given and any(m not in r.values for r in records.values())]


class Difference(NamedTuple):
    """Between the sum of the lines and the total that a file states at `place`."""

    period: Period
    measure: str
    summed: float
    stated: float
    place: str


def check_line_totals(
    figures: Figures, lines: dict[str, History], entity: str, window: Window
) -> Iterator[Notice]:
    """Compare the lines of an entity with the total that its files state."""
    totals = sorted(figures.total_lines & set(lines))
    parts = [h for line, h in lines.items() if line not in (*totals, *figures.subset_lines)]
    # With subtotals beside it, the grand total is the one that agrees best.
    candidates = [_differences(lines[total], parts, window) for total in totals if parts]
    differences = min(candidates, key=len, default=[])
    if len(differences) == 1:
        yield warning(
            "lines_differ_from_total",
            "{entity}: the lines do not add up to their total in {period}: {measure} {summed:,.8g} "
            "against {stated:,.8g} ({place}).",
            entity=entity,
            **differences[0]._asdict(),
        )
    elif differences:
        yield warning(
            "lines_differ_from_total",
            "{entity}: the lines do not add up to their total in {period}: {measure} {summed:,.8g} "
            "against {stated:,.8g} ({place}). The same holds in {more} more periods.",
            entity=entity,
            more=len(differences) - 1,
            **differences[0]._asdict(),
        )


def _differences(total: History, parts: list[History], window: Window) -> list[Difference]:
    """The first of each period."""
    amounts: dict[tuple[Period, str], list[float]] = defaultdict(list)
    for part in parts:
        for period, record in part.items():
            for measure, value in record.values.items():
                amounts[period, measure].append(value)
    found = []
    for period in filter(window.holds, sorted(total)):
        for measure in REQUIRED:
            stated, summed = total[period].values.get(measure), math.fsum(amounts[period, measure])
            size = sum(map(abs, amounts[period, measure]))
            if stated is not None and abs(stated - summed) > TOTAL_TOLERANCE * size:
                name, place = MEASURE_NAMES[measure], total[period].at(measure)
                found.append(Difference(period, name, summed, stated, place))
                break
    return found
