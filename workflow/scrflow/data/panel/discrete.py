"""One line's figures as an unbroken run of discrete periods within the study's window."""

from dataclasses import dataclass, replace
from typing import NoReturn

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, note
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.data.panel.figures import History, Record
from scrflow.data.sources.extract import BALANCES, LOSS_RATIO, REQUIRED


@dataclass(frozen=True)
class Window:
    """Either end may be of another frequency than the data: 2019 then means all of 2019."""

    start: Period | None = None
    end: Period | None = None

    def holds(self, period: Period) -> bool:
        started = self.start is None or period.first_day >= self.start.first_day
        return started and (self.end is None or period.day_after <= self.end.day_after)


@dataclass(frozen=True)
class Series:
    """One line of one entity; whether its flows run from 1 January, and its source is public."""

    entity: str
    line: str
    cumulative: bool
    public: bool

    @property
    def name(self) -> str:
        return series_name(self.entity, self.line)


def refuse_faults(history: History, window: Window, cumulative: bool) -> None:
    """Only in the periods that are used; a year-to-date figure also uses the one before it."""
    for period, record in history.items():
        is_base = cumulative and period.part < period.per_year and window.holds(period + 1)
        if record.fault and (window.holds(period) or is_base):
            raise ScrflowError(record.fault)


def with_losses_from_ratios(history: History, series: Series, volume: float | None) -> History:
    """Ready-made ratios times their volumes; failing those, the study's annual `volume`."""
    has_premium = any("earned_premium" in record.values for record in history.values())
    converted = {}
    for period, record in history.items():
        values = dict(record.values)
        if (ratio := values.pop(LOSS_RATIO, None)) is not None:
            if not has_premium:
                if volume is None:
                    raise ScrflowError(
                        phrase(
                            "{name} has loss ratios ({place}) but no volume. Add a `volume` "
                            "column, or a year's premium as `volume` under `lines`, with "
                            "`other_lines: keep`.",
                            name=series.name,
                            place=record.at(LOSS_RATIO),
                        )
                    )
                elapsed = period.part if series.cumulative else 1
                values["earned_premium"] = volume * elapsed / period.per_year
            if "earned_premium" in values:
                values.setdefault("incurred_losses", ratio * values["earned_premium"])
        converted[period] = Record(record.place, values, record.places)
    return converted


def discrete_history(
    history: History, series: Series, window: Window, notices: list[Notice]
) -> History:
    """Empty if the line has no figures in the window."""
    inside = [period for period in sorted(history) if window.holds(period)]
    complete = {period for period, record in history.items() if _is_complete(record)}

    def can_open(period: Period) -> bool:
        # A market's grid has zeros for the years before a line was written.
        if period not in complete or _is_zero(history[period]):
            return False
        return not series.cumulative or period.part == 1 or period + -1 in complete

    first = next((period for period in inside if can_open(period)), None)
    if first is None:
        filled = [period for period in inside if not _is_zero(history[period])]
        if filled and not complete:
            _refuse_gap(history, series.name, filled[0], cumulative=False)
        return {}
    last = max(period for period in inside if set(REQUIRED) & set(history[period].values))
    periods = first.through(last)
    has_expenses = any("expenses" in history[p].values for p in periods if p in history)
    for period in periods:
        if period not in complete or (has_expenses and "expenses" not in history[period].values):
            _refuse_gap(history, series.name, period, series.cumulative)

    if early := [period for period in inside if period < first]:
        notices.append(_late_start(history, series, first, early))
    if late := [period for period in inside if period > last]:
        notices.append(
            note(
                "early_end",
                "{entity}, line '{line}' ends in {last}: {periods:4} had no figures.",
                entity=series.entity,
                line=series.line,
                last=last,
                periods=late,
            )
        )
    if not series.cumulative:
        return {period: history[period] for period in periods}
    differenced = {period: _differenced(history, period) for period in periods}
    if has_expenses and "expenses" not in differenced[first].values:
        _refuse_gap(history, series.name, first + -1, cumulative=True)
    return differenced


def _late_start(history: History, series: Series, first: Period, early: list[Period]) -> Notice:
    entity, line = series.entity, series.line
    before = history[early[-1]]
    if _is_complete(before) and not _is_zero(before):
        notice = note(
            "late_start",
            "{entity}, line '{line}' starts in {first}: {periods:4} had no complete figures (a "
            "year-to-date figure needs the period before it).",
            entity=entity,
            line=line,
            first=first,
            periods=early,
        )
    else:
        notice = note(
            "late_start",
            "{entity}, line '{line}' starts in {first}: {periods:4} had no complete figures.",
            entity=entity,
            line=line,
            first=first,
            periods=early,
        )
    # In a user's own table, a half-filled period is more likely a slip than a late start.
    is_slip = not series.public and any(any(history[p].values.values()) for p in early)
    return replace(notice, severity="warning") if is_slip else notice


def _is_complete(record: Record) -> bool:
    return all(measure in record.values for measure in REQUIRED)


def _is_zero(record: Record) -> bool:
    return not any(record.values.get(measure) for measure in REQUIRED)


def _differenced(history: History, period: Period) -> Record:
    record = history[period]
    if period.part == 1:
        return record
    before = history[period + -1].values
    values = {
        measure: value if measure in BALANCES else value - before[measure]
        for measure, value in record.values.items()
        if measure in BALANCES or measure in before
    }
    return Record(record.place, values, record.places)


def _refuse_gap(history: History, name: str, period: Period, cumulative: bool) -> NoReturn:
    if period in history:
        record = history[period]
        missing = next(m for m in (*REQUIRED, "expenses") if m not in record.values)
        problem = phrase(
            "{name} has no {column} for {period} ({place})",
            name=name,
            column=missing,
            period=period,
            place=record.at(missing),
        )
    else:
        before = max(earlier for earlier in history if earlier < period)
        problem = phrase(
            "{name} has a gap: {period} is missing after {place}",
            name=name,
            period=period,
            place=history[before].place,
        )
    if cumulative:
        problem = phrase(
            "{problem}, so its year-to-date figures cannot be made discrete", problem=problem
        )
    raise ScrflowError(
        phrase(
            "{problem}. Supply the figures, or set `data.start` or `data.end` to leave the period "
            "out.",
            problem=problem,
        )
    )
