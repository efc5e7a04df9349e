"""Correlograms and forecasts of loss ratios, and where the outcomes fell in past forecasts."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from scrflow.core.phrases import phrase
from scrflow.report.colours import BLUE, GREY, INK, VERMILION
from scrflow.report.formats import rows_where
from scrflow.report.language import Labels, say
from scrflow.report.style import (
    fixed_ticks,
    panels,
    percent_axis,
    shared_legend,
    times,
    wrapped,
    year_axis,
)
from scrflow.studies.common.labels import method_colours, method_name

VIEWS = Labels(
    {
        "levels": phrase("Loss ratios"),
        "difference": phrase("Change in one period"),
        "seasonal difference": phrase("Change in one year"),
        "residuals": phrase("SARIMA residuals"),
    }
)
FAN_HISTORY = 16  # periods shown, beyond as many as are forecast
FAN_BANDS = (("p005", "p995"), ("p05", "p95"), ("p25", "p75"))
PIT_BINS = 10


def plot_correlograms(correlograms: pd.DataFrame) -> Figure:
    lines = correlograms.groupby("line")
    views = [view for view in VIEWS if view in set(correlograms["series"])]
    figure, axes = panels(len(lines) * len(views), columns=len(views), height=1.25)
    for row, (line, of_line) in enumerate(lines):
        for column, view in enumerate(views):
            panel, values = axes[row * len(views) + column], rows_where(of_line, series=view)
            lags = values["lag"]
            panel.vlines(lags - 0.17, 0, values["acf"], BLUE, label=say("Autocorrelation"))
            panel.vlines(
                lags + 0.17, 0, values["pacf"], VERMILION, label=say("Partial autocorrelation")
            )
            if len(values):
                band = values["band"].iloc[0]
                label = say("Range of pure chance ({level:.0%})", level=0.95)
                panel.axhspan(-band, band, color=GREY, alpha=0.18, linewidth=0, label=label)
            panel.set_ylim(-1, 1)
            fixed_ticks(panel.yaxis, [] if column else [-1, 0, 1])
            panel.xaxis.set_major_locator(MaxNLocator(3, integer=True, steps=[1, 2, 4, 6, 10]))
            panel.set_title("" if row else VIEWS[view])
            panel.set_ylabel("" if column else wrapped(line, 16, 4), size=8)
    shared_legend(figure, axes[0])
    return figure


def plot_fans(ratios: pd.DataFrame, forecasts: pd.DataFrame) -> Figure:
    """A panel for each line. With several methods, each line has a row and each method a column."""
    lines, methods = forecasts.groupby("line"), list(forecasts["method"].unique())
    colours, count = method_colours(methods), len(methods)
    if count == 1:
        figure, axes = panels(len(lines))
        figure.supylabel(say("Loss ratio ({method})", method=method_name(methods[0])), size=9)
    else:
        figure, axes = panels(len(lines) * count, columns=count, height=1.5)
        for panel, method in zip(axes, methods, strict=False):
            panel.set_title(method_name(method))
    for number, (line, fans) in enumerate(lines):
        row = axes[number * count : (number + 1) * count]
        _draw_fans(
            dict(zip(methods, row, strict=True)), rows_where(ratios, line=line), fans, colours
        )
        if count == 1:
            row[0].set_title(wrapped(line))
        else:
            row[0].set_ylabel(wrapped(line, 18, 4), size=8)
        for panel in row[1:]:
            panel.tick_params(labelleft=False)
    return figure


def _draw_fans(
    row: dict[str, Axes], observed: pd.DataFrame, fans: pd.DataFrame, colours: dict[str, str]
) -> None:
    """One line's forecast by each method, all on the same scale."""
    history = observed.tail(FAN_HISTORY + len(fans) // len(row))
    years, past = times(history["period"]), history["loss_ratio"].to_numpy()
    low, high = min(fans["p005"].min(), past.min()), max(fans["p995"].max(), past.max())
    for method, ahead in fans.groupby("method"):
        panel, colour = row[method], colours[method]
        panel.plot(years, past, color=INK)
        # Fans open at the last period that the model has seen.
        origin = observed[observed["period"] < ahead["period"].iloc[0]].iloc[-1]
        when, start = times([origin["period"], *ahead["period"]]), origin["loss_ratio"]
        for lower, upper in FAN_BANDS:
            edge = [start, *ahead[lower], *ahead[upper].to_numpy()[::-1], start]
            panel.fill([*when, *reversed(when)], edge, color=colour, alpha=0.25, lw=0)
        panel.plot(when, [start, *ahead["p50"]], color=colour)
        panel.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
        year_axis(panel)
        percent_axis(panel.yaxis, 3)


def plot_pit(forecasts: pd.DataFrame, colours: dict[str, str]) -> Figure:
    """Each method's histogram of the probability integral transform of the outcomes."""
    methods = forecasts.groupby("method", sort=False)
    figure, axes = panels(len(methods), columns=4, height=2.0)
    for panel, (method, rows) in zip(axes, methods, strict=True):
        counts, edges = np.histogram(rows["pit"], PIT_BINS, (0, 1))
        panel.stairs(counts, edges, fill=True, color=colours[method], alpha=0.7)
        panel.axhline(len(rows) / PIT_BINS, color=INK, linestyle=":", linewidth=1)
        panel.set(title=method_name(method), xlabel=say("Percentile of the outcome"))
        fixed_ticks(panel.xaxis, [0, 0.5, 1])
        percent_axis(panel.xaxis, None)
    axes[0].set_ylabel(say("Number of forecasts"))
    return figure
