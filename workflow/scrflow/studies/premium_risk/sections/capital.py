"""The section on capital (Hasgül's Tables 5.14-5.18)."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import (
    Column,
    amount,
    chance,
    estimate,
    percent,
    rows_where,
    table,
)
from scrflow.studies.common.labels import MEASURE_NAMES, METHOD_NAMES
from scrflow.studies.premium_risk.scenarios import standard_scenarios
from scrflow.studies.premium_risk.sections.what_if import allocation_blocks, what_if_blocks

BASES = (
    "The unexpected basis is the year's loss less its mean, and compares with the standard "
    "formula. The excess basis is Hasgül's (2023): each line's loss above its premium with no "
    "offset between lines, each period taken at a whole year's volume. It includes any expected "
    "loss."
)


def capital_blocks(entity: str, own: Tables, settings: Mapping[str, Any]) -> list[Block]:
    capital = rows_where(own["capital"], measure=list(MEASURE_NAMES))
    capital = capital.assign(
        name=capital["method"].map(METHOD_NAMES),
        shown_measure=capital["measure"].map(MEASURE_NAMES),
        shown=list(map(estimate, capital["value"], capital["mc_error"])),
    )
    keys: list[Column] = [("Method", "name"), ("Basis", "basis"), ("Measure", "shown_measure")]
    unit = settings["money"].in_unit
    return [
        Text(BASES),
        table(
            f"Capital at 99.5%, {unit}, ± the Monte Carlo standard error.",
            rows_where(capital, scenario="base"),
            [*keys, ("Capital", "shown", str), ("Of premium", "ratio", percent())],
        ),
        Pictures(entity, "bridge"),
        Pictures(entity, "loss-distribution"),
        *allocation_blocks(own, unit),
        table(
            f"Each line's volume, {unit}, and its deviation in the standard formula. Own "
            "deviations are those of single periods' loss ratios, with their trend and seasons "
            "left in.",
            own["volumes"],
            [
                ("Line", "line"),
                ("Segment", "segment"),
                ("Volume", "volume", amount),
                ("Standard σ", "standard_sigma", percent()),
                ("Own σ", "own_sigma", percent()),
            ],
        ),
        _scenarios(
            rows_where(capital, scenario=list(standard_scenarios(0))), keys, settings["shock"]
        ),
        *what_if_blocks(own, unit),
        _ruin(own["ruin"]),
    ]


def _scenarios(capital: pd.DataFrame, keys: list[Column], shock: float) -> Block:
    shares = capital.assign(
        shown=[
            percent()(row.ratio)
            if pd.isna(row.mc_error)
            else estimate(100 * row.ratio, 100 * row.mc_error / row.volume, "%")
            for row in capital.itertuples()
        ]
    )
    index = [key[1] for key in keys]
    wide = shares.pivot_table("shown", index, "scenario", aggfunc="first", sort=False).reset_index()
    return table(
        f"Capital as a share of premium: on actual volumes and on 100 for each line, before and "
        f"after all loss ratios are multiplied by {1 + shock:g}.",
        wide,
        [
            *keys,
            ("Actual", "base", str),
            ("Shocked", "shock", str),
            ("Equal", "equal_volumes", str),
            ("Equal, shocked", "equal_volumes_shock", str),
        ],
    )


def _ruin(ruin: pd.DataFrame) -> Block:
    base = rows_where(ruin, scenario="base")
    base = base.assign(
        name=base["method"].map(METHOD_NAMES) + ", " + base["measure"].map(MEASURE_NAMES),
        shown=list(map(chance, base["probability"], base["mc_error"])),
    )
    wide = base.pivot_table("shown", ["basis", "name"], "world", aggfunc="first", sort=False)
    worlds: list[Column] = [(METHOD_NAMES[world], world, str) for world in wide.columns]
    return table(
        "The chance that the loss exceeds each figure, if the model at the head of the column were "
        "true. A model's own VaR gives 0.5% by construction, which is no evidence for it.",
        wide.reset_index().sort_values("basis", ascending=False, kind="stable"),
        [("Basis", "basis"), ("Figure", "name"), *worlds],
    )
