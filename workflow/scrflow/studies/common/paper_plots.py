"""The board paper's pictures: the capital's sources, all insurers side by side, the move."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scrflow.core.tables import Tables
from scrflow.report.colours import BLUE, GREY, INK, VERMILION
from scrflow.report.formats import percent
from scrflow.report.gallery import Drawing
from scrflow.report.language import say
from scrflow.report.rounding import Rounding
from scrflow.report.style import WIDTH, percent_axis, shared_legend, wrapped
from scrflow.studies.common.move_blocks import move_drawing, paper_money, summed
from scrflow.studies.common.paper import Paper, Position
from scrflow.studies.common.paper_market import has_solvency_ratios, weakest_first

# Narrower than the evidence's figures, so that it can be read on a phone.
SOURCES_WIDTH = 6.2
MOST_SOURCES = 7
# More insurers stand in two panels, and still more go without their names.
MOST_IN_ONE_PANEL, MOST_NAMED = 20, 80


def paper_drawings(paper: Paper, tables: Tables) -> Iterator[Drawing]:
    first = paper.positions[0]
    if len(paper.positions) > 1:
        draw = partial(plot_market, paper)
        yield Drawing("", "insurers", _market_caption(paper), draw, on_paper=True)
    elif any(first.sources.values()):
        rounding = first.rounding(paper.unit)
        caption = f"{paper.sources_caption} {say('Amounts {unit}.', unit=rounding.money.in_unit)}"
        draw = partial(plot_sources, first.sources, rounding)
        yield Drawing("", "capital-sources", caption, draw, on_paper=True)
    if "move" in tables:
        name = paper.moved_name or paper.capital_name
        caption = say("{name}: the move since the earlier result, by cause.", name=name)
        if tables["move"]["entity"].nunique() > 1:
            caption += " " + say("It is the sum over all insurers.")
        rows = summed(tables["move"])
        yield move_drawing(caption, rows, paper_money(rows, paper.unit))


def _largest(sources: Mapping[str, float]) -> list[tuple[str, float]]:
    """Largest first, with the smallest ones as one."""
    by_size = sorted(sources.items(), key=lambda source: -abs(source[1]))
    count = MOST_SOURCES if len(by_size) <= MOST_SOURCES else MOST_SOURCES - 1
    shown = sorted(by_size[:count], key=lambda source: -source[1])
    if rest := by_size[count:]:
        shown.append((say("The other {count}", count=len(rest)), sum(value for _, value in rest)))
    return shown


def plot_sources(sources: Mapping[str, float], rounding: Rounding) -> Figure:
    shown, total = _largest(sources), sum(sources.values())
    figure = Figure(figsize=(SOURCES_WIDTH, 0.4 + 0.28 * len(shown)), layout="constrained")
    axes, rows = figure.add_subplot(), range(len(shown))
    values = [value for _, value in shown]
    axes.barh(rows, values, 0.65, color=[BLUE if value >= 0 else GREY for value in values])
    for row, value in enumerate(values):
        text = rounding.part(value)
        if total > 0:
            text += f" ({percent(0)(value / total)})"
        axes.annotate(text, (max(value, 0), row), (4, 0), textcoords="offset points", va="center")
    axes.set_yticks(rows, [wrapped(name, 42, 2) for name, _ in shown])
    axes.set_ylim(len(shown) - 0.5, -0.5)
    left, right = min(*values, 0), max(*values, 0)
    axes.set_xlim(left, right + 0.45 * (right - left))
    axes.set_xticks([])
    axes.tick_params(length=0)
    axes.spines[["left", "bottom"]].set_visible(False)
    return figure


def _market_caption(paper: Paper) -> str:
    if has_solvency_ratios(paper):
        return say("Each insurer's solvency ratio. Below 100%, own funds fall short of the SCR.")
    return say("{ratio_name} for each insurer, highest first.", ratio_name=paper.ratio_name)


def plot_market(paper: Paper) -> Figure:
    positions = weakest_first(paper)
    count = 2 if MOST_IN_ONE_PANEL < len(positions) <= MOST_NAMED else 1
    rows = math.ceil(len(positions) / count)
    height = 1.1 + 0.17 * min(rows, MOST_NAMED // 2)
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    panels = figure.subplots(1, count, sharex=True, squeeze=False)[0]
    for number, axes in enumerate(panels):
        shown = positions[number * rows : (number + 1) * rows]
        if has_solvency_ratios(paper):
            _plot_solvency(axes, shown)
        else:
            _plot_capital(axes, shown, paper)
        if len(positions) <= MOST_NAMED:
            axes.set_yticks(range(len(shown)), [wrapped(each.entity, 28, 1) for each in shown])
        else:
            axes.set_yticks([])
        axes.set_ylim(rows - 0.4, -0.6)
        axes.tick_params(axis="y", length=0)
        percent_axis(axes.xaxis)
    shared_legend(figure, panels[0])
    return figure


def _plot_solvency(axes: Axes, positions: Sequence[Position]) -> None:
    ratios = [position.solvency_ratio or 0.0 for position in positions]
    axes.barh(range(len(ratios)), ratios, 0.65, color=BLUE, label=say("Solvency ratio"))
    axes.axvline(1, color=VERMILION, label=percent(0)(1))


def _plot_capital(axes: Axes, positions: Sequence[Position], paper: Paper) -> None:
    sized = {row: each for row, each in enumerate(positions) if each.volume > 0}
    ratios = [each.capital / each.volume for each in sized.values()]
    axes.barh(list(sized), ratios, 0.65, color=BLUE, alpha=0.6, label=paper.capital_name)
    ranges = [
        (row, each.model_range[0] / each.volume, each.model_range[1] / each.volume)
        for row, each in sized.items()
        if each.model_range
    ]
    if ranges:
        axes.hlines(*zip(*ranges, strict=True), color=INK, linewidth=1, label=say("Range"))
    formulas = {row: each.formula / each.volume for row, each in sized.items() if each.formula}
    if formulas:
        label = say("Standard formula")
        axes.plot(list(formulas.values()), list(formulas), "D", ms=4, color=VERMILION, label=label)
