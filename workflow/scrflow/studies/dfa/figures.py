"""The figures of a dfa study: fan charts, scenarios and the trilemma."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scrflow.core.phrases import phrase
from scrflow.report.colours import BLUE, GREY, INK, VERMILION
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.report.language import Labels, say
from scrflow.report.money import Money
from scrflow.report.style import money_axis, panels, percent_axis, shared_legend, wrapped
from scrflow.studies.common.paper_plots import paper_drawings
from scrflow.studies.common.results import StudyResults
from scrflow.studies.dfa.caveats import has_partial_scr
from scrflow.studies.dfa.paper import board_paper
from scrflow.studies.dfa.scaled_tables import ranking_return, scaled
from scrflow.studies.dfa.settings import DfaReportSettings

FANS = Labels(
    {
        "solvency_ratio": phrase("Solvency ratio"),
        "own_funds": phrase("Own funds"),
        "scr": phrase("SCR"),
        "net_income": phrase("Net income"),
        "combined_ratio": phrase("Net combined ratio"),
        "short_rate": phrase("Short-term interest rate"),
    }
)
BREACHES = Labels(
    {
        "target": phrase("Chance of falling below the target"),
        "scr": phrase("Chance of falling below the SCR"),
        "mcr": phrase("Chance of falling below the MCR"),
        "zero": phrase("Chance of negative own funds"),
    }
)
PARTIAL_FANS = FANS | {
    "solvency_ratio": phrase("Own funds / partial SCR"),
    "scr": phrase("Partial SCR"),
}
PARTIAL_BREACHES = BREACHES | {"scr": phrase("Chance of falling below the partial SCR")}
BANDS = (("p005", "p995"), ("p05", "p95"), ("p25", "p75"))


def drawings(results: StudyResults, settings: DfaReportSettings) -> Iterator[Drawing]:
    yield from paper_drawings(board_paper(results, settings), results.tables)
    tables, money = scaled(results.tables, settings.unit)
    drawing, target = partial(Drawing, tables["capital"]["entity"].iloc[0]), settings.target
    is_partial = has_partial_scr(results.notices)
    titles, breaches = (PARTIAL_FANS, PARTIAL_BREACHES) if is_partial else (FANS, BREACHES)
    key = say(
        "The solid line is the median. The bands hold 50%, 90% and 99% of the simulated paths. The "
        "dashed line marks the target ratio, and the dotted line 100%."
    )
    base = rows_where(tables["projection"], scenario="base")
    yield drawing("fans", key, partial(_plot_fans, base, titles, target, money))
    if tables["projection"]["scenario"].nunique() > 1:
        ratios = rows_where(tables["projection"], item="solvency_ratio")
        if is_partial:
            subject = say("Own funds divided by the partial SCR, in each scenario.")
        else:
            subject = say("The solvency ratio in each scenario.")
        yield drawing("scenarios", f"{subject} {key}", partial(_plot_scenarios, ratios, target))
    if len(tables["strategies"]) > 1:
        yield drawing(
            "trilemma",
            say(
                "Each strategy's return against its risk, and against the gap between the "
                "durations of assets and liabilities. The numbers are the strategies' ranks. A "
                "strategy is on the efficient frontier if no other earns more with less risk."
            ),
            partial(_plot_trilemma, tables["strategies"], breaches[settings.breach]),
        )


def _fan(panel: Axes, rows: pd.DataFrame, title: str, target: float | None) -> None:
    for low, high in BANDS:
        panel.fill_between(rows["year"], rows[low], rows[high], color=BLUE, alpha=0.18, linewidth=0)
    panel.plot(rows["year"], rows["p50"], color=BLUE, marker=".")
    panel.set(title=title, xticks=rows["year"][:: len(rows) // 7 + 1])
    if target:
        panel.axhline(target, color=INK, linestyle="--", linewidth=0.8)
        panel.axhline(1, color=INK, linestyle=":", linewidth=0.8)


def _plot_fans(projection: pd.DataFrame, titles: Labels, target: float, money: Money) -> Figure:
    figure, axes = panels(len(titles), height=2.4)
    for panel, (item, title) in zip(axes, titles.items(), strict=True):
        rows = rows_where(projection, item=item)
        _fan(panel, rows, title, target if item == "solvency_ratio" else None)
        if rows["statement"].eq("ratios").all():
            percent_axis(panel.yaxis)
        else:
            money_axis(panel.yaxis, money.unit)
    return figure


def _plot_scenarios(ratios: pd.DataFrame, target: float) -> Figure:
    scenarios = ratios.groupby("scenario", sort=False)
    figure, axes = panels(len(scenarios))
    lowest, highest = min(ratios["p005"].min(), 1), max(ratios["p995"].max(), target)
    for panel, (name, rows) in zip(axes, scenarios, strict=True):
        _fan(panel, rows, say("Base case") if name == "base" else wrapped(name), target)
        panel.set_ylim(lowest - 0.05, highest + 0.05)
        percent_axis(panel.yaxis)
    return figure


def _plot_trilemma(strategies: pd.DataFrame, breach: str) -> Figure:
    figure, axes = panels(2, height=3.6)
    earned, _, name = ranking_return(strategies)
    best = rows_where(strategies, frontier=True).sort_values("probability")
    others = rows_where(strategies, frontier=False).sort_values("probability")
    labels = {
        "probability": breach,
        "duration_gap": say("Duration gap (years)"),
    }
    for panel, (column, label) in zip(axes, labels.items(), strict=True):
        style = "o-" if column == "probability" else "o"
        panel.plot(
            best[column], best[earned], style, color=VERMILION, label=say("Efficient frontier")
        )
        panel.plot(
            others[column],
            others[earned],
            "o",
            color=GREY,
            fillstyle="none",
            label=say("Other strategies"),
        )
        for spot, numbers in _clusters(strategies, column).items():
            panel.annotate(numbers, spot, (6, -3), textcoords="offset points", size=7)
        panel.margins(x=0.15)
        panel.set(xlabel=label, ylabel=name)
        percent_axis(panel.yaxis, 6)
    percent_axis(axes[0].xaxis, 5)
    shared_legend(figure, axes[0])
    return figure


def _clusters(strategies: pd.DataFrame, column: str) -> dict[tuple[float, float], str]:
    """Labels by position. Points that lie too close for a label each share one."""
    points = strategies[[column, ranking_return(strategies).column]].to_numpy()
    reach = np.ptp(points, axis=0) * [0.08, 0.04]
    labels: dict[tuple[float, float], str] = {}
    for row in np.argsort(-points[:, 0], kind="stable"):
        number = strategies["rank"].iloc[row]
        near = [spot for spot in labels if (np.abs(points[row] - spot) <= reach).all()]
        if near:
            labels[near[0]] += f", {number}"
        else:
            labels[points[row, 0], points[row, 1]] = str(number)
    return labels
