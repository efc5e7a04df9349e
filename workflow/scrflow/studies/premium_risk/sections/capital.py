"""The section on capital (Hasgül's Tables 5.14-5.18)."""

from collections.abc import Sequence

import pandas as pd

from scrflow.core.notices import Notice
from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import (
    Column,
    amount,
    chance,
    estimate,
    percent,
    rows_where,
    span,
    table,
)
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.studies.common.labels import (
    BASIS_NAMES,
    MEASURE_NAMES,
    SEGMENT_NAMES,
    VOLUME_BASES,
    is_external,
    method_name,
)
from scrflow.studies.premium_risk.methods import HYBRIDS
from scrflow.studies.premium_risk.scenario_settings import STANDARD_SCENARIOS
from scrflow.studies.premium_risk.sections.robustness import robustness_blocks, rough
from scrflow.studies.premium_risk.sections.what_if import allocation_blocks, what_if_blocks


def reading_blocks(methods: Sequence[str]) -> list[Block]:
    """How to read the figures of each method."""
    bases = say(
        "The unexpected loss is the year's loss less its mean, and compares with the standard "
        "formula. The excess loss is that of Hasgül (2023): each line's loss above its premium, "
        "with no offset between lines and each period taken at a whole year's volume. It includes "
        "any expected loss. The standard formula's charge here is for premium risk alone."
    )
    sentences = dict.fromkeys(map(method_trust, methods))
    if set(methods) & set(HYBRIDS):
        hybrids = say(
            "For the excess loss the hybrids use one shock for all periods, as Hasgül does. For "
            "the unexpected loss they get a new one each period. Their range is over several "
            "seeds of the networks' random starts, which the ± does not cover."
        )
        sentences[hybrids] = None
    return [Text(bases), Text(" ".join(sentences))]


def method_trust(method: str) -> str:
    if is_external(method):
        return say(
            "The method {method} comes from another package, and scrflow has not measured its "
            "99.5% beyond any back-test in this report.",
            method=method_name(method),
        )
    if method == "calibrated":
        return say(
            "The calibrated model allows for its own uncertainty, and its 99.5% was tested on real "
            "insurers' books."
        )
    return say(
        "The methods of Hasgül (2023) take their fitted models as certain. A larger loss is "
        "therefore likely to come more often than once in 200 years."
    )


def _keys() -> list[Column]:
    return [
        (say("Method"), "name"),
        (say("Basis"), "basis", BASIS_NAMES),
        (say("Measure"), "shown_measure"),
    ]


def capital_blocks(
    entity: str, tables: Tables, money: Money, shock: float, notices: Sequence[Notice]
) -> list[Block]:
    capital = rows_where(tables["capital"], measure=list(MEASURE_NAMES))
    capital = capital.assign(
        name=capital["method"].map(method_name),
        shown_measure=capital["measure"].map(MEASURE_NAMES),
        shown=list(map(estimate, capital["value"], capital["mc_error"])),
    )
    capital["range"] = [
        None if pd.isna(low) else span(rough(low), rough(high))
        for low, high in zip(capital["low"], capital["high"], strict=True)
    ]
    ranges: list[Column] = [(say("Range"), "range")] if capital["range"].notna().any() else []
    unit = money.in_unit
    return [
        table(
            say("Capital at 99.5%, {unit}.", unit=unit),
            rows_where(capital, scenario="base"),
            [
                *_keys(),
                (say("Capital"), "shown", str),
                (say("Share of premium"), "ratio", percent()),
                *ranges,
            ],
        ),
        Pictures(entity, "bridge"),
        Pictures(entity, "loss-distribution"),
        *robustness_blocks(tables, unit, [each for each in notices if each.entity == entity]),
        *allocation_blocks(tables, unit),
        table(
            say(
                "Each line's premium, {unit}, and its standard deviation σ in the standard "
                "formula. The formula takes the larger of next year's premium and last year's. The "
                "own σ is that of the line's past loss ratios, with their trend and seasons left "
                "in.",
                unit=unit,
            ),
            tables["volumes"],
            [
                (say("Line"), "line"),
                (say("Segment"), "segment", SEGMENT_NAMES),
                (say("Last year"), "last_year", amount),
                (say("Next year"), "volume", amount),
                (say("Set"), "basis", VOLUME_BASES),
                (say("Standard σ"), "standard_sigma", percent()),
                (say("Own σ"), "own_sigma", percent()),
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
    shares, index = capital.assign(shown=shown), [key[1] for key in _keys()]
    wide = shares.pivot_table("shown", index, "scenario", aggfunc="first", sort=False).reset_index()
    return table(
        say(
            "Capital as a share of premium: with the actual premiums and with 100 for each line, "
            "before and after all loss ratios are multiplied by {factor:g}.",
            factor=1 + shock,
        ),
        wide,
        [
            *_keys(),
            (say("Actual"), "base", str),
            (say("Shocked"), "shock", str),
            (say("Equal"), "equal_volumes", str),
            (say("Equal, shocked"), "equal_volumes_shock", str),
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
        say(
            "The chance that the loss exceeds each figure, if the model at the head of the column "
            "were true. A model's own VaR gives 0.5% by construction, which is no evidence for it."
        ),
        wide.reset_index().sort_values("basis", ascending=False, kind="stable"),
        [(say("Basis"), "basis", BASIS_NAMES), (say("Capital by"), "name"), *worlds],
    )
