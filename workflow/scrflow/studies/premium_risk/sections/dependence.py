"""The section on the vines that join the lines."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, fixed, rows_where, table, with_estimates
from scrflow.studies.common.labels import family_name, method_name

PAIR: list[Column] = [("Method", "name"), ("Line", "line"), ("With", "other_line")]
BLEND = (
    "The calibrated model estimates each pair on the history that it shares. That has a weight of "
    "{:.0%} in a typical pair, and the standard formula's correlations the rest. Its vines are "
    "Gaussian, and the edges below are those of their mean. Its lines also share stormy years and "
    "large losses, which Kendall's tau of the vine does not show."
)


def dependence_blocks(entity: str, tables: Tables, _: None) -> list[Block]:
    if tables["vine"].empty:
        return [Text("There is one line, so no copula is needed.")]
    kendall = tables["kendall"].assign(name=tables["kendall"]["method"].map(method_name))
    gaps = (kendall["simulated"] - kendall["residuals"]).abs().groupby(kendall["name"], sort=False)
    mean_gaps = "; ".join(f"{gap:.2f} for {name}" for name, gap in gaps.mean().items())
    blend = rows_where(tables["vine"], method="calibrated")["data_weight"]
    return [
        Text(
            "Each method joins its lines by a vine on the ranks of their residuals. Kendall's tau "
            "of the simulation differs from that of the residuals, on average over the pairs, by "
            f"{mean_gaps}."
        ),
        *([Text(BLEND.format(blend.iloc[0]))] if len(blend) else []),
        *(Pictures(entity, topic) for topic in ("residual-pairs", "vine-trees", "vine-contours")),
        _dependent_edges(tables["vine"]),
        table(
            "Kendall's tau in the residuals and in the simulation.",
            with_estimates(kendall, "simulated"),
            [*PAIR, ("Residuals", "residuals", fixed(3)), ("Simulated", "shown", str)],
            folded=True,
        ),
    ]


def _dependent_edges(vine: pd.DataFrame) -> Block:
    edges = vine[vine["family"] != "indep"]
    if edges.empty:
        return Text("Every edge of the vines is independent.")
    edges = edges.assign(
        name=edges["method"].map(method_name),
        copula=list(map(family_name, edges["family"], edges["rotation"])),
        shown=edges["parameters"].map(_rounded_parameters),
    )
    copula: list[Column] = [("Copula", "copula"), ("Parameters", "shown"), ("τ", "tau", fixed(2))]
    caption = "The edges of the vines that are not independent."
    return table(caption, edges, [*PAIR, ("Given", "given"), *copula], folded=True)


def _rounded_parameters(cell: str | float) -> str:
    """The cell holds numbers apart by spaces. A nonparametric copula has none."""
    return "" if pd.isna(cell) else ", ".join(fixed(2)(float(part)) for part in str(cell).split())
