"""One style for all figures."""

import math
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from cycler import cycler
from matplotlib import rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis, YAxis
from matplotlib.figure import Figure
from matplotlib.ticker import (
    FixedLocator,
    Formatter,
    LogLocator,
    MaxNLocator,
    NullLocator,
    ScalarFormatter,
)

from scrflow.core.periods import Period
from scrflow.report.colours import GREY, PALETTE
from scrflow.report.language import current_language, local_number, speaking
from scrflow.report.layout import FONT, POINTS_PER_INCH, TITLE_PAD, MeasuredLayout, text_width

WIDTH = 9.0
STYLE: dict[Any, Any] = {
    # A matplotlibrc, or another package's margin in the same worker, may have changed any of these.
    **{key: rcParamsDefault[key] for key in rcParamsDefault if key != "backend"},
    "axes.edgecolor": GREY,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlepad": TITLE_PAD,
    "axes.titlesize": 9,
    # Stated, since matplotlib would measure each panel to find it.
    "axes.titley": 1.0,
    "font.family": FONT,
    "font.size": 9,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,
    "svg.hashsalt": "scrflow",
    # A name with dollar signs is a name, not a formula.
    "text.parse_math": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
}


def wrapped(name: str, width: int = 30, lines: int = 3) -> str:
    return textwrap.fill(name, width, max_lines=lines, placeholder="…")


def blank_figure(height: float) -> Figure:
    """Of the report's width, and `height` inches high."""
    return Figure(figsize=(WIDTH, height), layout=MeasuredLayout())


def panels(count: int, columns: int = 3, height: float = 2.2) -> tuple[Figure, list[Axes]]:
    """A figure of the report's width, with `count` panels in rows."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = blank_figure(max(rows * height + 0.5, 3.0))
    grid = figure.add_gridspec(rows, columns)
    return figure, [figure.add_subplot(grid[divmod(i, columns)]) for i in range(count)]


def times(periods: Sequence[str]) -> list[float]:
    """Periods as years with fractions."""
    return [period.ordinal / period.per_year for period in map(Period.parse, periods)]


def fixed_ticks(axis: Axis, places: Sequence[float]) -> None:
    """Quicker than `set_ticks`, which makes every tick at once. It leaves the limits alone."""
    axis.set_major_locator(FixedLocator(places))


def year_axis(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))


class _LocalTicks(Formatter):
    """Keeps the language in which the figure was made, since a notebook draws it later."""

    def __init__(self, in_english: Callable[[float], str]) -> None:
        self._in_english, self._language = in_english, current_language()

    def __call__(self, x: float, pos: int | None = None) -> str:
        with speaking(self._language):
            return local_number(self._in_english(x).replace("-", "−"))


class _LocalScalarTicks(ScalarFormatter):
    """Matplotlib's default, which gives all ticks of an axis the same decimals."""

    def __init__(self) -> None:
        super().__init__()
        self._local = _LocalTicks(super().__call__)

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self._local(x)


def localise_ticks(figure: Figure) -> None:
    """For each axis that was given no format of its own."""
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_LocalScalarTicks())


def percent_axis(axis: Axis, ticks: int | None = 4) -> None:
    if ticks:
        axis.set_major_locator(MaxNLocator(ticks))
    axis.set_major_formatter(_LocalTicks(lambda value: f"{round(100 * value, 6) + 0.0:g}%"))


def money_axis(axis: Axis, label: str) -> None:
    axis.set_major_locator(MaxNLocator(5))
    axis.set_major_formatter(_LocalTicks(lambda value: f"{value + 0.0:,.10g}"))
    axis.set_label_text(label)


def log_axis(axis: XAxis | YAxis) -> None:
    """With plain numbers, since formulas are switched off."""
    axis.axes.set(**{f"{axis.axis_name}scale": "log"})
    axis.set_major_locator(LogLocator(numticks=4))
    axis.set_major_formatter(_LocalTicks(_power_of_ten))
    axis.set_minor_locator(NullLocator())


def _power_of_ten(value: float) -> str:
    return f"{value:,.10g}" if 1e-3 < value < 1e5 else f"1e{math.log10(value):.0f}"


def tail_axis(axes: Axes, lowest: float, highest: float) -> None:
    """Chances on a log scale, where 1 in 200 can be seen. A dotted line marks it."""
    axes.axhline(0.005, color=GREY, linewidth=0.8, linestyle=":")
    axes.set(yscale="log", ylim=(lowest, highest))
    axes.minorticks_off()
    fixed_ticks(axes.yaxis, [0.001, 0.005, 0.02, 0.1, 0.5])
    percent_axis(axes.yaxis, None)


def shared_legend(figure: Figure, axes: Axes, columns: int = 4) -> None:
    """With fewer columns where the labels are too long for so many."""
    handles, labels = axes.get_legend_handles_labels()
    size = STYLE["legend.fontsize"]
    # The sample and the gaps of an entry take five times the font size.
    widths = [text_width(label, size) + 5 * size for label in labels]
    room = figure.get_figwidth() * POINTS_PER_INCH
    while (
        columns > 1 and sum(part.max(initial=0) for part in np.array_split(widths, columns)) > room
    ):
        columns -= 1
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)
