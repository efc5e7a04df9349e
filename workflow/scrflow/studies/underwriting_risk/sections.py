"""The sections of an underwriting_risk report, each for one entity."""

from dataclasses import dataclass

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import (
    MISSING,
    Column,
    estimate,
    fixed,
    percent,
    rows_where,
    table,
    with_estimates,
)
from scrflow.report.money import Money
from scrflow.studies.underwriting_risk.labels import METHOD_NAMES, RISK_NAMES
from scrflow.studies.underwriting_risk.settings import (
    TOTAL,
)

VOLUME_BASES = {
    "stated": "as stated",
    "growth": "stated growth",
    "trend": "trend",
    "last_year": "last year's",
}


@dataclass(frozen=True)
class Context:
    money: Money
    method: str  # of the headline


def _by_risk(rows: pd.DataFrame, keys: list[str]) -> tuple[pd.DataFrame, list[Column]]:
    """A column of estimates for each risk."""
    wide = with_estimates(rows).pivot_table("shown", keys, "risk", aggfunc="first", sort=False)
    wide = wide.reset_index().assign(name=lambda frame: frame["method"].map(METHOD_NAMES))
    return wide, [(name, risk, str) for risk, name in RISK_NAMES.items() if risk in wide]


def _capital_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    money, base = context.money, rows_where(tables["capital"], scenario="base")
    wide, risks = _by_risk(rows_where(base, measure=["var", "scr"]), ["method"])
    means = with_estimates(rows_where(base, measure="mean")).set_index("method")["shown"]
    tails, _ = _by_risk(rows_where(base, measure="tvar"), ["method"])
    blocks: list[Block] = [
        table(
            f"The 99.5% VaR of the loss less its mean, {money.in_unit}, ± the Monte Carlo "
            "standard error. The models differ only in reserve risk. The expected run-off is no "
            "part of the capital; a release is negative.",
            wide.assign(mean=[means.get(method, MISSING) for method in wide["method"]]),
            [("Method", "name"), *risks, ("Expected run-off", "mean", str)],
        ),
        Pictures(entity, "distribution"),
        table(
            f"The 99.5% TVaR of the loss less its mean, {money.in_unit}.",
            tails,
            [("Method", "name"), *risks],
            folded=True,
        ),
    ]
    if len(ranged := rows_where(base, measure="var").dropna(subset="low")):
        spans = "; ".join(
            f"{RISK_NAMES[row.risk].lower()} {money.amount(row.low)} to {money.amount(row.high)}"
            for row in ranged.itertuples()
        )
        blocks.insert(1, Text(f"With any one year left out, the calibrated figures are: {spans}."))
    return blocks


def _shown(frame: pd.DataFrame, *columns: str) -> pd.DataFrame:
    return frame.assign(
        **{name: list(map(estimate, frame[name], frame[f"{name}_mc_error"])) for name in columns}
    )


def _allocation_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    rows = rows_where(tables["allocation"], method=context.method)
    rows = rows.assign(
        ratio=rows["standalone"] / rows["volume"], share=rows["allocated"] / rows["allocated"].sum()
    )
    return [
        table(
            f"{METHOD_NAMES[context.method]}: each line's risks alone, and their Euler shares of "
            f"the total, {context.money.in_unit}. The volume is the premium or the reserve.",
            _shown(rows.sort_values(["line", "risk"]), "standalone", "allocated"),
            [
                ("Line", "line"),
                ("Risk", "risk"),
                ("Volume", "volume", context.money.amount),
                ("Alone", "standalone", str),
                ("Of the volume", "ratio", percent(0)),
                ("Allocated", "allocated", str),
                ("Share", "share", percent(0)),
            ],
        ),
        Pictures(entity, "allocation"),
    ]


def _what_if_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    rows = rows_where(tables["capital"], method=context.method, measure="var")
    wide, risks = _by_risk(rows, ["scenario", "method"])
    totals = rows_where(rows, risk=TOTAL).set_index("scenario")["value"]
    formula = rows_where(tables["capital"], measure="scr", risk=TOTAL).set_index("scenario")
    wide = wide.assign(
        change=wide["scenario"].map(totals / totals["base"] - 1),
        formula=wide["scenario"].map(formula["value"]),
    )
    return [
        table(
            f"{METHOD_NAMES[context.method]}: the capital net of each scenario's reinsurance, "
            f"{context.money.in_unit}, before its price and the reinsurer's default.",
            wide,
            [
                ("Scenario", "scenario"),
                *risks,
                ("Change", "change", percent()),
                ("Standard formula", "formula", context.money.amount),
            ],
        )
    ]


