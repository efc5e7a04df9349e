"""Which lines of an entity are still written, and whether their premiums can be modelled."""

from collections.abc import Collection
from dataclasses import replace
from difflib import get_close_matches

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.data.panel.figures import History
from scrflow.data.settings import PanelSettings
from scrflow.data.sources.registry import SOURCES

# A line of a public source with less of its entity's premium (an assumed threshold) may be left
# out if it is unusable.
NEGLIGIBLE_SHARE = 0.01
# As a share of a year's premiums: what the rounding of a sum leaves of amounts that cancel.
ROUNDING = 1e-12
# The likeness of two names (an assumed threshold) that a slip in one or two letters leaves.
NEARLY_THE_SAME = 0.75


def active_lines(
    entity: str,
    lines: dict[str, History],
    named: Collection[str],
    with_volume: Collection[str],
    settings: PanelSettings,
    notices: list[Notice],
) -> dict[str, History]:
    """Those that are still written. The study names the lines `named`, and states next year's
    premium for those `with_volume`."""
    public = SOURCES[settings.source].public
    if not any(lines.values()):
        raise ScrflowError(
            phrase(
                "{entity} has no figures for the chosen lines and periods. Check `entities`, "
                "`lines`, `data.start` and `data.end`.",
                entity=entity,
            )
        )
    last = max(max(history) for history in lines.values() if history)

    def is_dormant(line: str) -> bool:
        if not lines[line] or line in with_volume:
            return not lines[line]
        # In a user's table, periods without rows are missing figures, not zeros.
        premiums = _last_years_premiums(lines[line], last if public else max(lines[line]))
        return sum(premiums) <= ROUNDING * sum(map(abs, premiums))

    dormant = list(filter(is_dormant, lines))
    if dormant:
        notice = note(
            "dormant_lines",
            "{entity}: left out as dormant or empty: {lines:20}.",
            entity=entity,
            lines=dormant,
        )
        expected = public or not any(lines[line] or line in named for line in dormant)
        if not expected and settings.takes_any_premium and any(lines[line] for line in dormant):
            notice = warning(
                "dormant_lines",
                "{entity}: left out as dormant or empty: {lines:20}. To keep a line whose last "
                "year's premium is not positive, state its `volume` under `lines`, with "
                "`other_lines: keep`.",
                entity=entity,
                lines=dormant,
            )
        notices.append(notice if expected else replace(notice, severity="warning"))
    usable = {line: history for line, history in lines.items() if line not in dormant}
    if not usable:
        raise ScrflowError(
            phrase(
                "{entity} earned no premium in the year to {last}. Leave it out.",
                entity=entity,
                last=last,
            )
        )
    if public and not settings.takes_any_premium:
        _drop_negligible(entity, usable, named, last, notices)
    for line, history in usable.items():
        name = series_name(entity, line)
        if not settings.takes_any_premium:
            _require_positive_premiums(history, name, settings.cumulative)
        if max(history) != last:
            problem = phrase(
                "{name} ends in {end} ({place}) while other lines run to {last}. Supply its later "
                "figures (zeros if it is no longer written), set `data.end`, or leave it out: name "
                "the others under `lines`, with `other_lines: drop`.",
                name=name,
                end=max(history),
                place=history[max(history)].place,
                last=last,
            )
            raise ScrflowError(_with_misspelling(problem, line, usable))
    return usable


def _with_misspelling(problem: str, line: str, lines: dict[str, History]) -> str:
    """Adds a sentence if a line of nearly the same name lacks just this one's periods."""
    lacking = [other for other, history in lines.items() if not set(history) & set(lines[line])]
    for other in get_close_matches(line, lacking, n=1, cutoff=NEARLY_THE_SAME):
        return phrase(
            "{problem} But '{other}' is nearly the same name and lacks {periods:4}: if they are "
            "one line, spell it one way.",
            problem=problem,
            other=other,
            periods=lines[line],
        )
    return problem


def _last_years_premiums(history: History, last: Period) -> list[float]:
    """Those of the twelve months to `last`, as far as the line has them."""
    recent = (last + (1 - last.per_year)).through(last)
    return [history[p].values["earned_premium"] for p in recent if p in history]


def _first_without_premium(history: History) -> Period | None:
    return next((p for p, record in history.items() if record.values["earned_premium"] <= 0), None)


def _drop_negligible(
    entity: str,
    lines: dict[str, History],
    named: Collection[str],
    last: Period,
    notices: list[Notice],
) -> None:
    sizes = {line: sum(map(abs, _last_years_premiums(h, last))) for line, h in lines.items()}
    for line, history in list(lines.items()):
        share, period = sizes[line] / sum(sizes.values()), _first_without_premium(history)
        if period and share < NEGLIGIBLE_SHARE and line not in named:
            del lines[line]
            notices.append(
                warning(
                    "nearly_dormant_line",
                    "{entity}, line '{line}' is left out as nearly dormant: it has {share:.2%} of "
                    "the premium, and none that is positive in {period}.",
                    entity=entity,
                    line=line,
                    share=share,
                    period=period,
                )
            )


def _require_positive_premiums(history: History, name: str, cumulative: bool) -> None:
    if period := _first_without_premium(history):
        record = history[period]
        premium, when = record.values["earned_premium"], str(period)
        if cumulative:
            when = phrase("{period} after taking off the year's earlier periods", period=period)
        raise ScrflowError(
            phrase(
                "{name} has an earned premium of {premium:,.8g} in {when} ({place}), and this kind "
                "of study needs a positive one. Correct it, set `data.start` after it, or leave it "
                "out: name the others under `lines`, with `other_lines: drop`.",
                name=name,
                premium=premium,
                when=when,
                place=record.at("earned_premium"),
            )
        )
