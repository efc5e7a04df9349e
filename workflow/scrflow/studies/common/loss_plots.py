"""A simulated loss distribution with the capital of each method marked."""

import pandas as pd
from matplotlib.figure import Figure

from scrflow.core.phrases import phrase
from scrflow.report.colours import GREY
from scrflow.report.formats import rows_where
from scrflow.report.language import Labels, say
from scrflow.report.money import Money
from scrflow.report.style import money_axis, panels, shared_legend, tail_axis
from scrflow.studies.common.labels import method_colours, method_name

BASIS_TITLES = Labels(
    {
        "net_loss": phrase("Underwriting loss"),
        "unexpected": phrase("Loss above the expected loss"),
        "excess": phrase("Claims above premium, summed over lines"),
    }
)


def plot_loss_distribution(
    distribution: pd.DataFrame, capital: pd.DataFrame, money: Money
) -> Figure:
    """The chance of a larger loss on a log scale, where a 1-in-200 tail can be seen."""
    bases = distribution.groupby("basis", sort=False)
    colours, formulas = method_colours(distribution["method"]), rows_where(capital, measure="scr")
    figure, axes = panels(len(bases), height=3.7)
    for panel, (basis, curves) in zip(axes, bases, strict=True):
        tail_axis(panel, 2e-4, 1.2)
        for method, curve in curves.groupby("method", sort=False):
            colour = colours[method]
            panel.plot(curve["loss"], 1 - curve["level"], color=colour, label=method_name(method))
            figures = rows_where(capital, method=method, basis=basis).set_index("measure")["value"]
            panel.plot(figures["var"], 0.005, "o", color=colour)
            panel.plot(figures["tvar"], 0.005, "D", color=colour, markerfacecolor="white", ms=5)
        for row, dashes in zip(formulas.itertuples(), ("--", "-.", ":"), strict=False):
            colour, name = colours[row.method], method_name(row.method)
            panel.axvline(row.value, color=colour, linestyle=dashes, linewidth=1.1, label=name)
        panel.plot([], [], "o", color=GREY, label=say("VaR {level:.1%}", level=0.995))
        tvar = say("TVaR {level:.1%}", level=0.995)
        panel.plot([], [], "D", color=GREY, markerfacecolor="white", ms=5, label=tvar)
        panel.set_title(BASIS_TITLES[basis])
        money_axis(panel.xaxis, money.label(say("Loss")))
    axes[0].set_ylabel(say("Chance of a larger loss"))
    shared_legend(figure, axes[0])
    return figure