def _reserve_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    money, reserves = context.money, tables["reserves"]
    gap = reserves["booked"] / reserves["chain_ladder"].where(reserves["chain_ladder"] > 0) - 1
    columns: list[Column] = [
        ("Line", "line"),
        ("Origins", "origins", fixed(0)),
        ("Booked", "booked", money.amount),
        ("Chain ladder", "chain_ladder", money.amount),
        ("Booked above it", "gap", percent(0)),
        ("Mack's error", "mack_error", money.amount),
        ("One-year error", "one_year_error", money.amount),
    ]
    if (reserves["tail_factor"] != 1).any():
        columns.append(("Tail", "tail_factor", fixed(3)))
    if (reserves["discount_factor"] != 1).any():
        columns.append(("Discounted", "reserve", money.amount))
    models = tables["run_off_models"].sort_values("line", kind="stable")
    models = models.assign(
        name=models["method"].map(METHOD_NAMES), ratio=models["p995"] / models["reserve"]
    )
    return [
        table(
            f"Booked reserves and those of the chain ladder on payments, {money.in_unit}. Without "
            "a tail factor, the chain ladder stops at the triangle's last age.",
            reserves.assign(gap=gap),
            columns,
        ),
        Pictures(entity, "reserves"),
        Pictures(entity, "run-offs"),
        table(
            f"Next year's run-off by line, {money.in_unit}. A release is negative.",
            _shown(models, "mean", "p995"),
            [
                ("Line", "line"),
                ("Method", "name"),
                ("Expected", "mean", str),
                ("99.5% bound", "p995", str),
                ("Of the reserve", "ratio", percent(0)),
            ],
            folded=True,
        ),
    ]


def _backtest_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    rows = tables["backtest"]
    if rows.empty:
        return [Text("The triangles are too short for a back-test, which needs five years.")]
    counts = pd.DataFrame(
        {
            "count": 1,
            "below": rows["observed"] < rows["p05"],
            "above": rows["observed"] > rows["p95"],
            "beyond": rows["observed"] > rows["p995"],
        }
    ).groupby(rows["method"].map(METHOD_NAMES), sort=False)
    return [
        table(
            "Each line's past run-offs, against forecasts from the triangles of a year before.",
            counts.sum().reset_index(),
            [
                ("Method", "method"),
                ("Forecasts", "count", fixed(0)),
                ("Below the 5% bound", "below", fixed(0)),
                ("Above the 95% bound", "above", fixed(0)),
                ("Above the 99.5% bound", "beyond", fixed(0)),
            ],
        ),
        Text(
            "A sound method falls outside each of the first two bounds about once in 20 forecasts. "
            "So few years can expose a method that is too narrow, but cannot confirm a 99.5% "
            "bound. The calibrated weights come from US companies of 1988 to 2008."
        ),
        Pictures(entity, "backtest"),
    ]


def _development_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    blocks: list[Block] = [Pictures(entity, "development"), Pictures(entity, "residuals")]
    if len(factors := tables["development"].dropna(subset="factor")):
        wide = factors.pivot_table("factor", "line", "age").rename(columns=str)
        ages: list[Column] = [(f"{age}–{int(age) + 1}", age, fixed(3)) for age in wide.columns]
        caption = "Development factors of the payments, from one year to the next."
        blocks.append(table(caption, wide.reset_index(), [("Line", "line"), *ages], folded=True))
    return blocks


def _premium_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    money, volumes, pairs = context.money, tables["volumes"], tables["correlations"]
    blocks: list[Block] = [Text("No line has premium risk.")]
    if len(volumes):
        blocks = [
            table(
                f"Earned premium, {money.in_unit}, and the central forecast of its loss ratio.",
                volumes.assign(basis=volumes["basis"].map(VOLUME_BASES)),
                [
                    ("Line", "line"),
                    ("Segment", "segment"),
                    ("Last year", "last_year", money.amount),
                    ("Next year", "volume", money.amount),
                    ("Basis", "basis"),
                    ("Loss ratio", "loss_ratio", percent()),
                ],
            )
        ]
    if len(pairs):
        blocks.append(
            table(
                "The copula's correlations: the regulator's, and blended with the company's years.",
                pairs,
                [
                    ("Line", "line"),
                    ("Risk", "risk"),
                    ("With", "other_line"),
                    ("Risk", "other_risk"),
                    ("Prior", "prior", fixed(2)),
                    ("Used", "correlation", fixed(2)),
                ],
                folded=True,
            )
        )
    return blocks


SECTIONS = {
    "Capital": _capital_blocks,
    "Lines and risks": _allocation_blocks,
    "What if": _what_if_blocks,
    "Reserves": _reserve_blocks,
    "Back-test": _backtest_blocks,
    "Development": _development_blocks,
    "Premium and dependence": _premium_blocks,
}
