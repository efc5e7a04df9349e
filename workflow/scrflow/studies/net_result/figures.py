"""The figures of a net_result study."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from scrflow.report.bars import plot_grouped_bars
from scrflow.report.colours import PALETTE
from scrflow.report.gallery import Drawing
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.report.style import money_axis, panels, shared_legend, times, wrapped, year_axis
from scrflow.studies.common.paper_plots import paper_drawings
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.net_result.labels import COMPONENT_NAMES, MATRIX_NAMES
from scrflow.studies.net_result.paper import board_paper
from scrflow.studies.net_result.report import grid_of, scaled_entities


def drawings(results: StudyResults, settings: ReportSettings) -> Iterator[Drawing]:
    yield from paper_drawings(board_paper(results, settings), results.tables)
    entities, money = scaled_entities(results.tables, settings.unit)
    for entity, tables in entities.items():
        wide = grid_of(tables).pivot_table("value", "name", "scenario", sort=False)
        draw = partial(
            plot_grouped_bars, wide.rename(columns=MATRIX_NAMES), money.label(say("Capital"))
        )
        yield Drawing(entity, "grid", say("The capital by model and correlation matrix."), draw)
        if len(tables["trends"]):
            yield Drawing(
                entity,
                "trends",
                say("Each line's accounts (points) and their trends, extended by one year."),
                partial(_plot_trends, tables["trends"], money),
            )


def _plot_trends(trends: pd.DataFrame, money: Money) -> Figure:
    lines = trends.groupby("line")
    figure, axes = panels(len(lines))
    for panel, (line, accounts) in zip(axes, lines, strict=True):
        components = accounts.groupby("component", sort=False)
        for (component, rows), colour, marker in zip(components, PALETTE, "os^vD", strict=False):
            years, label = times(rows["period"]), COMPONENT_NAMES[component]
            panel.plot(years, rows["observed"], marker, color=colour, markersize=3, label=label)
            panel.plot(years, rows["fitted"], color=colour, linewidth=0.9)
        panel.set_title(wrapped(line))
        year_axis(panel)
        money_axis(panel.yaxis, money.label(say("Amount")) if panel is axes[0] else "")
    shared_legend(figure, axes[0], columns=5)
    return figure
