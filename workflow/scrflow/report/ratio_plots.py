"""A ratio through time, with a panel for each line."""

import pandas as pd
from matplotlib.figure import Figure

from scrflow.report.colours import BLUE, GREY
from scrflow.report.style import panels, percent_axis, times, wrapped, year_axis


def plot_ratios(ratios: pd.DataFrame, column: str, label: str) -> Figure:
    lines = ratios.groupby("line")
    figure, axes = panels(len(lines))
    for panel, (line, rows) in zip(axes, lines, strict=True):
        panel.plot(times(rows["period"]), rows[column], color=BLUE)
        panel.axhline(1, color=GREY, linewidth=0.8, linestyle=":")
        panel.set_title(wrapped(line))
        year_axis(panel)
        percent_axis(panel.yaxis)
    figure.supylabel(label, size=9)
    return figure
