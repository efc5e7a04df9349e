"""Which lines need the capital, and what would change it."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Text
from scrflow.report.formats import amount, estimate, percent, rows_where, table, with_estimates
from scrflow.report.language import say
from scrflow.studies.common.labels import SCENARIO_NAMES, method_name
from scrflow.studies.premium_risk.scenario_settings import STANDARD_SCENARIOS


def first_method(tables: Tables) -> str:
    """The study's first method, which gives its headline."""
    return tables["allocation"]["method"].iloc[0]


def first_allocation(tables: Tables) -> pd.DataFrame:
    """The first method's allocation with each line's `share`, largest first."""
    rows = rows_where(tables["allocation"], method=first_method(tables))
    shares = rows["allocated"] / rows["allocated"].sum()
    return rows.assign(share=shares).sort_values("allocated", ascending=False, kind="stable")


def allocation_blocks(tables: Tables, unit: str) -> list[Block]:
    rows = first_allocation(tables)
    if len(rows) == 1:
        return []
    standalone = list(map(estimate, rows["standalone"], rows["standalone_mc_error"]))
    alone, together = rows["standalone"].sum(), rows["allocated"].sum()
    return [
        table(
            say(
                "{method}: each line's capital on its own, and its part of the whole by the Euler "
                "allocation, {unit}.",
                method=method_name(first_method(tables)),
                unit=unit,
            ),
            with_estimates(rows, "allocated").assign(alone=standalone),
            [
                (say("Line"), "line"),
                (say("On its own"), "alone", str),
                (say("Allocated"), "shown", str),
                (say("Share"), "share", percent()),
            ],
        ),
        Text(
            say(
                "On their own the lines need {alone}, and together {together}. Diversification "
                "saves {saved}, or {share:.0%}.",
                alone=amount(alone),
                together=amount(together),
                saved=amount(alone - together),
                share=1 - together / alone,
            )
        ),
    ]


def what_if_blocks(tables: Tables, unit: str) -> list[Block]:
    method = first_method(tables)
    rows = rows_where(tables["capital"], method=method, basis="unexpected", measure="var")
    rows = rows[~rows["scenario"].isin(set(STANDARD_SCENARIOS) - {"base"})]
    if len(rows) == 1:
        return []
    scenarios = table(
        say(
            "{method}: 99.5% VaR of the unexpected loss in your scenarios, {unit}. Premium is "
            "net of any quota share. The price of a stop loss and the risk that its seller fails "
            "are left out.",
            method=method_name(method),
            unit=unit,
        ),
        with_estimates(rows).assign(change=rows["value"] / rows["value"].iloc[0] - 1),
        [
            (say("Scenario"), "scenario", SCENARIO_NAMES),
            (say("Premium"), "volume", amount),
            (say("Capital"), "shown", str),
            (say("Change"), "change", percent()),
        ],
    )
    volumes = tables["volumes"]
    if volumes["best_mix"].isna().any():
        return [scenarios]
    total = volumes["volume"].sum()
    best_mix = table(
        say(
            "The mix of lines that needs least capital within your bounds. It ignores profit, "
            "and the further risk of a line while it shrinks."
        ),
        volumes.assign(now=volumes["volume"] / total, best=volumes["best_mix"] / total),
        [
            (say("Line"), "line"),
            (say("Now"), "now", percent()),
            (say("Best mix"), "best", percent()),
        ],
    )
    return [scenarios, best_mix]
