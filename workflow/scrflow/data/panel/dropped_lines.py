"""What a study loses by naming only some lines under `lines`."""

from collections.abc import Collection, Iterator

from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.data.panel.discrete import Window
from scrflow.data.panel.figures import Figures, History
from scrflow.data.panel.selection import whole_lines
from scrflow.data.settings import PanelSettings


def check_dropped_lines(
    figures: Figures,
    entity: str,
    lines: dict[str, History],
    chosen: Collection[str],
    window: Window,
    last: Period,
    settings: PanelSettings,
) -> Iterator[Notice]:
    """`lines` are all of the entity's, as they were read: those not `chosen` may have faults."""
    if figures.total_lines & set(chosen):
        return
    book = whole_lines(figures, lines)
    dropped = [line for line in book if line not in chosen and _has_figures(lines[line], window)]
    if not dropped:
        return
    premiums = {
        line: _last_years_premium(h, last, settings.cumulative) for line, h in lines.items()
    }
    total = sum(premiums[line] for line in book)
    # Not the dropped lines' own sum, since a chosen line may be part of one of them.
    kept = sum(premiums[line] for line in chosen if line in lines)
    has_premiums = all(
        any("earned_premium" in record.values for record in lines[line].values())
        for line in [*dropped, *(line for line in chosen if line in lines)]
    )
    share = max(1 - kept / total, 0.0) if has_premiums and total > 0 else None
    yield _notice(entity, dropped, share, meant=settings.other_lines == "drop")


def _notice(entity: str, lines: list[str], share: float | None, meant: bool) -> Notice:
    about = {"entity": entity, "lines": lines, "share": share}
    if meant and share is None:
        return note("lines_dropped", "{entity}: `lines` leaves out {lines:30}.", **about)
    if meant:
        return note(
            "lines_dropped",
            "{entity}: `lines` leaves out {lines:30}, with {share:.1%} of last year's premium.",
            **about,
        )
    if share is None:
        return warning(
            "lines_dropped",
            "{entity}: `lines` leaves out {lines:30}. Set `other_lines: keep` to model all lines, "
            "or `other_lines: drop` if this is meant.",
            **about,
        )
    return warning(
        "lines_dropped",
        "{entity}: `lines` leaves out {lines:30}, with {share:.1%} of last year's premium. Set "
        "`other_lines: keep` to model all lines, or `other_lines: drop` if this is meant.",
        **about,
    )


def _has_figures(history: History, window: Window) -> bool:
    return any(any(r.values.values()) for period, r in history.items() if window.holds(period))


def _last_years_premium(history: History, last: Period, cumulative: bool) -> float:
    """Of the twelve months to `last`, and at least zero. A missing figure adds nothing."""
    total = before = 0.0
    first = last + (1 - last.per_year)
    for period in Period(first.year, 1, first.per_year).through(last):
        if period.part == 1 or not cumulative:
            before = 0.0
        value = (
            history[period].values.get("earned_premium", before) if period in history else before
        )
        if period >= first:
            total += value - before
        before = value
    return max(total, 0.0)
