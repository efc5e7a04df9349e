"""An axis's ticks, without the six artists that matplotlib makes and measures for each."""

from collections.abc import Iterable

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis, XAxis, YAxis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text

ROUNDING = 1e-9  # of an axis's length: a tick at its end may fall this far outside
ASCENT = 1556 / 2048  # of the font size: the least height above the baseline, in DejaVu Sans
# Matplotlib measures the same few labels anew in every figure.
_MEASURED: dict[tuple[object, ...], tuple[float, float]] = {}


def shown_ticks(axis: Axis) -> dict[float, str]:
    """The labels of the major ticks that are in view, by their places."""
    places = axis.get_majorticklocs().tolist()
    labels = axis.get_major_formatter().format_ticks(places)
    low, high = sorted(axis.get_view_interval())
    slack = ROUNDING * (high - low)
    ticks = zip(places, labels, strict=True)
    return {place: label for place, label in ticks if low - slack <= place <= high + slack}


def stamp_ticks(figure: Figure) -> None:
    """The same picture sooner, for a finished figure whose axes' labels have fixed places."""
    for panel in figure.axes:
        for axis in (panel.xaxis, panel.yaxis):
            ticks = shown_ticks(axis)
            if panel.axison and axis.get_visible() and _is_plain(axis, ticks.values()):
                panel.add_artist(_StampedAxis(axis, ticks))
                axis.set_visible(False)


def _is_plain(axis: Axis, labels: Iterable[str]) -> bool:
    """With marks and level labels of one line, all alike, at the left or below."""
    # Ticks that have been made already may each have a style of their own.
    tick, *others = axis.majorTicks
    extras = (tick.gridline, tick.tick2line, tick.label2)
    return not (
        others
        or len(axis.get_minorticklocs())
        or axis.get_major_formatter().get_offset()
        or any(extra.get_visible() for extra in extras)
        or tick.label1.get_rotation()
        or any("\n" in label for label in labels)
    )


class _StampedAxis(Artist):
    """Draws all marks as one line's markers, and the labels without laying each one out."""

    def __init__(self, axis: XAxis | YAxis, ticks: dict[float, str]) -> None:
        super().__init__()
        self._axis, self._labels = axis, list(ticks.values())
        self._is_below = isinstance(axis, XAxis)
        self._points = np.zeros((len(ticks), 2))
        self._points[:, 0 if self._is_below else 1] = list(ticks)
        self.set_zorder(axis.get_zorder())

    def draw(self, renderer: RendererBase) -> None:
        tick = self._axis.majorTicks[0]
        tick.tick1line.set_data(*self._points.T)
        tick.tick1line.draw(renderer)
        if tick.label1.get_visible():
            self._draw_labels(renderer, tick.label1)
        self._axis.label.draw(renderer)

    def _draw_labels(self, renderer: RendererBase, model: Text) -> None:
        font, context = model.get_fontproperties(), renderer.new_gc()
        context.set_foreground(model.get_color())
        # The shares of a label's width and ascent that lie to the left of its anchor and below it.
        left, below = (0.5, 1.0) if self._is_below else (1.0, 0.5)
        anchors = model.get_transform().transform(self._points).tolist()
        for (x, y), label in zip(anchors, self._labels, strict=True):
            width, ascent = _measured(label, font, renderer)
            x, y = x - left * width, y - below * ascent
            if renderer.flipy():
                y = renderer.get_canvas_width_height()[1] - y
            if label:
                renderer.draw_text(context, x, y, label, font, angle=0)
        context.restore()


def _measured(label: str, font: FontProperties, renderer: RendererBase) -> tuple[float, float]:
    """The label's width and its height above the baseline, in the renderer's pixels."""
    size = float(np.asarray(renderer.points_to_pixels(font.get_size_in_points())))
    key = (label, hash(font), size, type(renderer))
    if key not in _MEASURED:
        width, height, descent = renderer.get_text_width_height_descent(label, font, ismath=False)
        _MEASURED[key] = width, max(height - descent, ASCENT * size)
    return _MEASURED[key]
