"""The figures of an underwriting_risk study."""

from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.report.bars import plot_grouped_bars
from scrflow.report.colours import BLUE, GREY, INK, VERMILION
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.report.language import Labels, say
from scrflow.report.money import Money
from scrflow.report.style import (
    money_axis,
    panels,
    percent_axis,
    shared_legend,
    tail_axis,
    wrapped,
    year_axis,
)
from scrflow.studies.common.paper_plots import paper_drawings
from scrflow.studies.common.results import StudyResults
from scrflow.studies.underwriting_risk.labels import METHOD_COLOURS, METHOD_NAMES, RISK_NAMES
from scrflow.studies.underwriting_risk.paper import board_paper
from scrflow.studies.underwriting_risk.scaled_tables import scaled_entities
from scrflow.studies.underwriting_risk.settings import UnderwritingReportSettings

RESERVE_NAMES = Labels({"booked": phrase("Booked"), "chain_ladder": phrase("Chain ladder")})
CLAIM_NAMES = Labels({"paid": phrase("Paid"), "incurred": phrase("Incurred")})


def drawings(results: StudyResults, settings: UnderwritingReportSettings) -> Iterator[Drawing]:
    yield from paper_drawings(board_paper(results, settings), results.tables)
    entities, money = scaled_entities(results.tables, settings.unit)
    method = settings.methods[0]
    for entity, tables in entities.items():
        yield Drawing(
            entity,
            "distribution",
            say(
                "The chance that the year's loss is above the expected loss by more than each "
                "amount. The dotted line marks 1 in 200."
            ),
            partial(_plot_distributions, tables, money),
        )
        shares = rows_where(tables["allocation"], method=method)
        wide = shares.pivot_table("allocated", "line", "risk").rename(columns=RISK_NAMES)
        draw = partial(plot_grouped_bars, wide, money.label(say("Allocated capital")))
        yield Drawing(entity, "allocation", say("The capital by line and risk."), draw)
        wide = tables["reserves"].set_index("line")[list(RESERVE_NAMES)].dropna(axis=1, how="all")
        draw = partial(
            plot_grouped_bars, wide.rename(columns=RESERVE_NAMES), money.label(say("Reserve"))
        )
        yield Drawing(entity, "reserves", say("The reserves of each line, not discounted."), draw)
        yield from _line_drawings(entity, tables, money)


def _line_drawings(entity: str, tables: Tables, money: Money) -> Iterator[Drawing]:
    """Those with a panel for each line."""
    topics: dict[str, tuple[str, Callable[[Axes, pd.DataFrame], None], str, str]] = {
        "run-offs": (
            "run_offs",
            _draw_run_offs,
            say("Share of the reserve"),
            say(
                "Each year's run-off, as a share of the reserve at the start of that year. A bar "
                "below zero is a release of reserves."
            ),
        ),
        "backtest": (
            "backtest",
            _draw_backtest,
            say("Share of the reserve"),
            say(
                "Past run-offs and each method's forecast of them. The thick bar runs from the 5% "
                "to the 95% quantile, and the thin line goes on to the 99.5% quantile."
            ),
        ),
        "development": (
            "triangles",
            _draw_development,
            money.label(say("Claims")),
            say(
                "Cumulative claims by year of development. Each curve is one year of origin, and "
                "later years are lighter."
            ),
        ),
        "residuals": (
            "residuals",
            _draw_residuals,
            say("Residual"),
            say(
                "The chain ladder's standardised residuals by calendar year. A trend in their mean "
                "shows a change that the chain ladder misses, such as inflation or faster "
                "settlement."
            ),
        ),
    }
    for topic, (name, draw, label, caption) in topics.items():
        if len(tables[name]):
            yield Drawing(entity, topic, caption, partial(_by_line, tables[name], draw, label))


