"""The section on capital (Hasgül's Tables 5.14-5.18)."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, amount, chance, estimate, percent, rows_where, table
from scrflow.report.money import Money
from scrflow.studies.common.labels import MEASURE_NAMES, method_name
from scrflow.studies.premium_risk.methods import HYBRIDS
from scrflow.studies.premium_risk.scaled_tables import VOLUME_BASES
from scrflow.studies.premium_risk.scenario_settings import STANDARD_SCENARIOS
from scrflow.studies.premium_risk.sections.robustness import robustness_blocks, rough
from scrflow.studies.premium_risk.sections.what_if import allocation_blocks, what_if_blocks

BASES = (
    "The unexpected basis is the year's loss less its mean, and compares with the standard "
    "formula. The excess basis is Hasgül's (2023): each line's loss above its premium with no "
    "offset between lines, each period taken at a whole year's volume. It includes any expected "
    "loss."
)
HYBRID_SHOCKS = (
    "On the excess basis the hybrids use one shock for all periods, as the thesis does. On the "
    "unexpected basis they get a fresh one each period. Their range is over several seeds of the "
    "networks' random starts, which the ± does not cover."
)
KEYS: list[Column] = [("Method", "name"), ("Basis", "basis"), ("Measure", "shown_measure")]


def capital_blocks(entity: str, tables: Tables, money: Money, shock: float) -> list[Block]:
    capital = rows_where(tables["capital"], measure=list(MEASURE_NAMES))
    capital = capital.assign(
        name=capital["method"].map(method_name),
        shown_measure=capital["measure"].map(MEASURE_NAMES),
        shown=list(map(estimate, capital["value"], capital["mc_error"])),
    )
    capital["range"] = [
        None if pd.isna(low) else f"{rough(low)} to {rough(high)}"
        for low, high in zip(capital["low"], capital["high"], strict=True)
    ]
    ranges: list[Column] = [("Range", "range")] if capital["range"].notna().any() else []
    unit = money.in_unit
    return [
        Text(f"{BASES} {HYBRID_SHOCKS}" if capital["method"].isin(HYBRIDS).any() else BASES),
        table(
            f"Capital at 99.5%, {unit}, ± the Monte Carlo standard error.",
            rows_where(capital, scenario="base"),
            [*KEYS, ("Capital", "shown", str), ("Of premium", "ratio", percent()), *ranges],
        ),
        Pictures(entity, "bridge"),
        Pictures(entity, "loss-distribution"),
        *robustness_blocks(tables, unit),
        *allocation_blocks(tables, unit),
        table(
            f"Each line's volume, {unit}, and its deviation in the standard formula, which takes "
            "the larger of the volume and last year's premium. Own deviations are those of single "
            "periods' loss ratios, with their trend and seasons left in.",
            tables["volumes"].assign(source=tables["volumes"]["basis"].map(VOLUME_BASES)),
            [
                ("Line", "line"),
                ("Segment", "segment"),
                ("Last year", "last_year", amount),
                ("Volume", "volume", amount),
                ("Which is", "source"),
                ("Standard σ", "standard_sigma", percent()),
                ("Own σ", "own_sigma", percent()),
            ],
        ),
        _standard_scenarios(rows_where(capital, scenario=list(STANDARD_SCENARIOS)), shock),
        *what_if_blocks(tables, unit),
        _ruin(tables["ruin"]),
    ]


def _standard_scenarios(capital: pd.DataFrame, shock: float) -> Block:
    errors = 100 * capital["mc_error"] / capital["volume"]
    shown = [
        percent()(ratio) if pd.isna(error) else estimate(100 * ratio, error, "%")
        for ratio, error in zip(capital["ratio"], errors, strict=True)
    ]
    shares, index = capital.assign(shown=shown), [key[1] for key in KEYS]
    wide = shares.pivot_table("shown", index, "scenario", aggfunc="first", sort=False).reset_index()
    return table(
        f"Capital as a share of premium: on actual volumes and on 100 for each line, before and "
        f"after all loss ratios are multiplied by {1 + shock:g}.",
        wide,
        [
            *KEYS,
            ("Actual", "base", str),
            ("Shocked", "shock", str),
            ("Equal", "equal_volumes", str),
            ("Equal, shocked", "equal_volumes_shock", str),
        ],
    )


def _ruin(ruin: pd.DataFrame) -> Block:
    base = rows_where(ruin, scenario="base")
    base = base.assign(
        name=base["method"].map(method_name) + ", " + base["measure"].map(MEASURE_NAMES),
        shown=list(map(chance, base["probability"], base["mc_error"])),
    )
    wide = base.pivot_table("shown", ["basis", "name"], "world", aggfunc="first", sort=False)
    worlds: list[Column] = [(method_name(world), world, str) for world in wide.columns]
    return table(
        "The chance that the loss exceeds each figure, if the model at the head of the column were "
        "true. A model's own VaR gives 0.5% by construction, which is no evidence for it.",
        wide.reset_index().sort_values("basis", ascending=False, kind="stable"),
        [("Basis", "basis"), ("Figure", "name"), *worlds],
    )
