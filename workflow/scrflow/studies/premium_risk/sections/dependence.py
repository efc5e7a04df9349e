"""The section on the vines that join the lines."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, fixed, rows_where, table, with_estimates
from scrflow.report.language import say
from scrflow.studies.common.labels import family_name, method_name


def _pair() -> list[Column]:
    return [(say("Method"), "name"), (say("Line"), "line"), (say("Other line"), "other_line")]


def _blend(data_weight: float) -> Block:
    return Text(
        say(
            "The calibrated model estimates each pair's correlation from the history that both "
            "lines have. In a typical pair that has a weight of {weight:.0%}, and the standard "
            "formula's correlation has the rest. Its vines are Gaussian, and the edges below are "
            "those of their mean. Its lines also share stormy years and large losses, which "
            "Kendall's tau of the vine does not show.",
            weight=data_weight,
        )
    )


def dependence_blocks(entity: str, tables: Tables, _: None) -> list[Block]:
    if tables["vine"].empty:
        return [Text(say("There is one line, so no copula is needed."))]
    kendall = tables["kendall"].assign(name=tables["kendall"]["method"].map(method_name))
    gaps = (kendall["simulated"] - kendall["residuals"]).abs().groupby(kendall["name"], sort=False)
    mean_gaps = "; ".join(f"{fixed(2)(gap)} ({name})" for name, gap in gaps.mean().items())
    blend = rows_where(tables["vine"], method="calibrated")["data_weight"]
    return [
        Text(
            say(
                "Each method joins its lines by a vine copula on the ranks of their residuals. On "
                "average over the pairs, Kendall's tau in the simulation differs from that in the "
                "residuals by {gaps}.",
                gaps=mean_gaps,
            )
        ),
        *([_blend(blend.iloc[0])] if len(blend) else []),
        *(Pictures(entity, topic) for topic in ("residual-pairs", "vine-trees", "vine-contours")),
        _dependent_edges(tables["vine"]),
        table(
            say("Kendall's tau in the residuals and in the simulation."),
            with_estimates(kendall, "simulated"),
            [*_pair(), (say("Residuals"), "residuals", fixed(3)), (say("Simulated"), "shown", str)],
            folded=True,
        ),
    ]


def _dependent_edges(vine: pd.DataFrame) -> Block:
    edges = vine[vine["family"] != "indep"]
    if edges.empty:
        return Text(say("Every edge of the vines is independent."))
    edges = edges.assign(
        name=edges["method"].map(method_name),
        copula=list(map(family_name, edges["family"], edges["rotation"])),
        shown=edges["parameters"].map(_rounded_parameters),
    )
    copula: list[Column] = [
        (say("Copula"), "copula"),
        (say("Parameters"), "shown"),
        ("τ", "tau", fixed(2)),
    ]
    caption = say("The edges of the vines that are not independent.")
    return table(caption, edges, [*_pair(), (say("Conditional on"), "given"), *copula], folded=True)


def _rounded_parameters(cell: str | float) -> str:
    """The cell holds numbers apart by spaces. A nonparametric copula has none."""
    return "" if pd.isna(cell) else "; ".join(fixed(2)(float(part)) for part in str(cell).split())
