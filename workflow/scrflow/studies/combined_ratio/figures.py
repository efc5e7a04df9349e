"""The figures of a combined_ratio study."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

import pandas as pd
from matplotlib.figure import Figure

from scrflow.report.gallery import Drawing
from scrflow.report.ratio_plots import plot_ratios
from scrflow.report.style import panels, shared_legend, wrapped
from scrflow.studies.combined_ratio.report import parameter_name, scaled_entities
from scrflow.studies.common.distribution_plots import (
    plot_cullen_frey,
    plot_goodness_of_fit,
    scatter,
)
from scrflow.studies.common.labels import family_name
from scrflow.studies.common.loss_plots import plot_loss_distribution
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings

MAX_PAIRS = 6


def drawings(results: StudyResults, settings: ReportSettings) -> Iterator[Drawing]:
    entities, money = scaled_entities(results.tables, settings.unit)
    for entity, tables in entities.items():
        drawing = partial(Drawing, entity)
        yield drawing(
            "loss-distribution",
            "The simulated loss, with the model's capital and the formulas' marked.",
            partial(plot_loss_distribution, tables["loss_distribution"], tables["capital"], money),
        )
        if len(tables["draws"]):
            yield drawing(
                "pairs",
                "Pairs of ratios, of at most six pairs of lines.",
                partial(_plot_pairs, tables["draws"]),
            )
        if len(tables.get("copula_draws", ())):
            yield drawing(
                "copulas",
                "Draws of the copula that is used, and of the same family at the reference "
                "correlation, from the same random numbers.",
                partial(_plot_copulas, tables["copula_draws"], tables["draws"]["line"].unique()),
            )
        if len(tables["ratios"]):
            yield drawing(
                "ratios",
                "The ratio X over the twelve months to each period.",
                partial(plot_ratios, tables["ratios"], "ratio", "Ratio X"),
            )
            yield drawing(
                "cullen-frey",
                "The Cullen and Frey graph: each line among the usual families.",
                partial(plot_cullen_frey, tables["descriptives"]),
            )
            yield drawing(
                "goodness-of-fit",
                "Each family against the ratios. In the Q-Q and P-P plots the fitted values "
                "run along the horizontal axis.",
                partial(plot_goodness_of_fit, tables["goodness_of_fit"]),
            )


def _plot_copulas(draws: pd.DataFrame, lines: Sequence[str]) -> Figure:
    figure, axes = panels(2, height=3.0)
    for panel, (method, points) in zip(axes, draws.groupby("method", sort=False), strict=True):
        family, parameter = points[["family", "parameter"]].iloc[0]
        role = "Used" if method == "copula" else "Reference"
        scatter(panel, points, points[:0], "first", "second")
        panel.set_title(f"{role}: {family_name(family)}, {parameter_name(family, parameter)}")
        first, second = (wrapped(f"Rank of {line}") for line in lines)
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
