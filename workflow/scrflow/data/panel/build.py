"""From the extracts of a study's files to its panel: discrete periods, checked and deflated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, each_entity_apart, note
from scrflow.core.periods import Period
from scrflow.data.panel.active_lines import active_lines
from scrflow.data.panel.checks import (
    check_costs,
    check_group,
    check_line_totals,
    require_positive_costs,
)
from scrflow.data.panel.discrete import (
    Series,
    Window,
    discrete_history,
    refuse_faults,
    with_losses_from_ratios,
)
from scrflow.data.panel.dropped_lines import check_dropped_lines
from scrflow.data.panel.figures import Figures, History, merge_extracts
from scrflow.data.panel.history_checks import check_histories
from scrflow.data.panel.overlaps import check_overlaps
from scrflow.data.panel.selection import find_line, select_entities, select_lines
from scrflow.data.panel.summaries import summarised
from scrflow.data.panel.whole_years import summed_to_years
from scrflow.data.parsing.row_filter import require_chosen_rows
from scrflow.data.parsing.table import TableOptions
from scrflow.data.settings import DeflateSettings, PanelSettings
from scrflow.data.sources.extract import LOSS_RATIO, MEASURES, REQUIRED, Extract
from scrflow.data.sources.price_index import read_price_index
from scrflow.data.sources.registry import SOURCES


@dataclass(frozen=True)
class Panel:
    """`table` is panel.csv: a row for each entity, line and period, with a column per measure."""

    table: pd.DataFrame
    notices: list[Notice]


def build_panel(extracts: Sequence[Extract], settings: PanelSettings) -> Panel:
    source = SOURCES[settings.source]
    notices = [*settings.file_notices, *(n for extract in extracts for n in extract.notices)]
    require_chosen_rows(notices, any(extract.rows for extract in extracts))
    figures = merge_extracts(extracts, source.whole_periods, notices)
    _require_measures(extracts)
    if source.has_market_total and settings.entities is None and not settings.groups:
        _require_market(figures)
    entities, groups = select_entities(figures, settings.entities, settings.groups, notices)
    present = {line for lines in entities.values() for line in lines}
    chosen = select_lines(figures, present, settings.lines, settings.other_lines, notices)
    named = {find_line(line, present) for line in settings.lines or ()}
    volumes = {find_line(line, present): volume for line, volume in settings.volumes.items()}
    window = Window(*(Period.parse(p) if p else None for p in (settings.start, settings.end)))
    # An entity's notices count only if it is not left out.
    said: dict[str, list[Notice]] = {entity: [] for entity in entities}

    def usable_lines(entity: str) -> dict[str, History]:
        read, found = entities[entity], said[entity]
        lines = {line: read[line] for line in chosen if line in read}
        for history in lines.values():
            refuse_faults(history, window, settings.cumulative)
        if entity in groups:
            found += check_group(figures, entity, groups[entity], chosen, window, source.public)
        found += check_line_totals(figures, read, entity, window)
        if source.check_entity:
            found += source.check_entity(extracts, entity, chosen, window.holds)
        for line, history in lines.items():
            series = Series(entity, line, settings.cumulative, source.public)
            amounts = with_losses_from_ratios(history, series, volumes.get(line))
            lines[line] = discrete_history(amounts, series, window, found)
        lines = active_lines(entity, lines, named, volumes, settings, found)
        last = max(map(max, lines.values()))
        found += check_dropped_lines(figures, entity, read, chosen, window, last, settings)
        return lines

    def checked_lines(entity: str) -> dict[str, History]:
        lines = usable[entity]
        if not source.public:
            said[entity] += check_costs(list(lines.values()), public=False)
            said[entity] += check_overlaps(lines, entity)
        said[entity] += check_histories(lines, entity)
        return lines

    usable = each_entity_apart(entities, usable_lines, notices)
    # A sign convention is the whole file's, so it stops the study.
    every_line = [history for lines in usable.values() for history in lines.values()]
    require_positive_costs(every_line)
    if source.public:
        notices += check_costs(every_line, public=True)
    usable = each_entity_apart(usable, checked_lines, notices)
    for entity in usable:
        notices += summarised(said[entity])
    histories = {(name, line): usable[name][line] for name in usable for line in usable[name]}
    table = _tabulate(histories)
    if settings.deflate:
        notices.append(_deflate(table, settings.deflate))
    if settings.sum_to_years:
        table = summed_to_years(table, notices)
    table["period"] = table["period"].map(str)
    return Panel(table, list(dict.fromkeys(notices)))


def _require_measures(extracts: Sequence[Extract]) -> None:
    """Checked over all files, since each may hold one figure."""
    found = {measure for extract in extracts for row in extract.rows for measure in row.values}
    for measure in REQUIRED:
        if measure not in found and LOSS_RATIO not in found:
            advised = next((extract for extract in extracts if extract.advice), extracts[0])
            advice = advised.advice or " ".join(notice.text for notice in advised.notices)
            raise ScrflowError(
                f"No column is recognised as `{measure}` in {advised.file}. {advice}"
            )


def _require_market(figures: Figures) -> None:
    roles = [entity.role for entity in figures.entities.values()]
    if len(roles) > 1 and "market" not in roles:
        raise ScrflowError(
            "The files have no market total. Name what to model with `entities`, or sum all "
            "companies with `data.groups: {Market: others}`."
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
