"""Which lines need the capital, and what would change it."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Text
from scrflow.report.formats import amount, estimate, percent, rows_where, table
from scrflow.studies.common.labels import METHOD_NAMES
from scrflow.studies.premium_risk.scenarios import standard_scenarios


def leading_allocation(own: Tables) -> pd.DataFrame:
    """That of the first method, largest share first."""
    rows = rows_where(own["allocation"], method=own["allocation"]["method"].iloc[0])
    shares = rows["allocated"] / rows["allocated"].sum()
    return rows.assign(share=shares).sort_values("allocated", ascending=False, kind="stable")


def allocation_blocks(own: Tables, unit: str) -> list[Block]:
    rows = leading_allocation(own)
    if len(rows) == 1:
        return []
    alone, together = rows["standalone"].sum(), rows["allocated"].sum()
    return [
        table(
            f"{METHOD_NAMES[rows['method'].iloc[0]]}: each line's capital on its own, and its "
            f"Euler contribution to the whole, {unit}.",
            rows.assign(
                alone=list(map(estimate, rows["standalone"], rows["standalone_mc_error"])),
                shown=list(map(estimate, rows["allocated"], rows["mc_error"])),
            ),
            [
                ("Line", "line"),
                ("On its own", "alone", str),
                ("Contribution", "shown", str),
                ("Share", "share", percent()),
            ],
        ),
        Text(
            f"On their own the lines need {amount(alone)} and together {amount(together)}: a "
            f"diversification benefit of {amount(alone - together)}, or {1 - together / alone:.0%}."
        ),
    ]


def what_if_blocks(own: Tables, unit: str) -> list[Block]:
    method = own["allocation"]["method"].iloc[0]
    rows = rows_where(own["capital"], method=method, basis="unexpected", measure="var")
    rows = rows[~rows["scenario"].isin(set(standard_scenarios(0)) - {"base"})]
    if len(rows) == 1:
        return []
    blocks: list[Block] = [
        table(
            f"{METHOD_NAMES[method]}: 99.5% VaR of the unexpected loss in your scenarios, {unit}. "
            "Premium is net of any quota share. The price of a stop loss and the risk that its "
            "seller fails are left out.",
            rows.assign(
                shown=list(map(estimate, rows["value"], rows["mc_error"])),
                change=rows["value"] / rows["value"].iloc[0] - 1,
            ),
            [
                ("Scenario", "scenario"),
                ("Premium", "volume", amount),
                ("Capital", "shown", str),
                ("Change", "change", percent()),
            ],
        )
    ]
    volumes = own["volumes"]
    if volumes["best_mix"].notna().all():
        total = volumes["volume"].sum()
        blocks.append(
            table(
                "The mix of lines that needs least capital within your bounds. It ignores profit.",
                volumes.assign(now=volumes["volume"] / total, best=volumes["best_mix"] / total),
                [("Line", "line"), ("Now", "now", percent()), ("Best mix", "best", percent())],
            )
        )
    return blocks
