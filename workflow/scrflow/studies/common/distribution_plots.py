"""How well marginal distributions fit, and pairs of observed and simulated values."""

from collections.abc import Sequence
from itertools import cycle, product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scrflow.models.margins.distributions.diagnostics import needs_log_scale
from scrflow.report.colours import BLUE, GREY, INK, PALETTE, VERMILION
from scrflow.report.language import say
from scrflow.report.style import log_axis, panels, shared_legend, wrapped
from scrflow.studies.common.labels import family_name

DASHES = ("-", "--", "-.", ":", (0, (5, 1)))


def plot_goodness_of_fit(points: pd.DataFrame) -> Figure:
    """For each variable a row: density, distribution function, Q-Q and P-P."""
    variables = points.groupby("variable", sort=False)
    figure, axes = panels(4 * len(variables), columns=4, height=2.1)
    for row, (variable, fits) in enumerate(variables):
        _draw_fits(axes[4 * row : 4 * row + 4], variable, fits)
    titles = (
        say("Density"),
        say("Cumulative probability"),
        say("Quantiles (Q-Q)"),
        say("Probabilities (P-P)"),
    )
    for panel, title in zip(axes, titles, strict=False):
        panel.set_title(title)
    shared_legend(figure, axes[0], columns=6)
    return figure


def _draw_fits(axes: Sequence[Axes], variable: str, fits: pd.DataFrame) -> None:
    density, cumulative, quantiles, levels = axes
    # Every family repeats the observations.
    observed = fits[fits["family"] == fits["family"].iloc[0]]
    values = observed["value"].to_numpy()
    log_scale = needs_log_scale(values)
    # On a log scale, the density is that of the logarithm.
    weight = values if log_scale else 1
    bars = observed["observed_density"] * weight
    density.fill_between(
        values, bars, step="mid", color=GREY, alpha=0.35, lw=0, label=say("Observed")
    )
    cumulative.step(values, observed["level"], where="mid", color=GREY, linewidth=3, alpha=0.6)
    quantiles.plot(values, values, color=GREY, linewidth=0.8)
    levels.plot([0, 1], [0, 1], color=GREY, linewidth=0.8)
    families = fits.groupby("family", sort=False)
    for (family, fit), colour, dashes in zip(families, PALETTE, DASHES, strict=False):
        style: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 1.2}
        density.plot(fit["value"], fit["density"] * weight, label=family_name(family), **style)
        cumulative.plot(fit["value"], fit["fitted_level"], **style)
        quantiles.plot(fit["fitted_value"], fit["value"], **style)
        levels.plot(fit["fitted_level"], fit["level"], **style)
    if log_scale:
        for axis in (density.xaxis, cumulative.xaxis, quantiles.xaxis, quantiles.yaxis):
            log_axis(axis)
        quantiles.set_xlim(left=values.min() / 10)
    density.set(yticks=[], ylabel=wrapped(variable, 22))


def plot_cullen_frey(descriptives: pd.DataFrame) -> Figure:
    """Each variable's kurtosis against its squared skewness, among the usual families."""
    figure, (axes,) = panels(1, height=3.6 + 0.12 * len(descriptives))  # room for the legend
    limit = max(4.2, 1.1 * (descriptives["skewness"] ** 2).max())
    span = np.linspace(0, limit, 50)
    axes.fill_between(
        span, 1 + span, 3 + 1.5 * span, color=GREY, alpha=0.18, lw=0, label=say("Beta")
    )
    axes.plot(span, 3 + 1.5 * span, "--", color=GREY, label=say("Gamma (Weibull is similar)"))
    w = np.linspace(1, 1 + limit ** (1 / 3), 400)  # exp(σ²) of a lognormal
    kurtosis = w**4 + 2 * w**3 + 3 * w**2 - 3
    axes.plot((w + 2) ** 2 * (w - 1), kurtosis, ":", color=GREY, label=say("Lognormal"))
    axes.plot(0, 3, "*", color=INK, label=say("Normal"))
    axes.plot(0, 1.8, "^", color=INK, label=say("Uniform"))
    axes.plot(4, 9, "s", color=INK, label=say("Exponential"))
    # The marker changes once the colours are used up.
    styles = cycle(product("oDv<>", PALETTE))
    for row, (marker, colour) in zip(descriptives.itertuples(), styles, strict=False):
        # A legend drops labels that start with an underscore.
        label = f" {wrapped(row.variable, 30, 2)}"
        axes.plot(row.skewness**2, row.kurtosis, marker, color=colour, label=label)
    axes.set(xlim=(-0.03 * limit, limit), ylim=(max(10, 1.1 * descriptives["kurtosis"].max()), 1))
    axes.set(xlabel=say("Square of skewness"), ylabel=say("Kurtosis"))
    shared_legend(figure, axes)
    return figure


def scatter(axes: Axes, simulated: pd.DataFrame, observed: pd.DataFrame, x: str, y: str) -> None:
    """The columns `x` and `y` of simulated points, under those of any observed ones."""
    axes.plot(
        simulated[x], simulated[y], "o", color=BLUE, ms=2.5, alpha=0.4, label=say("Simulated")
    )
    if len(observed):
        ms = 5 if len(observed) < 100 else 2.5
        axes.plot(
            observed[x], observed[y], "x", ms=ms, color=VERMILION, alpha=0.7, label=say("Observed")
        )
