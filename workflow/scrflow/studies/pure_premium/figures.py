"""The figures of a pure_premium study."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from scrflow.core.tables import Tables
from scrflow.report.colours import BLUE, INK
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.report.money import Money
from scrflow.report.style import log_axis, money_axis, panels, shared_legend
from scrflow.studies.common.distribution_plots import plot_goodness_of_fit, scatter
from scrflow.studies.common.results import StudyResults
from scrflow.studies.pure_premium.settings import PurePremiumReportSettings


def drawings(results: StudyResults, settings: PurePremiumReportSettings) -> Iterator[Drawing]:
    tables = results.tables
    money = Money.fitting(1.0, settings.unit)
    yield Drawing(
        "",
        "sample-means",
        "The mean present value of a claim in each simulated sample.",
        partial(_plot_means, tables, money),
    )
    yield Drawing(
        "",
        "pairs",
        "Sizes and delays, and their ranks, which show the copula alone. Crowding at the "
        "lower left is Clayton's; at the upper right, large claims are the slow ones.",
        partial(_plot_pairs, tables["draws"], tables["observed"], money),
    )
    for name, points in tables["goodness_of_fit"].groupby("entity", sort=False):
        yield Drawing(
            name,
            "goodness-of-fit",
            "Each family against the claims. In the Q-Q and P-P plots the fitted values run "
            "along the horizontal axis.",
            partial(plot_goodness_of_fit, points),
        )


def _plot_means(tables: Tables, money: Money) -> Figure:
    figure, (axes,) = panels(1, height=2.6)
    axes.hist(tables["sample_means"]["mean_present_value"], bins=30, color=BLUE, alpha=0.6)
    measures = rows_where(tables["capital"], basis="mean_present_value").set_index("measure")
    marks = ("mean", "Mean", "-"), ("var", "VaR", "--"), ("tvar", "CTE", ":")
    for measure, name, dashes in marks:
        axes.axvline(measures["value"][measure], color=INK, linestyle=dashes, label=name)
    money_axis(axes.xaxis, money.label("Mean present value"))
    axes.set_ylabel("Samples")
    shared_legend(figure, axes)
    return figure


def _plot_pairs(draws: pd.DataFrame, observed: pd.DataFrame, money: Money) -> Figure:
    figure, (values, *ranks) = panels(3 if len(observed) else 2, height=2.9)
    scatter(values, draws, observed[observed["delay"] > 0], "delay", "size")
    values.set(xlabel="Delay (days)", ylabel=money.label("Size"))
    log_axis(values.xaxis)
    log_axis(values.yaxis)
    # Simulated and observed ranks get a panel each, since both fill the square.
    scatter(ranks[0], draws, observed[:0], "delay_level", "size_level")
    if len(observed):
        scatter(ranks[1], draws[:0], observed, "delay_level", "size_level")
    for panel in ranks:
        panel.set(xlabel="Rank of delay", ylabel="Rank of size")
    shared_legend(figure, values)
    return figure
