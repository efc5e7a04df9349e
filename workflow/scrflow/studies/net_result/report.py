"""The report of a net_result study (Tables 1-3 of Bermúdez et al.)."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Pictures, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import Column, fixed, percent, rows_where, table, with_estimates
from scrflow.report.money import Money
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.net_result.labels import MATRIX_NAMES, model_name

MONEY_COLUMNS = {
    "capital": ("value", "volume", "mc_error"),
    "lines": ("mean", "deviation", "premium_volume", "reserve_volume"),
    "sensitivities": ("change",),
    "components": ("prediction", "deviation", "slope", "prediction_deviation"),
    "trends": ("observed", "fitted"),
}
MAX_PAIRS = 10


def scaled_entities(tables: Tables, unit: str | None) -> tuple[dict[str, Tables], Money]:
    money = Money.fitting(tables["capital"]["value"].median(), unit)
    return split_entities(money.scaled_tables(tables, MONEY_COLUMNS), "capital"), money


def grid_of(tables: Tables) -> pd.DataFrame:
    """An entity's capital by each model and matrix, with the model's `name`."""
    grid = with_estimates(rows_where(tables["capital"], measure=["scr", "var"]))
    names = map(model_name, grid["method"], grid["copula"], grid["margins"], grid["df"])
    return grid.assign(name=list(names))


def compose(results: StudyResults, settings: ReportSettings) -> Document:
    entities, money = scaled_entities(results.tables, settings.unit)
    headline, key_figures = [], []
    opening: list[Block] = []
    for entity, tables in entities.items():
        grid = grid_of(tables)
        base = rows_where(grid, scenario="base").set_index("method")
        models = rows_where(grid, measure="var")
        capital = base["shown"]["gaussian_gaussian"]
        formula = money.amount(base["value"]["standard_formula"])
        span = f"{money.amount(models['value'].min())} to {money.amount(models['value'].max())}"
        headline.append(
            f"{entity}: {money.after(capital)} by the Gaussian model, 99.5% VaR of the "
            f"unexpected loss, and {span} across all assumptions; standard formula {formula}"
        )
        if len(entities) == 1:
            calibration = f"calibration {tables['lines']['calibration'].iloc[0]}"
            gaussian = money.after(capital)
            key_figures = [
                KeyFigure("Gaussian model, 99.5% VaR", gaussian, "regulator's correlations"),
                KeyFigure("Standard formula", money.after(formula), calibration),
                KeyFigure("Across all assumptions", span, f"{len(models)} internal models"),
            ]
        if len(tables["sensitivities"]):
            top = tables["sensitivities"].nlargest(1, "change").iloc[0]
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
    if len(entities) > 1:
        opening = [*(Text(f"{line}.") for line in headline), *opening]
    source = "fitted to data" if len(results.tables["trends"]) else "from given parameters"
    return Document(
        subtitle=f"Capital by correlation, copula and margins, {source}, {money.in_unit}",
        headline=headline,
        key_figures=key_figures,
        opening=opening,
        sections=[
            entity_section("Capital", entities, _capital_blocks, money),
            entity_section("Model", entities, _model_blocks, money),
        ],
        notices=list(results.notices),
    )


def _capital_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    wide = grid_of(tables).pivot_table("shown", "name", "scenario", aggfunc="first", sort=False)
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
    if len(tables["sensitivities"]):
        blocks.append(
            table(
                "The pairs of lines whose correlation moves the Gaussian model's capital "
                f"most, {money.in_unit}.",
                tables["sensitivities"].nlargest(MAX_PAIRS, "change"),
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


def _model_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    by_regions: list[Column] = []
    if "diversification" in tables["lines"] and (tables["lines"]["diversification"] < 1).any():
        by_regions.append(("Geographical W", "diversification", fixed(2)))
    return [
        table(
            f"Next year's net result, and the standard formula's inputs, {money.in_unit}.",
            tables["lines"],
            [
                ("Line", "line"),
                ("Mean", "mean", money.amount),
                ("Deviation", "deviation", money.amount),
                ("Premium volume", "premium_volume", money.amount),
                ("Reserve volume", "reserve_volume", money.amount),
                *by_regions,
                ("σ", "sigma", percent()),
            ],
        ),
        Pictures(entity, "trends"),
        table(
            f"Each component's prediction and its deviation about the trend, {money.in_unit}.",
            tables["components"],
            [
                ("Line", "line"),
                ("Component", "component"),
                ("Prediction", "prediction", money.amount),
                ("Deviation", "deviation", money.amount),
            ],
            folded=True,
        ),
    ]
