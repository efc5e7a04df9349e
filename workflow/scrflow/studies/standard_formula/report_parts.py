"""The report's sections on catastrophe risk, own funds and the risk margin."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.models.standard_formula.catastrophe.exposures import OTHER_REGIONS, PERILS
from scrflow.models.standard_formula.charges import CATASTROPHE_CHARGES, descendants
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, fixed, percent, rows_where, table
from scrflow.report.money import Money
from scrflow.studies.standard_formula.labels import TIER_NAMES, VERIFICATION, charge_name


def _by_calibration(rows: pd.DataFrame) -> list[tuple[object, pd.DataFrame]]:
    return list(rows_where(rows, method="standard_formula").groupby("calibration", sort=False))


def _indented(measure: str, part: str, sequence: str) -> str:
    depth = sum(measure in descendants(name) for name in CATASTROPHE_CHARGES)
    if not part:
        return "\u2003" * depth + charge_name(measure)
    name = "regions 5-18" if measure in PERILS and part == OTHER_REGIONS else part.replace("_", " ")
    name += f" (scenario {sequence})" if sequence else ""
    return "\u2003" * (depth + 1) + name


def catastrophe_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    columns: list[Column] = [
        ("Scenario", "name"),
        ("Gross", "gross", money.amount),
        ("Mitigation", "mitigation", money.amount),
        ("Net", "net", money.amount),
        ("Article", "article"),
        ("Figures seen in", "seen"),
    ]
    blocks: list[Block] = []
    for calibration, rows in _by_calibration(tables["catastrophe"]):
        labels = rows[["measure", "part", "worst_sequence"]].astype(object).fillna("").astype(str)
        names = [_indented(*each) for each in labels.itertuples(index=False)]
        caption = (
            f"Catastrophe charges before and after reinsurance, calibration {calibration}, "
            f"{money.in_unit}. Mitigation is net of reinstatement premiums. A charge that is given "
            "enters the gross totals at its net amount."
        )
        shown = rows.assign(name=names, seen=rows["verified"].map(VERIFICATION))
        blocks.append(table(caption, shown, columns, folded=len(blocks) > 0))
    if not blocks:
        return [Text("Catastrophe risk was not assessed.")]
    effects = rows_where(tables["risk_mitigation"], method="standard_formula")
    if len(effects):
        names = [name or "Not named" for name in effects["reinsurer"].astype(object).fillna("")]
        caption = (
            "The rise in underwriting risk without each reinsurer's catastrophe treaties, "
            f"{money.in_unit}. It enters that reinsurer's loss given default (Art. 192, 196)."
        )
        columns = [
            ("Calibration", "calibration"),
            ("Reinsurer", "name"),
            ("Risk-mitigating effect", "effect", money.amount),
        ]
        blocks.append(table(caption, effects.assign(name=names), columns))
    return [Pictures(entity, "catastrophe"), *blocks]


def balance_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    blocks: list[Block] = []
    columns: list[Column] = [
        ("Tier", "name"),
        ("Available", "available", money.amount),
        ("Eligible for the SCR", "eligible_for_scr", money.amount),
        ("Eligible for the MCR", "eligible_for_mcr", money.amount),
    ]
    for calibration, rows in _by_calibration(tables["own_funds"]):
        names = [TIER_NAMES[tier] for tier in rows["tier"]]
        caption = (
            f"Own funds within the limits of Art. 82, calibration {calibration}, {money.in_unit}. "
            "Restricted tier 1 above its limit counts as tier 2, which is unverified."
        )
        blocks.append(table(caption, rows.assign(name=names), columns, folded=len(blocks) > 0))
    margins = rows_where(tables["capital"], measure="risk_margin", method="standard_formula")
    if len(margins):
        amounts = [
            f"{money.after(money.amount(row.value))} under {row.calibration}"
            for row in margins.itertuples()
        ]
        blocks.append(Text(f"The risk margin (Art. 37-39) is {', and '.join(amounts)}."))
    columns = [
        ("After years", "year", fixed(0)),
        ("SCR", "scr", money.amount),
        ("Spot rate to the next year's end", "rate", percent(2)),
    ]
    for calibration, rows in _by_calibration(tables["risk_margin"]):
        caption = f"The SCR behind the risk margin, calibration {calibration}, {money.in_unit}."
        blocks.append(table(caption, rows, columns, folded=True))
    return blocks or [Text("Neither own funds by tier nor a risk margin were asked for.")]
