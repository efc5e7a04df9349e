"""Pairs of residuals, and a vine's trees and contours. Lines are numbered where space is short."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scrflow.models.copulas.results import Contour, Edge
from scrflow.report.colours import BLUE, GREY, INK, VERMILION
from scrflow.report.formats import fixed
from scrflow.report.style import WIDTH, panels, wrapped
from scrflow.studies.common.labels import family_name

Node = frozenset[str]
MOST_TREES = 3


def plot_pairs(values: pd.DataFrame, taus: dict[tuple[str, str], float]) -> Figure:
    """The lower triangle of a scatter matrix of `values`, which has a column for each line."""
    lines = list(values.columns)
    size = len(lines) - 1
    figure = Figure(figsize=(WIDTH, min(2.0 + 1.0 * size, WIDTH)), layout="constrained")
    grid = figure.add_gridspec(size, size)
    for i, j in combinations(range(len(lines)), 2):
        panel = figure.add_subplot(grid[j - 1, i])
        panel.plot(values[lines[i]], values[lines[j]], "o", color=BLUE, markersize=2.5, alpha=0.7)
        panel.set(xticks=[], yticks=[])
        panel.set_title(f"τ = {fixed(2)(taus[lines[i], lines[j]])}", size=8, pad=2)
        panel.set_xlabel(wrapped(lines[i], 16, 4) if j == size else "", size=8)
        panel.set_ylabel(wrapped(lines[j], 15, 4) if i == 0 else "", size=8)
    return figure


def plot_trees(edges: Sequence[Edge], lines: Sequence[str]) -> Figure:
    """Each tree as an outline: an edge's label stands beside the node that it leads to."""
    trees = [[e for e in edges if e.tree == n] for n in range(1, min(len(lines), MOST_TREES + 1))]
    figure = Figure(figsize=(WIDTH, 1.0 + 0.36 * len(lines)), layout="constrained")
    widths = [1.7] + [1] * (len(trees) - 1)
    axes = figure.subplots(1, len(trees), squeeze=False, width_ratios=widths)[0]
    for panel, tree in zip(axes, trees, strict=True):
        _plot_tree(panel, tree, edges, lines)
        panel.set_title(f"Tree {tree[0].tree}", loc="left")
        panel.set(ylim=(len(lines) - 0.4, -0.6), xlim=(0, 1))
        panel.set_axis_off()
    return figure


def _plot_tree(panel: Axes, tree: list[Edge], edges: Sequence[Edge], lines: Sequence[str]) -> None:
    links: dict[Node, list[tuple[Node, Edge]]] = {}
    for edge in tree:
        first, second = (frozenset([line, *edge.given]) for line in edge.lines)
        links.setdefault(first, []).append((second, edge))
        links.setdefault(second, []).append((first, edge))
    root = min(links, key=lambda node: max(depth for _, _, _, depth in _walk(links, node)))
    outline = _walk(links, root)
    indent = min(0.07, 0.3 / max(depth for *_, depth in outline))
    spots = {node: (0.03 + depth * indent, row) for row, (node, _, _, depth) in enumerate(outline)}
    for node, parent, link, _ in outline:
        x, y = spots[node]
        panel.plot(x, y, "o", color=INK, markersize=5, zorder=3)
        label: dict[str, Any] = {
            "xytext": (7, 0),
            "textcoords": "offset points",
            "in_layout": False,
        }
        panel.annotate(_node_name(node, edges, lines), (x, y), va="bottom", size=8, **label)
        if parent and link:
            free = link.family == "indep"
            colour = GREY if free else BLUE if link.tau > 0 else VERMILION
            left, top = spots[parent]
            panel.plot([left, left, x], [top, y, y], ":" if free else "-", color=colour)
            text = family_name(link.family, link.rotation) + (
                "" if free else f", τ = {link.tau:.2f}"
            )
            panel.annotate(text.replace("-", "−"), (x, y), va="top", size=7, color=colour, **label)


def _walk(
    links: dict[Node, list[tuple[Node, Edge]]],
    node: Node,
    parent: Node | None = None,
    edge: Edge | None = None,
    depth: int = 0,
) -> list[tuple[Node, Node | None, Edge | None, int]]:
    outline = [(node, parent, edge, depth)]
    for child, link in links[node]:
        if child != parent:
            outline += _walk(links, child, node, link, depth + 1)
    return outline


def _numbered(edge: Edge, lines: Sequence[str]) -> str:
    pair, given = (
        ", ".join(str(lines.index(n) + 1) for n in ns) for ns in (edge.lines, edge.given)
    )
    return f"{pair} | {given}" if given else pair


def _node_name(node: Node, edges: Sequence[Edge], lines: Sequence[str]) -> str:
    if len(node) == 1:
        (line,) = node
        return f"{lines.index(line) + 1}  {line if len(line) < 43 else line[:41] + '…'}"
    return next(_numbered(e, lines) for e in edges if {*e.lines, *e.given} == node)


def plot_contours(contours: Sequence[Contour], lines: Sequence[str]) -> Figure:
    columns = math.ceil(len(contours) / math.ceil(len(contours) / 5))
    figure, axes = panels(len(contours), columns=columns, height=2.0)
    for panel, contour in zip(axes, contours, strict=True):
        levels = [0.01, 0.025, 0.05, 0.1, 0.15]
        panel.contour(
            contour.grid, contour.grid, contour.density, levels, colors=BLUE, linewidths=1
        )
        edge = contour.edge
        title = (
            f"{wrapped(_numbered(edge, lines), 22, 2)}\n{family_name(edge.family, edge.rotation)}"
        )
        panel.set(title=title, aspect="equal", xticks=[-2, 0, 2], yticks=[-2, 0, 2])
    return figure
