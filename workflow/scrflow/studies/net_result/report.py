"""The report of a net_result study (Tables 1-3 of Bermúdez et al.)."""

from typing import Any

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Pictures, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import Column, fixed, percent, rows_where, table, with_estimates
from scrflow.report.money import Money
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings

MATRIX_NAMES = {
    "independent": "Independent",
    "base": "Regulator's",
    "comonotonic": "Comonotonic",
    "estimated": "Estimated",
    "own": "Own",
}
MONEY_COLUMNS = {
    "capital": ("value", "volume", "mc_error"),
    "lines": ("mean", "deviation", "premium_volume", "reserve_volume"),
    "sensitivities": ("change",),
    "components": ("prediction", "deviation", "slope", "prediction_deviation"),
    "trends": ("observed", "fitted"),
}
MOST_PAIRS = 10


def scaled_entities(tables: Tables, unit: str | None) -> tuple[dict[str, Tables], Money]:
    money = Money.fitting(tables["capital"]["value"].median(), unit)
    return split_entities(money.scaled_tables(tables, MONEY_COLUMNS), "capital"), money


def model_name(row: Any) -> str:
    if row.method == "standard_formula":
        return "Standard formula"
    copula, margins = (
        "Gaussian" if kind == "gaussian" else f"t({row.df:g})" for kind in (row.copula, row.margins)
    )
    return f"{copula} copula, {margins} margins"


def grid_of(own: Tables) -> pd.DataFrame:
    capital = with_estimates(rows_where(own["capital"], measure=["scr", "var"]))
    return capital.assign(name=list(map(model_name, capital.itertuples())))


def compose(results: StudyResults, settings: ReportSettings) -> Document:
    tables, notices = results.tables, results.notices
    entities, money = scaled_entities(tables, settings.unit)
    headline, keys, opening = [], list[KeyFigure](), list[Block]()
    for entity, own in entities.items():
        grid = grid_of(own)
        base = rows_where(grid, scenario="base").set_index("method")
        models = rows_where(grid, measure="var")
        capital = base["shown"]["gaussian_gaussian"]
        formula = money.amount(base["value"]["standard_formula"])
        span = f"{money.amount(models['value'].min())} to {money.amount(models['value'].max())}"
        headline.append(
            f"{entity}: {money.after(capital)} by the Gaussian model, 99.5% VaR of the "
            f"unexpected loss, and {span} across all assumptions; standard formula {formula}"
        )
        keys = [
            KeyFigure(
                "Gaussian model, 99.5% VaR", money.after(capital), "regulator's correlations"
            ),
            KeyFigure(
                "Standard formula",
                money.after(formula),
                f"calibration {own['lines']['calibration'].iloc[0]}",
            ),
            KeyFigure("Across all assumptions", span, f"{len(models)} internal models"),
        ]
        if len(own["sensitivities"]):
            top = own["sensitivities"].nlargest(1, "change").iloc[0]
            opening.append(
                Text(
                    f"For {entity}, the correlation that matters most is that of {top.line} "
                    f"with {top.other_line}: at {top.raised_to:g} instead of "
                    f"{top.correlation:g} it adds {money.after(money.amount(top.change))}."
                )
            )
    opening.append(
        Text(
            "This is a study of sensitivity. Its variances come from a few years around "
            "straight lines and are taken as known, so no cell is a measured 99.5%."
        )
    )
    source = "fitted to data" if len(tables["trends"]) else "from given parameters"
    return Document(
        subtitle=f"Capital by correlation, copula and margins, {source}, {money.in_unit}",
        headline=headline,
        key_figures=keys if len(entities) == 1 else [],
        opening=[Text(f"{line}.") for line in headline if len(entities) > 1] + opening,
        sections=[
            entity_section("Capital", entities, _capital_blocks, money),
            entity_section("Model", entities, _model_blocks, money),
        ],
        notices=list(notices),
    )


def _capital_blocks(entity: str, own: Tables, money: Money) -> list[Block]:
    wide = grid_of(own).pivot_table("shown", "name", "scenario", aggfunc="first", sort=False)
    matrices: list[Column] = [(MATRIX_NAMES[scenario], scenario, str) for scenario in wide.columns]
    blocks: list[Block] = [
        table(
            "The 99.5% VaR of the loss less its mean under each correlation matrix, "
            f"{money.in_unit}, ± the Monte Carlo standard error. A t copula with the identity "
            "matrix is not independence.",
            wide.reset_index(),
            [("Model", "name"), *matrices],
        ),
        Pictures(entity, "grid"),
    ]
    if len(own["sensitivities"]):
        blocks.append(
            table(
                "The pairs of lines whose correlation moves the Gaussian model's capital "
                f"most, {money.in_unit}.",
                own["sensitivities"].nlargest(MOST_PAIRS, "change"),
                [
                    ("Line", "line"),
                    ("With", "other_line"),
                    ("From", "correlation", fixed(2)),
                    ("To", "raised_to", fixed(2)),
                    ("Adds", "change", money.amount),
                ],
            )
        )
    return blocks


def _model_blocks(entity: str, own: Tables, money: Money) -> list[Block]:
    return [
        table(
            f"Next year's net result, and the standard formula's inputs, {money.in_unit}.",
            own["lines"],
            [
                ("Line", "line"),
                ("Mean", "mean", money.amount),
                ("Deviation", "deviation", money.amount),
                ("Premium volume", "premium_volume", money.amount),
                ("Reserve volume", "reserve_volume", money.amount),
                ("σ", "sigma", percent()),
            ],
        ),
        Pictures(entity, "trends"),
        table(
            f"Each component's prediction and its deviation about the trend, {money.in_unit}.",
            own["components"],
            [
                ("Line", "line"),
                ("Component", "component"),
                ("Prediction", "prediction", money.amount),
                ("Deviation", "deviation", money.amount),
            ],
            folded=True,
        ),
    ]
