"""An axis's ticks, without the six artists that matplotlib makes and measures for each."""

from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure

ROUNDING = 1e-9  # of an axis's length: a tick at its end may fall this far outside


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
            # Ticks that have been made already may each have a style of their own.
            is_plain = len(axis.majorTicks) == 1 and not len(axis.get_minorticklocs())
            has_multiplier = bool(axis.get_major_formatter().get_offset())
            if panel.axison and axis.get_visible() and is_plain and not has_multiplier:
                panel.add_artist(_StampedAxis(axis, ticks))
                axis.set_visible(False)


class _StampedAxis(Artist):
    """Draws the axis's first tick in the place of each."""

    def __init__(self, axis: Axis, ticks: dict[float, str]) -> None:
        super().__init__()
        self._axis, self._ticks = axis, ticks
        self.set_zorder(axis.get_zorder())

    def draw(self, renderer: RendererBase) -> None:
        tick = self._axis.majorTicks[0]
        for place, label in self._ticks.items():
            tick.update_position(place)
            tick.label1.set_text(label)
            tick.label2.set_text(label)
            tick.draw(renderer)
        self._axis.label.draw(renderer)
