"""What all figures share: their language, their layout and their files."""

import random
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from scrflow.report.bars import Bar, plot_grouped_bars, plot_waterfall
from scrflow.report.gallery import Drawing, Gallery
from scrflow.report.money import Money
from scrflow.report.png import with_palette
from scrflow.report.style import (
    STYLE,
    log_axis,
    money_axis,
    panels,
    percent_axis,
    shared_legend,
    wrapped,
)


def gallery(*plots, language="en"):
    drawings = (Drawing("", f"plot{n}", "", plot) for n, plot in enumerate(plots))
    return Gallery(drawings, synthetic=True, language=language)


def pixels(figure):
    with rc_context(STYLE):
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
    return np.asarray(canvas.buffer_rgba())


def plot_numbers():
    figure, (first, second) = panels(2)
    first.plot([-0.01, 0.01], [0, 5000], label="Line")
    first.fill_between([0, 0.01], 0, 2000, color="#F6F6F6")
    percent_axis(first.xaxis)
    money_axis(first.yaxis, "Amount")
    second.plot([0, 1], [0.01, 10], "o-")
    log_axis(second.yaxis)
    shared_legend(figure, first)
    return figure


@pytest.mark.parametrize(
    "language, expected",
    [
        ("en", ["−0.6%", "3,000", "0.2", "0.01"]),
        ("tr", ["−%0,6", "3.000", "0,2", "0,01"]),
        ("es", ["−0,6\xa0%", "3.000", "0,2", "0,01"]),
    ],
)
def test_ticks_keep_their_language_when_a_notebook_draws_them(language, expected):
    figure = gallery(plot_numbers, language=language)["plot0"]
    axes = [axis for panel in figure.axes for axis in (panel.xaxis, panel.yaxis)]
    for axis, label in zip(axes, expected, strict=True):
        assert label in [text.get_text() for text in axis.get_ticklabels()]


def test_another_packages_style_changes_no_figure(tmp_path):
    gallery(plot_numbers).save(tmp_path / "plain", ["svg"], 50)
    with rc_context({"axes.grid": True, "figure.facecolor": "black", "savefig.bbox": "tight"}):
        gallery(plot_numbers).save(tmp_path / "styled", ["svg"], 50)
    for name in ("plot0.png", "plot0.svg"):
        assert (tmp_path / "styled" / name).read_bytes() == (tmp_path / "plain" / name).read_bytes()


def some_name(rng):
    return "".join(rng.choices("WMğİ$_<i \n", k=rng.choice([3, 25, 200])))


def plot_anything(rng):
    figure, axes = panels(rng.randint(1, 5), columns=rng.randint(1, 4))
    for panel in axes:
        scale = 10.0 ** rng.randint(-4, 9)
        panel.plot([0, rng.random() * scale], [-scale, scale], label=f" {wrapped(some_name(rng))}")
        panel.set(title=wrapped(some_name(rng)), ylabel=wrapped(some_name(rng), 22))
        if rng.random() < 0.5:
            money_axis(panel.yaxis, "Amount")
            panel.set_xlabel(wrapped(some_name(rng)))
    shared_legend(figure, axes[0])
    return figure


def plot_long_waterfall(rng):
    bars = [Bar(some_name(rng), 987654), Bar(some_name(rng), None), Bar("W" * 200, -123456)]
    return plot_waterfall(bars, Money.fitting(1e5, "EUR"))


def plot_long_legend(rng):
    names = [letter * 40 for letter in "ABCD"]
    return plot_grouped_bars(pd.DataFrame(1, [some_name(rng)] * 3, names), "Amount")


@pytest.mark.parametrize(
    "seed, plot",
    [
        *((seed, plot_anything) for seed in (0, 1, 9)),
        (0, plot_long_waterfall),
        (0, plot_long_legend),
    ],
)
def test_no_text_is_cut_off_or_lies_on_another_panel(seed, plot):
    figure = gallery(partial(plot, random.Random(seed)))["plot0"]
    pixels(figure)
    boxes = [part.get_tightbbox() for part in (*figure.axes, *figure.legends, *figure.texts)]
    for box in boxes:
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


def test_the_file_shows_what_matplotlib_itself_draws(tmp_path):
    figures = gallery(plot_numbers, language="tr")
    figures.save(tmp_path, [], dpi=100)
    expected = with_palette(pixels(figures["plot0"])).convert("RGB")
    assert np.array_equal(Image.open(tmp_path / "plot0.png").convert("RGB"), expected)


def test_the_palette_keeps_white_and_pale_areas_and_barely_moves_the_rest():
    drawn = pixels(gallery(plot_numbers)["plot0"])
    error = np.abs(np.asarray(with_palette(drawn).convert("RGBA"), int) - drawn).max(axis=2)
    for grey in (0xFF, 0xF6):
        assert error[(drawn[..., :3] == grey).all(axis=2)].max() == 0
    assert error.max() < 16  # the side of the octree's smallest cube


def test_files_depend_on_neither_cores_nor_order(tmp_path):
    plots = [plot_numbers, lambda: plot_long_legend(random.Random(0))]
    gallery(*plots).save(tmp_path / "one", ["pdf"], dpi=50)
    gallery(*reversed(plots)).save(tmp_path / "two", ["pdf"], dpi=50, cores=2)
    for kind in ("png", "pdf"):
        for first, second in ((0, 1), (1, 0)):
            one, two = tmp_path / f"one/plot{first}.{kind}", tmp_path / f"two/plot{second}.{kind}"
            assert one.read_bytes() == two.read_bytes()
