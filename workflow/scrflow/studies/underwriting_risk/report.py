"""The report of an underwriting_risk study."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import (
    estimate,
    percent,
    rows_where,
    with_estimates,
)
from scrflow.report.money import Money
from scrflow.studies.common.results import StudyResults
from scrflow.studies.underwriting_risk.labels import METHOD_NAMES, RISK_NAMES
from scrflow.studies.underwriting_risk.sections import SECTIONS, Context
from scrflow.studies.underwriting_risk.settings import (
    METHODS,
    RESERVE,
    TOTAL,
    UnderwritingReportSettings,
)

MONEY_COLUMNS = {
    "capital": "value volume mc_error low high".split(),
    "allocation": "volume standalone standalone_mc_error allocated allocated_mc_error".split(),
    "run_off_models": "reserve mean mean_mc_error p995 p995_mc_error".split(),
    "loss_distribution": ["loss", "mc_error"],
    "reserves": "reserve booked chain_ladder mack_error one_year_error".split(),
    "volumes": ["last_year", "volume"],
    "run_offs": ["opening_reserve", "run_off"],
    "triangles": ["paid", "incurred", "earned_premium"],
}


def scaled_entities(tables: Tables, unit: str | None) -> tuple[dict[str, Tables], Money]:
    totals = rows_where(tables["capital"], risk=TOTAL, measure="var")["value"]
    money = Money.fitting(totals.median(), unit)
    return split_entities(money.scaled_tables(tables, MONEY_COLUMNS), "capital"), money


def _base(tables: Tables, method: str, measure: str) -> pd.DataFrame:
    rows = rows_where(tables["capital"], scenario="base", method=method, measure=measure)
    return with_estimates(rows).set_index("risk")


def compose(results: StudyResults, settings: UnderwritingReportSettings) -> Document:
    entities, money = scaled_entities(results.tables, settings.unit)
    context = Context(money, settings.methods[0])
    headline = [_headline(entity, tables, context) for entity, tables in entities.items()]
    key_figures: list[KeyFigure] = []
    opening: list[Block] = [Text(f"{line}.") for line in headline]
    if len(entities) == 1:
        ((entity, tables),) = entities.items()
        key_figures, opening = _key_figures(tables, context), _opening(entity, tables, context)
    sections = dict(SECTIONS)
    if results.tables["capital"]["scenario"].nunique() == 1:
        del sections["What if"]
    # Premium risk is calibrated whatever the methods.
    unused = set(METHODS) - {"calibrated", *settings.methods}
    return Document(
        subtitle=f"Premium and reserve risk over one year, {money.in_unit}",
        headline=headline,
        key_figures=key_figures,
        opening=opening,
        sections=[entity_section(title, entities, of, context) for title, of in sections.items()],
        notices=[each for each in results.notices if each.method not in unused],
    )


def _headline(entity: str, tables: Tables, context: Context) -> str:
    money, capital = context.money, _base(tables, context.method, "var")
    formula = _base(tables, "standard_formula", "scr")["value"][TOTAL]
    risks = " and ".join(capital.index.drop(TOTAL))
    return (
        f"{entity}: {money.after(capital['shown'][TOTAL])} for {risks} risk by {context.method}, "
        f"99.5% VaR of the unexpected loss; standard formula {money.amount(formula)}"
    )


def _key_figures(tables: Tables, context: Context) -> list[KeyFigure]:
    money, capital = context.money, _base(tables, context.method, "var")
    total, formula = capital.loc[TOTAL], _base(tables, "standard_formula", "scr")["value"]
    detail = f"{METHOD_NAMES[context.method]}, 99.5% VaR"
    if pd.notna(total.low):
        detail += f"; range {money.amount(total.low)} to {money.amount(total.high)}"
    figures = [
        KeyFigure("Underwriting capital", money.after(total.shown), detail),
        KeyFigure("Standard formula", money.after(money.amount(formula[TOTAL])), "same volumes"),
    ]
    for risk, row in capital.drop(TOTAL).iterrows():
        detail = f"{percent(0)(row.ratio)} of the {risk}; formula {money.amount(formula[risk])}"
        figures.append(KeyFigure(f"{RISK_NAMES[risk]} alone", money.after(row.shown), detail))
    return figures


def _opening(entity: str, tables: Tables, context: Context) -> list[Block]:
    money, year = context.money, tables["reserves"]["valuation_year"].iloc[0]
    shares = rows_where(tables["allocation"], method=context.method)
    top = shares.nlargest(1, "allocated").iloc[0]
    text = f"{entity}, at the end of {year}."
    if len(shares) > 1 and (total := shares["allocated"].sum()):
        text += (
            f" The largest part of the capital, {top.allocated / total:.0%}, is the {top.risk} "
            f"risk of {top.line}."
        )
    blocks: list[Block] = [Text(text)]
    if context.method == "calibrated" and len(means := _base(tables, context.method, "mean")):
        mean = means.loc[RESERVE]
        change = "release" if mean.value < 0 else "strengthening"
        blocks.append(
            Text(
                f"On reserves of {money.after(money.amount(mean.volume))}, the model expects a "
                f"{change} of {money.after(estimate(abs(mean.value), mean.mc_error))} next year. "
                "The capital is measured from that mean, and does not include it."
            )
        )
    return blocks
