"""How well marginal distributions fit, and pairs of observed and simulated values."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scrflow.report.colours import BLUE, GREY, INK, PALETTE, VERMILION
from scrflow.report.style import log_axis, panels, shared_legend, wrapped
from scrflow.studies.common.labels import family_name

DASHES = ("-", "--", "-.", ":", (0, (5, 1)))


def plot_goodness_of_fit(points: pd.DataFrame) -> Figure:
    """For each variable a row: density, distribution function, Q-Q and P-P."""
    variables = points.groupby("variable", sort=False)
    figure, axes = panels(4 * len(variables), columns=4, height=2.1)
    for row, (variable, own) in enumerate(variables):
        density, cumulative, quantiles, levels = axes[4 * row : 4 * row + 4]
        seen = own[own["family"] == own["family"].iloc[0]]
        wide = 0 < 50 * seen["value"].min() < seen["value"].max()
        # On a log scale, the density is that of the logarithm.
        weight = seen["value"].to_numpy() if wide else 1
        density.fill_between(
            seen["value"],
            seen["observed_density"] * weight,
            step="mid",
            color=GREY,
            alpha=0.35,
            lw=0,
            label="Observed",
        )
        cumulative.step(
            seen["value"], seen["level"], where="mid", color=GREY, linewidth=3, alpha=0.6
        )
        quantiles.plot(seen["value"], seen["value"], color=GREY, linewidth=0.8)
        levels.plot([0, 1], [0, 1], color=GREY, linewidth=0.8)
        for (family, fit), colour, dashes in zip(
            own.groupby("family", sort=False), PALETTE, DASHES, strict=False
        ):
            style: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 1.2}
            density.plot(fit["value"], fit["density"] * weight, label=family_name(family), **style)
            cumulative.plot(fit["value"], fit["fitted_level"], **style)
            quantiles.plot(fit["fitted_value"], fit["value"], **style)
            levels.plot(fit["fitted_level"], fit["level"], **style)
        if wide:
            for axis in (density.xaxis, cumulative.xaxis, quantiles.xaxis, quantiles.yaxis):
                log_axis(axis)
            quantiles.set_xlim(left=seen["value"].min() / 10)
        density.set(yticks=[], ylabel=wrapped(variable, 22))
        if not row:
            for panel, title in zip(axes, ("Density", "Distribution", "Q-Q", "P-P"), strict=False):
                panel.set_title(title)
    shared_legend(figure, axes[0], columns=6)
    return figure


def plot_cullen_frey(descriptives: pd.DataFrame) -> Figure:
    figure, (axes,) = panels(1, height=3.3)
    squares = descriptives["skewness"] ** 2
    limit = max(4.2, 1.1 * squares.max())
    span = np.linspace(0, limit, 50)
    axes.fill_between(span, 1 + span, 3 + 1.5 * span, color=GREY, alpha=0.18, lw=0, label="Beta")
    axes.plot(span, 3 + 1.5 * span, "--", color=GREY, label="Gamma (Weibull is near)")
    w = np.linspace(1, 1 + limit ** (1 / 3), 400)
    axes.plot(
        (w + 2) ** 2 * (w - 1), w**4 + 2 * w**3 + 3 * w**2 - 3, ":", color=GREY, label="Lognormal"
    )
    for name, spot, marker in (
        ("Normal", (0, 3), "*"),
        ("Uniform", (0, 1.8), "^"),
        ("Exponential", (4, 9), "s"),
    ):
        axes.plot(*spot, marker, color=INK, label=name)
    for number, (name, x, y) in enumerate(
        zip(descriptives["variable"], squares, descriptives["kurtosis"], strict=True)
    ):
        axes.plot(
            x,
            y,
            "oDv<>"[number // len(PALETTE) % 5],
            color=PALETTE[number % len(PALETTE)],
            label=f" {wrapped(name)}",
        )
    axes.set(xlim=(-0.03 * limit, limit), ylim=(max(10, 1.1 * descriptives["kurtosis"].max()), 1))
    axes.set(xlabel="Square of skewness", ylabel="Kurtosis")
    figure.legend(loc="outside right upper", ncols=1 + len(descriptives) // 12)
    return figure


def scatter(axes: Axes, simulated: pd.DataFrame, observed: pd.DataFrame, x: str, y: str) -> None:
    axes.plot(
        simulated[x], simulated[y], "o", color=BLUE, markersize=2.5, alpha=0.4, label="Simulated"
    )
    if len(observed):
        size = 5 if len(observed) < 100 else 2.5
        axes.plot(
            observed[x],
            observed[y],
            "x",
            color=VERMILION,
            markersize=size,
            alpha=0.7,
            label="Observed",
        )
