"""Pairs of residuals, and a vine's trees and contours. Lines are numbered where space is short."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scrflow.models.copulas.results import Edge, Vine
from scrflow.models.copulas.vine import contours
from scrflow.report.colours import BLUE, GREY, INK, VERMILION
from scrflow.report.formats import fixed
from scrflow.report.language import say
from scrflow.report.style import WIDTH, blank_figure, fixed_ticks, panels, wrapped
from scrflow.studies.common.labels import family_name

Node = frozenset[str]  # the lines that a node of a tree involves
Links = dict[Node, list[tuple[Node, Edge]]]  # each node's neighbours
MOST_TREES = 3
CONTOUR_LEVELS = [0.01, 0.025, 0.05, 0.1, 0.15]


class Branch(NamedTuple):
    """A node of a tree and the edge that leads to it. The root has neither parent nor edge."""

    node: Node
    parent: Node | None = None
    edge: Edge | None = None
    depth: int = 0


def plot_pairs(values: pd.DataFrame, kendall: pd.DataFrame) -> Figure:
    """The lower triangle of a scatter matrix of `values`, which has a column for each line."""
    lines = list(values.columns)
    taus = {frozenset([row.line, row.other_line]): row.residuals for row in kendall.itertuples()}
    size = len(lines) - 1
    figure = blank_figure(min(2.0 + 1.0 * size, WIDTH))
    grid = figure.add_gridspec(size, size)
    for i, j in combinations(range(len(lines)), 2):
        panel = figure.add_subplot(grid[j - 1, i])
        panel.plot(values[lines[i]], values[lines[j]], "o", color=BLUE, markersize=2.5, alpha=0.7)
        panel.set(xticks=[], yticks=[])
        panel.set_title(f"τ = {fixed(2)(taus[frozenset([lines[i], lines[j]])])}", size=8, pad=2)
        panel.set_xlabel(wrapped(lines[i], 16, 4) if j == size else "", size=8)
        panel.set_ylabel(wrapped(lines[j], 15, 4) if i == 0 else "", size=8)
    return figure


def plot_trees(edges: Sequence[Edge], lines: Sequence[str]) -> Figure:
    """Each tree as an outline: an edge's label stands beside the node that it leads to."""
    trees = [[e for e in edges if e.tree == n] for n in range(1, min(len(lines), MOST_TREES + 1))]
    figure = blank_figure(1.0 + 0.36 * len(lines))
    widths = [1.7] + [1] * (len(trees) - 1)
    axes = figure.subplots(1, len(trees), squeeze=False, width_ratios=widths)[0]
    for panel, tree in zip(axes, trees, strict=True):
        _plot_tree(panel, tree, edges, lines)
        panel.set_title(say("Tree {number}", number=tree[0].tree), loc="left")
        panel.set(ylim=(len(lines) - 0.4, -0.6), xlim=(0, 1))
        panel.set_axis_off()
    return figure


def _plot_tree(panel: Axes, tree: list[Edge], edges: Sequence[Edge], lines: Sequence[str]) -> None:
    links: Links = {}
    for edge in tree:
        first, second = (frozenset([line, *edge.given]) for line in edge.lines)
        links.setdefault(first, []).append((second, edge))
        links.setdefault(second, []).append((first, edge))
    # From the root that makes the tree shallowest.
    outline = min((_outline(links, Branch(root)) for root in links), key=_depth)
    indent = min(0.07, 0.3 / _depth(outline))
    spots = {each.node: (0.03 + each.depth * indent, row) for row, each in enumerate(outline)}
    label = partial(panel.annotate, xytext=(7, 0), textcoords="offset points", in_layout=False)
    for node, parent, link, _ in outline:
        x, y = spots[node]
        panel.plot(x, y, "o", color=INK, markersize=5, zorder=3)
        label(_node_name(node, edges, lines), (x, y), va="bottom", size=8)
        if parent and link:
            text, colour, dashes = family_name(link.family, link.rotation), GREY, ":"
            if link.family != "indep":
                text += f", τ = {fixed(2)(link.tau)}"
                colour, dashes = BLUE if link.tau > 0 else VERMILION, "-"
            left, top = spots[parent]
            panel.plot([left, left, x], [top, y, y], dashes, color=colour)
            label(text, (x, y), va="top", size=7, color=colour)


def _outline(links: Links, branch: Branch) -> list[Branch]:
    """The branch and all that grows from it, depth first."""
    outline = [branch]
    for child, edge in links[branch.node]:
        if child != branch.parent:
            outline += _outline(links, Branch(child, branch.node, edge, branch.depth + 1))
    return outline


def _depth(outline: list[Branch]) -> int:
    return max(branch.depth for branch in outline)


def _numbered(edge: Edge, lines: Sequence[str]) -> str:
    pair = ", ".join(str(lines.index(line) + 1) for line in edge.lines)
    given = ", ".join(str(lines.index(line) + 1) for line in edge.given)
    return f"{pair} | {given}" if given else pair


def _node_name(node: Node, edges: Sequence[Edge], lines: Sequence[str]) -> str:
    if len(node) == 1:
        (line,) = node
        return f"{lines.index(line) + 1}  {line if len(line) < 43 else line[:41] + '…'}"
    return next(_numbered(e, lines) for e in edges if {*e.lines, *e.given} == node)


def plot_contours(vine: Vine, lines: Sequence[str]) -> Figure:
    """The vine must have an edge that is not independent."""
    densities = contours(vine)
    rows = math.ceil(len(densities) / 5)
    figure, axes = panels(len(densities), columns=math.ceil(len(densities) / rows), height=2.0)
    for panel, contour in zip(axes, densities, strict=True):
        grid, edge = contour.grid, contour.edge
        panel.contour(grid, grid, contour.density, CONTOUR_LEVELS, colors=BLUE, linewidths=1)
        pair = wrapped(_numbered(edge, lines), 22, 2)
        panel.set_title(f"{pair}\n{family_name(edge.family, edge.rotation)}")
        panel.set_aspect("equal")
        for axis in (panel.xaxis, panel.yaxis):
            fixed_ticks(axis, [-2, 0, 2])
    return figure
