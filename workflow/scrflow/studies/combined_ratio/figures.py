"""The figures of a combined_ratio study."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

import pandas as pd
from matplotlib.figure import Figure

from scrflow.report.gallery import Drawing
from scrflow.report.language import say
from scrflow.report.ratio_plots import plot_ratios
from scrflow.report.style import panels, shared_legend, wrapped
from scrflow.studies.combined_ratio.paper import board_paper
from scrflow.studies.combined_ratio.report import parameter_name, scaled_entities
from scrflow.studies.common.distribution_plots import (
    plot_cullen_frey,
    plot_goodness_of_fit,
    scatter,
)
from scrflow.studies.common.labels import family_name
from scrflow.studies.common.loss_plots import plot_loss_distribution
from scrflow.studies.common.paper_plots import paper_drawings
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings

MAX_PAIRS = 6


def drawings(results: StudyResults, settings: ReportSettings) -> Iterator[Drawing]:
    yield from paper_drawings(board_paper(results, settings), results.tables)
    entities, money = scaled_entities(results.tables, settings.unit)
    for entity, tables in entities.items():
        drawing = partial(Drawing, entity)
        yield drawing(
            "loss-distribution",
            say(
                "The chance that the year's loss is larger than each amount, with the model's "
                "capital marked. A vertical line is a formula's capital."
            ),
            partial(plot_loss_distribution, tables["loss_distribution"], tables["capital"], money),
        )
        if len(tables["draws"]):
            yield drawing(
                "pairs",
                say(
                    "The ratios of two lines against each other, for up to {count} pairs of lines.",
                    count=MAX_PAIRS,
                ),
                partial(_plot_pairs, tables["draws"]),
            )
        if len(tables.get("copula_draws", ())):
            yield drawing(
                "copulas",
                say(
                    "Simulated ranks from the copula that is used, and from the same family of "
                    "copulas at the reference correlation. Both use the same random numbers."
                ),
                partial(_plot_copulas, tables["copula_draws"], tables["draws"]["line"].unique()),
            )
        if len(tables["ratios"]):
            yield drawing(
                "ratios",
                say(
                    "Each line's ratio X over the twelve months up to each period. X is claims "
                    "paid, expenses and the closing reserve, divided by the opening reserve plus "
                    "premium."
                ),
                partial(plot_ratios, tables["ratios"], "ratio", say("Ratio X")),
            )
            yield drawing(
                "cullen-frey",
                say(
                    "Each line's skewness and kurtosis, beside those of common distributions (the "
                    "Cullen and Frey graph). A distribution near a line's point may fit it well."
                ),
                partial(plot_cullen_frey, tables["descriptives"]),
            )
            yield drawing(
                "goodness-of-fit",
                say(
                    "How well each distribution fits the observed ratios. In the Q-Q and P-P "
                    "plots, fitted values are on the horizontal axis, and a good fit follows the "
                    "diagonal."
                ),
                partial(plot_goodness_of_fit, tables["goodness_of_fit"]),
            )


def _plot_copulas(draws: pd.DataFrame, lines: Sequence[str]) -> Figure:
    figure, axes = panels(2, height=3.0)
    for panel, (method, points) in zip(axes, draws.groupby("method", sort=False), strict=True):
        family, parameter = points[["family", "parameter"]].iloc[0]
        copula = f"{family_name(family)}, {parameter_name(family, parameter)}"
        scatter(panel, points, points[:0], "first", "second")
        if method == "copula":
            panel.set_title(say("Used: {copula}", copula=copula))
        else:
            panel.set_title(say("Reference: {copula}", copula=copula))
        first, second = (wrapped(say("Rank of {line}", line=line)) for line in lines)
        panel.set(xlabel=first, ylabel=second, box_aspect=1)
    return figure


def _plot_pairs(draws: pd.DataFrame) -> Figure:
    wide = draws.pivot(index=["sample", "draw"], columns="line", values="ratio")
    sample = wide.index.get_level_values("sample")
    simulated, observed = wide[sample == "simulated"], wide[sample == "observed"]
    pairs = list(combinations(wide.columns, 2))[:MAX_PAIRS]
    figure, axes = panels(len(pairs), height=2.8)
    for panel, (x, y) in zip(axes, pairs, strict=True):
        scatter(panel, simulated, observed, x, y)
        panel.set(xlabel=wrapped(x), ylabel=wrapped(y), box_aspect=0.8)
    shared_legend(figure, axes[0])
    return figure
