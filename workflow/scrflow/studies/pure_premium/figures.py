"""The figures of a pure_premium study."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from scrflow.core.tables import Tables
from scrflow.report.colours import BLUE, INK
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.report.style import log_axis, money_axis, panels, shared_legend
from scrflow.studies.common.distribution_plots import plot_goodness_of_fit, scatter
from scrflow.studies.common.paper_plots import paper_drawings
from scrflow.studies.common.results import StudyResults
from scrflow.studies.pure_premium.paper import board_paper
from scrflow.studies.pure_premium.settings import PurePremiumReportSettings


def drawings(results: StudyResults, settings: PurePremiumReportSettings) -> Iterator[Drawing]:
    yield from paper_drawings(board_paper(results, settings), results.tables)
    tables = results.tables
    money = Money.fitting(1.0, settings.unit)
    yield Drawing(
        "",
        "sample-means",
        say("The mean present value of a claim in each simulated sample."),
        partial(_plot_means, tables, money),
    )
    yield Drawing(
        "",
        "pairs",
        say(
            "The size of claims against their delay, and the same as ranks, which show only the "
            "dependence. Many points at the lower left mean that small claims are the quick ones. "
            "Many at the upper right mean that large claims are the slow ones."
        ),
        partial(_plot_pairs, tables["draws"], tables["observed"], money),
    )
    for name, points in tables["goodness_of_fit"].groupby("entity", sort=False):
        variables = points["variable"].map(
            {"size": say("Claim size"), "delay": say("Delay (days)")}
        )
        yield Drawing(
            name,
            "goodness-of-fit",
            say(
                "How well each distribution fits the observed claims. In the Q-Q and P-P plots, "
                "fitted values are on the horizontal axis, and a good fit follows the diagonal."
            ),
            partial(plot_goodness_of_fit, points.assign(variable=variables)),
        )


def _plot_means(tables: Tables, money: Money) -> Figure:
    figure, (axes,) = panels(1, height=2.6)
    axes.hist(tables["sample_means"]["mean_present_value"], bins=30, color=BLUE, alpha=0.6)
    measures = rows_where(tables["capital"], basis="mean_present_value").set_index("measure")
    marks = (
        ("mean", say("Mean"), "-"),
        ("var", "VaR", "--"),
        ("tvar", say("Mean above the VaR (CTE)"), ":"),
    )
    for measure, name, dashes in marks:
        axes.axvline(measures["value"][measure], color=INK, linestyle=dashes, label=name)
    money_axis(axes.xaxis, money.label(say("Mean present value")))
    axes.set_ylabel(say("Number of samples"))
    shared_legend(figure, axes)
    return figure


def _plot_pairs(draws: pd.DataFrame, observed: pd.DataFrame, money: Money) -> Figure:
    figure, (values, *ranks) = panels(3 if len(observed) else 2, height=2.9)
    scatter(values, draws, observed[observed["delay"] > 0], "delay", "size")
    values.set(xlabel=say("Delay (days)"), ylabel=money.label(say("Claim size")))
    log_axis(values.xaxis)
    log_axis(values.yaxis)
    # Simulated and observed ranks get a panel each, since both fill the square.
    scatter(ranks[0], draws, observed[:0], "delay_level", "size_level")
    if len(observed):
        scatter(ranks[1], draws[:0], observed, "delay_level", "size_level")
    for panel in ranks:
        panel.set(xlabel=say("Rank of the delay"), ylabel=say("Rank of the size"))
    shared_legend(figure, values)
    return figure
