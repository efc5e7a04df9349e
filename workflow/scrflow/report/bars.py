"""Horizontal bar charts: a waterfall, and groups of bars side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scrflow.report.colours import BLUE, GREY, INK, VERMILION
from scrflow.report.language import say, translated
from scrflow.report.money import Money
from scrflow.report.style import WIDTH, money_axis, shared_legend, wrapped


@dataclass(frozen=True)
class Bar:
    """A step of a waterfall, or with `is_total` a sum so far. None is shown as not assessed."""

    label: str
    value: float | None
    is_total: bool = False


def _labelled_axes(labels: Sequence[str], row_height: float) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(WIDTH, 1.2 + row_height * len(labels)), layout="constrained")
    axes = figure.add_subplot()
    axes.set_yticks(range(len(labels)), [wrapped(translated(label), 52, 2) for label in labels])
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    return figure, axes


def plot_waterfall(bars: Sequence[Bar], money: Money) -> Figure:
    figure, axes = _labelled_axes([bar.label for bar in bars], 0.27)
    level = highest = 0.0
    for row, bar in enumerate(bars):
        size = bar.value or 0.0
        if bar.is_total:
            start, colour = 0.0, INK
        else:
            start, colour = level, BLUE if size >= 0 else VERMILION
        axes.barh(row, size, height=0.7, left=start, color=colour)
        level = start + size
        highest = max(highest, level)
        next_row = min(row + 1, len(bars) - 1)
        axes.plot([level, level], [row, next_row], color=GREY, linewidth=0.6, zorder=0)
        text, ink = (say("not assessed"), GREY) if bar.value is None else (money.amount(size), INK)
        end = (max(start, level), row)
        axes.annotate(text, end, (4, 0), textcoords="offset points", va="center", size=8, color=ink)
    axes.set_xlim(right=1.15 * highest or 1)
    money_axis(axes.xaxis, money.label(say("Capital")))
    return figure


def plot_grouped_bars(values: pd.DataFrame, axis_label: str) -> Figure:
    """A group for each row, and in it a bar for each column."""
    count = len(values.columns)
    figure, axes = _labelled_axes(list(map(str, values.index)), max(0.1 + 0.12 * count, 0.32))
    for number, column in enumerate(values.columns):
        offset = (number - (count - 1) / 2) * 0.8 / count
        # A legend skips labels that start with an underscore.
        axes.barh(np.arange(len(values)) + offset, values[column], 0.8 / count, label=f" {column}")
    axes.axvline(0, color=GREY, linewidth=0.8)
    money_axis(axes.xaxis, axis_label)
    shared_legend(figure, axes)
    return figure