def _by_line(rows: pd.DataFrame, draw: Callable[[Axes, pd.DataFrame], None], label: str) -> Figure:
    lines = rows.groupby("line")
    figure, axes = panels(len(lines), columns=2 if len(lines) == 4 else 3)
    for panel, (line, of_line) in zip(axes, lines, strict=True):
        draw(panel, of_line)
        panel.set_title(wrapped(line))
        year_axis(panel)
    axes[0].set_ylabel(label)
    fullest = max(axes, key=lambda panel: len(panel.get_legend_handles_labels()[1]))
    if fullest.get_legend_handles_labels()[1]:
        shared_legend(figure, fullest)
    return figure


def _draw_run_offs(panel: Axes, rows: pd.DataFrame) -> None:
    colours = [VERMILION if ratio > 0 else BLUE for ratio in rows["ratio"]]
    panel.bar(rows["year"], rows["ratio"], color=colours)
    panel.axhline(0, color=GREY, linewidth=0.8)
    percent_axis(panel.yaxis)


def _draw_backtest(panel: Axes, rows: pd.DataFrame) -> None:
    methods = rows.groupby("method", sort=False)
    for number, (method, forecasts) in enumerate(methods):
        years = forecasts["year"] + 0.2 * (number - (len(methods) - 1) / 2)
        colour, name = METHOD_COLOURS[method], METHOD_NAMES[method]
        panel.vlines(years, forecasts["p05"], forecasts["p95"], colour, lw=3, label=name)
        panel.vlines(years, forecasts["p95"], forecasts["p995"], colour, lw=0.8)
    outcomes = rows.drop_duplicates("year")
    panel.plot(outcomes["year"], outcomes["observed"], "_", color=INK, ms=18, label=say("Outcome"))
    percent_axis(panel.yaxis)


def _draw_development(panel: Axes, cells: pd.DataFrame) -> None:
    origins = cells.groupby("origin", sort=False)
    for number, (_, row) in enumerate(origins):
        shade = 0.95 - 0.55 * number / len(origins)
        for figure, colours in (("paid", "Blues"), ("incurred", "Oranges")):
            if row[figure].notna().any():
                label = None if number else CLAIM_NAMES[figure]
                colour = colormaps[colours](shade)
                panel.plot(row["age"], row[figure], ".-", c=colour, lw=0.9, ms=3, label=label)
    panel.set_ylim(bottom=0)
    money_axis(panel.yaxis, "")


def _draw_residuals(panel: Axes, rows: pd.DataFrame) -> None:
    panel.axhline(0, color=GREY, linewidth=0.8)
    panel.plot(rows["year"], rows["residual"], "o", color=BLUE, ms=2.5, label=say("Residual"))
    panel.plot(
        rows.groupby("year")["residual"].mean(), color=VERMILION, label=say("Mean of the year")
    )


def _plot_distributions(tables: Tables, money: Money) -> Figure:
    risks = tables["loss_distribution"].groupby("risk", sort=False)
    formula = rows_where(tables["capital"], scenario="base", measure="scr").set_index("risk")
    figure, axes = panels(len(risks), height=3.2)
    for panel, (risk, curves) in zip(axes, risks, strict=True):
        tail_axis(panel, 1e-3, 0.6)
        # The first method last, so that it shows where all have the same curve.
        for method, curve in reversed(list(curves.groupby("method", sort=False))):
            shown = curve[curve["level"].between(0.4, 0.9992)]
            colour, name = METHOD_COLOURS[method], METHOD_NAMES[method]
            panel.plot(shown["loss"], 1 - shown["level"], color=colour, label=name)
        panel.axvline(
            formula["value"][risk], color=INK, ls="--", lw=1.1, label=say("Standard formula")
        )
        panel.set_title(RISK_NAMES[risk])
        money_axis(panel.xaxis, money.label(say("Unexpected loss")))
    axes[0].set_ylabel(say("Chance of a larger loss"))
    shared_legend(figure, axes[0])
    return figure
