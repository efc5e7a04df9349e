"""Correlograms and forecasts of loss ratios, and where the outcomes fell in past forecasts."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from scrflow.core.phrases import phrase
from scrflow.report.colours import BLUE, GREY, INK, VERMILION
from scrflow.report.formats import rows_where
from scrflow.report.language import Labels, say
from scrflow.report.style import panels, percent_axis, shared_legend, times, wrapped, year_axis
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
            panel.set(ylim=(-1, 1), yticks=[] if column else [-1, 0, 1])
            panel.xaxis.set_major_locator(MaxNLocator(3, integer=True, steps=[1, 2, 4, 6, 10]))
            panel.set_title("" if row else VIEWS[view])
            panel.set_ylabel("" if column else wrapped(line, 16, 4), size=8)
    shared_legend(figure, axes[0])
    return figure


def plot_fans(ratios: pd.DataFrame, forecasts: pd.DataFrame) -> Figure:
    """A row of panels for each line, and a column for each method."""
    lines, methods = forecasts.groupby("line"), list(forecasts["method"].unique())
    colours = method_colours(methods)
    figure, axes = panels(len(lines) * len(methods), columns=len(methods), height=1.5)
    for row, (line, fans) in enumerate(lines):
        observed = rows_where(ratios, line=line)
        history = observed.tail(FAN_HISTORY + len(fans) // len(methods))
        for column, method in enumerate(methods):
            panel, ahead = axes[row * len(methods) + column], rows_where(fans, method=method)
            panel.plot(times(history["period"]), history["loss_ratio"], color=INK)
            # Fans open at the last period that the model has seen.
            origin = observed[observed["period"] < ahead["period"].iloc[0]].iloc[-1]
            when, start = times([origin["period"], *ahead["period"]]), origin["loss_ratio"]
            for low, high in FAN_BANDS:
                bounds = [start, *ahead[low]], [start, *ahead[high]]
                panel.fill_between(when, *bounds, color=colours[method], alpha=0.25, lw=0)
            panel.plot(when, [start, *ahead["p50"]], color=colours[method])
            if column:
                panel.sharey(axes[row * len(methods)])
            panel.tick_params(labelleft=not column)
            panel.set_title("" if row else method_name(method))
            panel.set_ylabel("" if column else wrapped(line, 18, 4), size=8)
            year_axis(panel)
            percent_axis(panel.yaxis, 3)
        low = min(fans["p005"].min(), history["loss_ratio"].min())
        high = max(fans["p995"].max(), history["loss_ratio"].max())
        panel.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
    return figure


def plot_pit(forecasts: pd.DataFrame, colours: dict[str, str]) -> Figure:
    """Each method's histogram of the probability integral transform of the outcomes."""
    methods = forecasts.groupby("method", sort=False)
    figure, axes = panels(len(methods), columns=4, height=2.0)
    for panel, (method, rows) in zip(axes, methods, strict=True):
        counts, edges = np.histogram(rows["pit"], PIT_BINS, (0, 1))
        panel.stairs(counts, edges, fill=True, color=colours[method], alpha=0.7)
        panel.axhline(len(rows) / PIT_BINS, color=INK, linestyle=":", linewidth=1)
        panel.set(
            title=method_name(method), xticks=[0, 0.5, 1], xlabel=say("Percentile of the outcome")
        )
        percent_axis(panel.xaxis, None)
    axes[0].set_ylabel(say("Number of forecasts"))
    return figure
