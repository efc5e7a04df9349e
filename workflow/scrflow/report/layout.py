"""Places a grid of panels by the measured size of their texts. All lengths are in points.

Matplotlib's constrained layout finds the same margins, but costs more than drawing the figure.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import XAxis, YAxis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.layout_engine import LayoutEngine
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.ticker import AutoLocator
from matplotlib.transforms import offset_copy
from numpy.typing import ArrayLike

from scrflow.report.ticks import shown_ticks

POINTS_PER_INCH = 72
PAD = 4.0  # around each panel with its texts, and between tick labels and an axis's label
LINE_HEIGHT = 1.3  # of the font size, with room for a capital's accent
TITLE_PAD = 5.0
FONT = "DejaVu Sans"  # matplotlib ships it, so that figures are the same on every machine
MOST_TICK_STEPS = 9  # as matplotlib has it


class Margins(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float


def text_width(text: str, size: float) -> float:
    return size * max(map(_width_at_one_point, text.split("\n")))


@lru_cache(maxsize=4096)
def _width_at_one_point(line: str) -> float:
    font = FontProperties(family=[FONT], size=1)
    return text_to_path.get_text_width_height_descent(line, font, ismath=False)[0]


def _text_height(text: str, size: float) -> float:
    return LINE_HEIGHT * size * len(text.splitlines())


def _room_for(text: Text, pad: float) -> float:
    """Across its lines, whichever way it is turned."""
    return _text_height(text.get_text(), float(text.get_fontsize())) + pad if text.get_text() else 0


def _shrink_to(text: Text, room: float) -> None:
    size = float(text.get_fontsize())
    if (width := text_width(text.get_text(), size)) > room:
        text.set_fontsize(size * room / width)


class MeasuredLayout(LayoutEngine):
    """For panels on one grid, with level tick labels at the left and below.

    The figure may have a `suptitle`, a `supylabel`, and a legend below or above the panels.
    A title or an axis's label that is too long for its panel is made smaller.
    """

    _adjust_compatible = False
    _colorbar_gridspec = False

    def execute(self, fig: Figure) -> None:
        width, height = fig.get_size_inches() * POINTS_PER_INCH
        outer = _place_around(fig, width, height)
        specs = [spec for panel in fig.axes if (spec := panel.get_subplotspec())]
        rows = np.array([spec.rowspan.start for spec in specs])
        columns = np.array([spec.colspan.start for spec in specs])
        grid = specs[0].get_gridspec()
        left, right, top, bottom = np.transpose([_place_labels(panel) for panel in fig.axes])
        across = _divide(
            outer.left, width - outer.right, grid.get_width_ratios(), columns, left, right
        )
        down = _divide(
            outer.top, height - outer.bottom, grid.get_height_ratios(), rows, top, bottom
        )
        for panel, (x, wide), (y, high) in zip(fig.axes, across, down, strict=True):
            panel.set_position((x / width, 1 - (y + high) / height, wide / width, high / height))
            _shrink_to(panel.title, wide)
            _shrink_to(panel.xaxis.label, wide)
            _shrink_to(panel.yaxis.label, high + 2 * PAD)


def _divide(
    start: float,
    end: float,
    ratios: ArrayLike,
    cells: np.ndarray,
    before: np.ndarray,
    after: np.ndarray,
) -> np.ndarray:
    """Each panel's start and length along one side, from its cell and its margins."""
    shares = np.asarray(ratios) / np.asarray(ratios).sum()
    first = np.array([before[cells == cell].max(initial=0) for cell in range(len(shares))])
    last = np.array([after[cells == cell].max(initial=0) for cell in range(len(shares))])
    lengths = (end - start - first.sum() - last.sum()) * shares
    starts = start + np.cumsum(first + lengths + last) - lengths - last
    return np.column_stack([starts, lengths])[cells]


def _place_around(figure: Figure, width: float, height: float) -> Margins:
    """The room that the figure's own texts and legend take."""
    left = top = bottom = 0.0
    for text in figure.texts:
        if text.get_rotation():
            text.set_x(PAD / width)
            left = _room_for(text, PAD)
        else:
            text.set_y(1 - PAD / height)
            top = _room_for(text, 0)
    for legend in figure.legends:
        box = legend.get_window_extent().transformed(figure.transFigure.inverted())
        if box.y0 < 1 - box.y1:
            bottom = box.y1 * height
        else:
            top = (1 - box.y0) * height
    return Margins(left, 0, top, bottom)


def _place_labels(panel: Axes) -> Margins:
    """Fixes the labels beside the ticks, which saves matplotlib finding their place each time."""
    titles = [panel.get_title(side) for side in ("left", "center", "right")]
    top = max(_text_height(title, float(panel.title.get_fontsize())) for title in titles)
    top = top + TITLE_PAD if top else 0
    if not panel.axison:
        return Margins(PAD, PAD, PAD + top, PAD)
    x, y = _tick_room(panel.xaxis), _tick_room(panel.yaxis)
    if y.multiplier:
        panel.set_title(panel.get_title(), pad=TITLE_PAD + y.multiplier)
        top += y.multiplier
    below, beside = x.length + x.height, y.length + y.width
    figure = panel.get_figure(root=True)
    under = offset_copy(panel.transAxes, figure, y=-below - PAD, units="points")
    panel.xaxis.set_label_coords(0.5, 0, under)
    outside = offset_copy(panel.transAxes, figure, x=-beside - PAD, units="points")
    panel.yaxis.set_label_coords(0, 0.5, outside)
    # The label of a tick at the end of an axis reaches half way beyond it.
    return Margins(
        left=PAD + max(beside + _room_for(panel.yaxis.label, PAD), x.width / 2),
        right=max(PAD, x.width / 2 + 1),
        top=PAD + max(top, y.height / 2),
        bottom=PAD + below + max(_room_for(panel.xaxis.label, PAD), x.multiplier),
    )


class _TickRoom(NamedTuple):
    """The marks' length with the gap after them, and the size of the largest label.

    `multiplier` is the height of a '1e6' at the end of the axis, if it has one.
    """

    length: float = 0
    width: float = 0
    height: float = 0
    multiplier: float = 0


def _tick_room(axis: XAxis | YAxis) -> _TickRoom:
    # It would otherwise choose other ticks, which were not measured, at the panel's new size.
    if isinstance(locator := axis.get_major_locator(), AutoLocator):
        locator.set_params(nbins=np.clip(axis.get_tick_space(), 1, MOST_TICK_STEPS))
    tick, labels = axis.majorTicks[0], shown_ticks(axis).values()
    if not labels or not axis.get_visible():
        return _TickRoom()
    if not tick.label1.get_visible():
        return _TickRoom(tick.get_tick_padding())
    size = float(tick.label1.get_fontsize())
    return _TickRoom(
        length=tick.get_tick_padding() + tick.get_pad(),  # type: ignore[func-returns-value, operator]
        width=max(text_width(label, size) for label in labels),
        height=max(_text_height(label, size) for label in labels),
        multiplier=_text_height(axis.get_major_formatter().get_offset(), size),
    )
