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
    span,
    table,
    with_estimates,
)
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.studies.common.labels import SCENARIO_NAMES, SEGMENT_NAMES, VOLUME_BASES
from scrflow.studies.underwriting_risk.labels import METHOD_NAMES, RISK_NAMES
from scrflow.studies.underwriting_risk.settings import TOTAL


@dataclass(frozen=True)
class Context:
    money: Money
    method: str  # of the headline


def _by_risk(rows: pd.DataFrame, keys: list[str]) -> tuple[pd.DataFrame, list[Column]]:
    """A column of estimates for each risk."""
    wide = with_estimates(rows).pivot_table("shown", keys, "risk", aggfunc="first", sort=False)
    wide = wide.reset_index().assign(name=lambda frame: frame["method"].map(METHOD_NAMES))
    return wide, [(name, risk, str) for risk, name in RISK_NAMES.items() if risk in wide]


def capital_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    money, base = context.money, rows_where(tables["capital"], scenario="base")
    wide, risks = _by_risk(rows_where(base, measure=["var", "scr"]), ["method"])
    means = with_estimates(rows_where(base, measure="mean")).set_index("method")["shown"]
    tails, _ = _by_risk(rows_where(base, measure="tvar"), ["method"])
    blocks: list[Block] = [
        table(
            say(
                "The 99.5% VaR of the loss less its mean, {unit}. The models differ only in "
                "reserve risk. The run-off is next year's change in the cost of old claims, and a "
                "release is negative. Its expected value is no part of the capital.",
                unit=money.in_unit,
            ),
            wide.assign(mean=[means.get(method, MISSING) for method in wide["method"]]),
            [(say("Method"), "name"), *risks, (say("Expected run-off"), "mean", str)],
        ),
        Pictures(entity, "distribution"),
        table(
            say("The 99.5% TVaR of the loss less its mean, {unit}.", unit=money.in_unit),
            tails,
            [(say("Method"), "name"), *risks],
            folded=True,
        ),
    ]
    if len(ranged := rows_where(base, measure="var").dropna(subset="low")):
        spans = "; ".join(
            f"{span(money.amount(row.low), money.amount(row.high))} ({RISK_NAMES[row.risk]})"
            for row in ranged.itertuples()
        )
        blocks.insert(
            1,
            Text(
                say(
                    "With any one year left out, the calibrated figures are: {ranges}.",
                    ranges=spans,
                )
            ),
        )
    return blocks


def _shown(frame: pd.DataFrame, *columns: str) -> pd.DataFrame:
    return frame.assign(
        **{name: list(map(estimate, frame[name], frame[f"{name}_mc_error"])) for name in columns}
    )


def allocation_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    rows = rows_where(tables["allocation"], method=context.method)
    rows = rows.assign(
        ratio=rows["standalone"] / rows["volume"], share=rows["allocated"] / rows["allocated"].sum()
    )
    return [
        table(
            say(
                "{method}: each line's risks on their own, and their parts of the total by the "
                "Euler allocation, {unit}. The volume is the premium or the reserve.",
                method=METHOD_NAMES[context.method],
                unit=context.money.in_unit,
            ),
            _shown(rows.sort_values(["line", "risk"]), "standalone", "allocated"),
            [
                (say("Line"), "line"),
                (say("Risk"), "risk", RISK_NAMES),
                (say("Volume"), "volume", context.money.amount),
                (say("On its own"), "standalone", str),
                (say("Share of volume"), "ratio", percent(0)),
                (say("Allocated"), "allocated", str),
                (say("Share"), "share", percent(0)),
            ],
        ),
        Pictures(entity, "allocation"),
    ]


def what_if_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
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
            say(
                "{method}: the capital net of each scenario's reinsurance, {unit}. Its price and "
                "the risk that the reinsurer fails are left out.",
                method=METHOD_NAMES[context.method],
                unit=context.money.in_unit,
            ),
            wide,
            [
                (say("Scenario"), "scenario", SCENARIO_NAMES),
                *risks,
                (say("Change"), "change", percent()),
                (say("Standard formula"), "formula", context.money.amount),
            ],
        )
    ]


