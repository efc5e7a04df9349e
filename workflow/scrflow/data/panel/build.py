"""From the extracts of a study's files to its panel: discrete periods, checked and deflated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, each_entity_apart, note, warning
from scrflow.core.periods import Period
from scrflow.data.panel.checks import check_costs, check_group, check_history, check_line_totals
from scrflow.data.panel.discrete import Series, Window, discrete_history, with_losses_from_ratios
from scrflow.data.panel.figures import Figures, History, merge_extracts
from scrflow.data.panel.selection import find_line, select_entities, select_lines
from scrflow.data.parsing.table import TableOptions
from scrflow.data.settings import DeflateSettings, PanelSettings
from scrflow.data.sources.extract import LOSS_RATIO, MEASURES, REQUIRED, Extract
from scrflow.data.sources.price_index import read_price_index
from scrflow.data.sources.registry import SOURCES

# A line of a public source with less of its entity's premium (an assumed threshold) may be left
# out if it is unusable.
NEGLIGIBLE_SHARE = 0.01


@dataclass(frozen=True)
class Panel:
    """`table` is panel.csv: a row for each entity, line and period, with a column per measure."""

    table: pd.DataFrame
    notices: list[Notice]


def build_panel(extracts: Sequence[Extract], settings: PanelSettings) -> Panel:
    source = SOURCES[settings.source]
    notices = [*settings.file_notices, *(n for extract in extracts for n in extract.notices)]
    figures = merge_extracts(extracts, source.whole_periods, notices)
    _require_measures(extracts)
    if source.has_market_total and settings.entities is None and not settings.groups:
        _require_market(figures)
    entities, groups = select_entities(figures, settings.entities, settings.groups, notices)
    present = {line for lines in entities.values() for line in lines}
    chosen = select_lines(figures, present, settings.lines, notices)
    volumes = {find_line(line, present): volume for line, volume in settings.volumes.items()}
    window = Window(*(Period.parse(p) if p else None for p in (settings.start, settings.end)))
    for group, members in groups.items():
        notices += check_group(figures, group, members, chosen, window, source.public)

    def usable_lines(entity: str) -> dict[str, History]:
        notices.extend(check_line_totals(figures, entities[entity], entity, window))
        if source.check_entity:
            notices.extend(source.check_entity(extracts, entity, chosen, window.holds))
        lines = {}
        for line in chosen:
            if line in entities[entity]:
                series = Series(entity, line, settings.cumulative, source.public)
                amounts = with_losses_from_ratios(entities[entity][line], series, volumes.get(line))
                lines[line] = discrete_history(amounts, series, window, notices)
        return _active_lines(entity, lines, settings, notices)

    # Users can mend their own table, but not a public source.
    if source.public:
        usable = each_entity_apart(entities, usable_lines, notices)
    else:
        usable = {entity: usable_lines(entity) for entity in entities}
    histories = {(name, line): usable[name][line] for name in usable for line in usable[name]}
    notices += check_costs(list(histories.values()), source.public)
    for (entity, line), history in histories.items():
        notices += check_history(history, entity, line)
    table = _tabulate(histories)
    if settings.deflate:
        notices.append(_deflate(table, settings.deflate))
    table["period"] = table["period"].map(str)
    return Panel(table, list(dict.fromkeys(notices)))


def _require_measures(extracts: Sequence[Extract]) -> None:
    """Checked over all files, since each may hold one figure."""
    found = {measure for extract in extracts for row in extract.rows for measure in row.values}
    for measure in REQUIRED:
        if measure not in found and LOSS_RATIO not in found:
            read = " ".join(notice.text for notice in extracts[0].notices)
            raise ScrflowError(
                f"No column is recognised as `{measure}`. {read} Name its header with "
                f"`data.columns: {{{measure}: ...}}`."
            )


def _require_market(figures: Figures) -> None:
    roles = [entity.role for entity in figures.entities.values()]
    if len(roles) > 1 and "market" not in roles:
        raise ScrflowError(
            "The files have no market total. Name what to model with `entities`, or sum all "
            "companies with `data.groups: {Market: others}`."
        )


def _active_lines(
    entity: str, lines: dict[str, History], settings: PanelSettings, notices: list[Notice]
) -> dict[str, History]:
    """Those that are still written, each with positive premiums up to the last period."""
    public = SOURCES[settings.source].public
    if not any(lines.values()):
        raise ScrflowError(
            f"{entity} has no figures for the chosen lines and periods. Check `entities`, `lines`, "
            "`data.start` and `data.end`."
        )
    last = max(max(history) for history in lines.values() if history)
    dormant = [line for line, history in lines.items() if _is_dormant(history, last, public)]
    if dormant:
        notice = note(
            "dormant_lines",
            "{entity}: left out as dormant or empty: {lines:20}.",
            entity=entity,
            lines=dormant,
        )
        notices.append(notice if public else replace(notice, severity="warning"))
    usable = {line: history for line, history in lines.items() if line not in dormant}
    if public and settings.lines is None:
        _drop_negligible(entity, usable, last, notices)
    if not usable:
        raise ScrflowError(f"{entity} earned no premium in the year to {last}. Leave it out.")
    for line, history in usable.items():
        _require_usable(history, series_name(entity, line), last, settings.cumulative)
    return usable


def _last_years_premium(history: History, last: Period) -> float:
    recent = (last + (1 - last.per_year)).through(last)
    return sum(abs(history[p].values["earned_premium"]) for p in recent if p in history)


def _is_dormant(history: History, last: Period, public: bool) -> bool:
    return not history or (public and not _last_years_premium(history, last))


def _first_without_premium(history: History) -> Period | None:
    return next((p for p, record in history.items() if record.values["earned_premium"] <= 0), None)


def _drop_negligible(
    entity: str, lines: dict[str, History], last: Period, notices: list[Notice]
) -> None:
    total = sum(_last_years_premium(history, last) for history in lines.values())
    for line, history in list(lines.items()):
        share, period = _last_years_premium(history, last) / total, _first_without_premium(history)
        if period and share < NEGLIGIBLE_SHARE:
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


def _require_usable(history: History, name: str, last: Period, cumulative: bool) -> None:
    if period := _first_without_premium(history):
        record = history[period]
        origin = " after taking off the year's earlier periods" if cumulative else ""
        raise ScrflowError(
            f"{name} has an earned premium of {record.values['earned_premium']:,.8g} in {period}"
            f"{origin} ({record.at('earned_premium')}), and a loss ratio needs a positive one. "
            "Correct it, set `data.start` after it, or leave the line out with `lines`."
        )
    if max(history) != last:
        raise ScrflowError(
            f"{name} ends in {max(history)} ({history[max(history)].place}) while other lines run "
            f"to {last}. Supply its later figures, set `data.end`, or leave it out with `lines`."
        )


def _tabulate(histories: Mapping[tuple[str, str], History]) -> pd.DataFrame:
    table = pd.DataFrame(
        {"entity": entity, "line": line, "period": period, **record.values}
        for (entity, line), history in histories.items()
        for period, record in history.items()
    )
    return table[["entity", "line", "period", *(m for m in MEASURES if m in table)]]


def _deflate(table: pd.DataFrame, settings: DeflateSettings) -> Notice:
    index = read_price_index(Path(settings.path).expanduser(), TableOptions.of(settings))
    base = Period.parse(settings.base) if settings.base else max(table["period"])
    factors = {
        period: index.mean(base) / index.mean(period) for period in sorted(set(table["period"]))
    }
    for measure in MEASURES:
        if measure in table:
            table[measure] *= table["period"].map(factors)
    return note(
        "deflated",
        "Amounts are in prices of {base}, by the index in {file}.",
        base=base,
        file=index.file,
    )
