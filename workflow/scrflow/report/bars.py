"""Bar charts: waterfalls, and groups of bars side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scrflow.report.colours import BLUE, GREY, INK, VERMILION
from scrflow.report.language import say, translated
from scrflow.report.layout import POINTS_PER_INCH, text_width
from scrflow.report.money import Money
from scrflow.report.style import WIDTH, blank_figure, money_axis, shared_legend, wrapped

TEXT_SIZE = 8
SIDE_ROOM = 40  # points of the width that go to margins and to a tick label's overhang


@dataclass(frozen=True)
class Bar:
    """A step of a waterfall, or with `is_total` a sum so far. None is shown as not assessed."""

    label: str
    value: float | None
    is_total: bool = False


def _labelled_axes(labels: Sequence[str], row_height: float) -> tuple[Figure, Axes]:
    figure = blank_figure(1.2 + row_height * len(labels))
    axes = figure.add_subplot()
    axes.set_yticks(range(len(labels)), [wrapped(translated(label), 52, 2) for label in labels])
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    return figure, axes


def plot_waterfall(bars: Sequence[Bar], money: Money) -> Figure:
    figure, axes = _labelled_axes([bar.label for bar in bars], 0.27)
    level = highest = widest = 0.0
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
        widest = max(widest, text_width(text, TEXT_SIZE))
        end = (max(start, level), row)
        axes.annotate(
            text, end, (4, 0), textcoords="offset points", va="center", size=TEXT_SIZE, color=ink
        )
    _leave_room(axes, highest, widest + TEXT_SIZE)
    money_axis(axes.xaxis, money.label(say("Capital")))
    return figure


def _leave_room(axes: Axes, highest: float, points: float) -> None:
    """At the right of the value `highest`, for a text that is so wide."""
    names = max(text_width(label.get_text(), TEXT_SIZE) for label in axes.get_yticklabels())
    for_bars = WIDTH * POINTS_PER_INCH - SIDE_ROOM - names - points
    lowest = axes.get_xlim()[0]
    axes.set_xlim(lowest, highest + ((highest - lowest) * points / for_bars or 1))


def plot_grouped_bars(values: pd.DataFrame, axis_label: str) -> Figure:
    """A group for each row, and in it a bar for each column."""
    count = len(values.columns)
    figure, axes = _labelled_axes(list(map(str, values.index)), max(0.1 + 0.12 * count, 0.32))
    for number, (name, column) in enumerate(values.items()):
        offset = (number - (count - 1) / 2) * 0.8 / count
        # A legend skips labels that start with an underscore.
        axes.barh(np.arange(len(values)) + offset, column, 0.8 / count, label=f" {name}")
    axes.axvline(0, color=GREY, linewidth=0.8)
    money_axis(axes.xaxis, axis_label)
    shared_legend(figure, axes)
    return figure


def signed(change: float, money: Money) -> str:
    text = money.amount(change)
    return f"+{text}" if change > 0 and text != money.amount(0) else text


def plot_move(bars: Sequence[Bar], money: Money) -> Figure:
    """A low waterfall of columns, from one total to another."""
    figure = blank_figure(2.0)
    axes = figure.add_subplot()
    level, levels = 0.0, [0.0]
    for place, bar in enumerate(bars):
        size = bar.value or 0.0
        if bar.is_total:
            start, colour, text = 0.0, INK, money.amount(size)
        else:
            start, colour, text = level, BLUE if size >= 0 else VERMILION, signed(size, money)
        axes.bar(place, size, width=0.55, bottom=start, color=colour)
        level = start + size
        levels.append(level)
        following = min(place + 1, len(bars) - 1)
        axes.plot([place, following], [level, level], color=GREY, linewidth=0.6, zorder=0)
        top = (place, max(start, level))
        axes.annotate(text, top, (0, 3), textcoords="offset points", ha="center", color=INK)
    # About as many characters as fit under all columns together.
    width = 115 // len(bars)
    axes.set_xticks(range(len(bars)), [wrapped(bar.label, width, 4) for bar in bars], size=9)
    axes.tick_params(axis="x", length=0)
    axes.set_ylim(min(levels), max(levels) + 0.18 * (max(levels) - min(levels) or 1))
    money_axis(axes.yaxis, money.unit)
    return figure