def reserve_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    money, reserves = context.money, tables["reserves"]
    gap = reserves["booked"] / reserves["chain_ladder"].where(reserves["chain_ladder"] > 0) - 1
    columns: list[Column] = [
        (say("Line"), "line"),
        (say("Accident years"), "origins", fixed(0)),
        (say("Booked"), "booked", money.amount),
        (say("Chain ladder"), "chain_ladder", money.amount),
        (say("Booked above chain ladder"), "gap", percent(0)),
        (say("Mack's error"), "mack_error", money.amount),
        (say("One-year error"), "one_year_error", money.amount),
    ]
    if (reserves["tail_factor"] != 1).any():
        columns.append((say("Tail factor"), "tail_factor", fixed(3)))
    if (reserves["discount_factor"] != 1).any():
        columns.append((say("Discounted"), "reserve", money.amount))
    models = tables["run_off_models"].sort_values("line", kind="stable")
    models = models.assign(
        name=models["method"].map(METHOD_NAMES), ratio=models["p995"] / models["reserve"]
    )
    return [
        table(
            say(
                "Booked reserves and those of the chain ladder on payments, {unit}. Without a tail "
                "factor, the chain ladder stops at the triangle's last development year.",
                unit=money.in_unit,
            ),
            reserves.assign(gap=gap),
            columns,
        ),
        Pictures(entity, "reserves"),
        Pictures(entity, "run-offs"),
        table(
            say("Next year's run-off by line, {unit}. A release is negative.", unit=money.in_unit),
            _shown(models, "mean", "p995"),
            [
                (say("Line"), "line"),
                (say("Method"), "name"),
                (say("Expected run-off"), "mean", str),
                (say("99.5% bound"), "p995", str),
                (say("Share of the reserve"), "ratio", percent(0)),
            ],
            folded=True,
        ),
    ]


def backtest_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    rows = tables["backtest"]
    if rows.empty:
        return [Text(say("The triangles are too short for a back-test, which needs five years."))]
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
            say(
                "Each line's past run-offs, against forecasts from the triangles of a year before."
            ),
            counts.sum().reset_index(),
            [
                (say("Method"), "method"),
                (say("Forecasts"), "count", fixed(0)),
                (say("Below the 5% bound"), "below", fixed(0)),
                (say("Above the 95% bound"), "above", fixed(0)),
                (say("Above the 99.5% bound"), "beyond", fixed(0)),
            ],
        ),
        Text(
            say(
                "A sound method falls outside each of the first two bounds about once in 20 "
                "forecasts. So few years can expose a method that is too narrow, but cannot "
                "confirm a 99.5% bound. The calibrated weights come from US companies of 1988 to "
                "2008."
            )
        ),
        Pictures(entity, "backtest"),
    ]


def development_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    blocks: list[Block] = [Pictures(entity, "development"), Pictures(entity, "residuals")]
    if len(factors := tables["development"].dropna(subset="factor")):
        wide = factors.pivot_table("factor", "line", "age").rename(columns=str)
        ages: list[Column] = [(f"{age}–{int(age) + 1}", age, fixed(3)) for age in wide.columns]
        caption = say("Development factors of the payments, from one year to the next.")
        blocks.append(
            table(caption, wide.reset_index(), [(say("Line"), "line"), *ages], folded=True)
        )
    return blocks


def premium_blocks(entity: str, tables: Tables, context: Context) -> list[Block]:
    money, volumes, pairs = context.money, tables["volumes"], tables["correlations"]
    blocks: list[Block] = [Text(say("No line has premium risk."))]
    if len(volumes):
        blocks = [
            table(
                say(
                    "Earned premium, {unit}, and the central forecast of its loss ratio.",
                    unit=money.in_unit,
                ),
                volumes,
                [
                    (say("Line"), "line"),
                    (say("Segment"), "segment", SEGMENT_NAMES),
                    (say("Last year"), "last_year", money.amount),
                    (say("Next year"), "volume", money.amount),
                    (say("Set"), "basis", VOLUME_BASES),
                    (say("Loss ratio"), "loss_ratio", percent()),
                ],
            )
        ]
    if len(pairs):
        blocks.append(
            table(
                say(
                    "The copula's correlations: the regulator's, and their blend with the "
                    "company's own."
                ),
                pairs,
                [
                    (say("Line"), "line"),
                    (say("Risk"), "risk", RISK_NAMES),
                    (say("Other line"), "other_line"),
                    (say("Risk"), "other_risk", RISK_NAMES),
                    (say("Regulator's"), "prior", fixed(2)),
                    (say("Blend"), "correlation", fixed(2)),
                ],
                folded=True,
            )
        )
    return blocks
