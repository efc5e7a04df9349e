"""One style for all figures."""

import math
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis, YAxis
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, LogLocator, MaxNLocator, NullLocator, ScalarFormatter

from scrflow.core.periods import Period
from scrflow.report.colours import GREY, PALETTE
from scrflow.report.language import current_language, local_number, speaking

WIDTH = 9.0
STYLE: dict[Any, Any] = {
    "axes.edgecolor": GREY,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 9,
    "font.family": "DejaVu Sans",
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


def panels(count: int, columns: int = 3, height: float = 2.2) -> tuple[Figure, list[Axes]]:
    """A figure of the report's width, with `count` panels in rows."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(WIDTH, max(rows * height + 0.5, 3.0)), layout="constrained")
    grid = figure.add_gridspec(rows, columns)
    return figure, [figure.add_subplot(grid[divmod(i, columns)]) for i in range(count)]


def times(periods: Sequence[str]) -> list[float]:
    """Periods as years with fractions."""
    return [period.ordinal / period.per_year for period in map(Period.parse, periods)]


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


def shared_legend(figure: Figure, axes: Axes, columns: int = 4) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)
