"""The report's sections on catastrophe risk, own funds and the risk margin."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.models.standard_formula.catastrophe.exposures import OTHER_REGIONS, PERILS
from scrflow.models.standard_formula.charges import CATASTROPHE_CHARGES, descendants
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, fixed, percent, rows_where, table
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.studies.standard_formula.citations import citation
from scrflow.studies.standard_formula.labels import (
    PART_NAMES,
    TIER_NAMES,
    VERIFICATION,
    charge_name,
)


def _by_calibration(rows: pd.DataFrame) -> list[tuple[object, pd.DataFrame]]:
    return list(rows_where(rows, method="standard_formula").groupby("calibration", sort=False))


def _indented(measure: str, part: str, sequence: str) -> str:
    depth = sum(measure in descendants(name) for name in CATASTROPHE_CHARGES)
    if not part:
        return "\u2003" * depth + charge_name(measure)
    is_other_regions = measure in PERILS and part == OTHER_REGIONS
    name = say("Regions 5-18") if is_other_regions else PART_NAMES.name(part)
    if sequence:
        name = say("{name} (scenario {letter})", name=name, letter=sequence)
    return "\u2003" * (depth + 1) + name


def catastrophe_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    columns: list[Column] = [
        (say("Scenario"), "name"),
        (say("Gross"), "gross", money.amount),
        (say("Mitigation"), "mitigation", money.amount),
        (say("Net"), "net", money.amount),
        (say("Article"), "article"),
        (say("Checked against"), "verified", VERIFICATION),
    ]
    blocks: list[Block] = []
    for calibration, rows in _by_calibration(tables["catastrophe"]):
        labels = rows[["measure", "part", "worst_sequence"]].astype(object).fillna("").astype(str)
        names = [_indented(*each) for each in labels.itertuples(index=False)]
        caption = say(
            "Catastrophe charges before and after reinsurance, under the calibration {name}, "
            "{unit}. Mitigation is net of reinstatement premiums. A charge that the study gives "
            "enters the gross totals at its net amount.",
            name=calibration,
            unit=money.in_unit,
        )
        shown = rows.assign(name=names, article=rows["article"].map(citation, na_action="ignore"))
        blocks.append(table(caption, shown, columns, folded=len(blocks) > 0))
    if not blocks:
        return [Text(say("Catastrophe risk was not assessed."))]
    effects = rows_where(tables["risk_mitigation"], method="standard_formula")
    if len(effects):
        names = [
            name or say("Not named") for name in effects["reinsurer"].astype(object).fillna("")
        ]
        caption = say(
            "The rise in underwriting risk without each reinsurer's catastrophe treaties, {unit}. "
            "It enters that reinsurer's loss given default (Art. 192, 196).",
            unit=money.in_unit,
        )
        columns = [
            (say("Calibration"), "calibration"),
            (say("Reinsurer"), "name"),
            (say("Risk-mitigating effect"), "effect", money.amount),
        ]
        blocks.append(table(caption, effects.assign(name=names), columns))
    return [Pictures(entity, "catastrophe"), *blocks]


def balance_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    blocks: list[Block] = []
    columns: list[Column] = [
        (say("Tier"), "name"),
        (say("Available"), "available", money.amount),
        (say("Eligible for the SCR"), "eligible_for_scr", money.amount),
        (say("Eligible for the MCR"), "eligible_for_mcr", money.amount),
    ]
    for calibration, rows in _by_calibration(tables["own_funds"]):
        names = [TIER_NAMES[tier] for tier in rows["tier"]]
        caption = say(
            "Own funds within the limits of Art. 82, under the calibration {name}, {unit}. "
            "Restricted tier 1 above its limit counts as tier 2, which is unverified.",
            name=calibration,
            unit=money.in_unit,
        )
        blocks.append(table(caption, rows.assign(name=names), columns, folded=len(blocks) > 0))
    margins = rows_where(tables["capital"], measure="risk_margin", method="standard_formula")
    if len(margins):
        amounts = [
            f"{money.after(money.amount(row.value))} ({row.calibration})"
            for row in margins.itertuples()
        ]
        blocks.append(
            Text(
                say(
                    "The risk margin (Art. 37-39), by calibration: {amounts}.",
                    amounts="; ".join(amounts),
                )
            )
        )
    columns = [
        (say("After years"), "year", fixed(0)),
        (say("Capital"), "scr", money.amount),
        (say("Spot rate to the next year's end"), "rate", percent(2)),
    ]
    for calibration, rows in _by_calibration(tables["risk_margin"]):
        caption = say(
            "The reference undertaking's capital behind the risk margin, under the calibration "
            "{name}, {unit}.",
            name=calibration,
            unit=money.in_unit,
        )
        blocks.append(table(caption, rows, columns, folded=True))
    return blocks or [Text(say("Neither own funds by tier nor a risk margin were asked for."))]
