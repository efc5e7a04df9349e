"""The report of a net_result study (Tables 1-3 of Bermúdez et al.)."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, Pictures
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import Column, fixed, percent, rows_where, table, with_estimates
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.studies.common.reporting import Evidence, report_document
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.net_result.labels import COMPONENT_NAMES, MATRIX_NAMES, model_name
from scrflow.studies.net_result.paper import board_paper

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
    evidence = Evidence(
        [entity_section(say("Capital"), entities, _capital_blocks, money)],
        [entity_section(say("Model"), entities, _model_blocks, money)],
    )
    return report_document(board_paper(results, settings), evidence, results)


def _capital_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    wide = grid_of(tables).pivot_table("shown", "name", "scenario", aggfunc="first", sort=False)
    matrices: list[Column] = [(MATRIX_NAMES[scenario], scenario, str) for scenario in wide.columns]
    blocks: list[Block] = [
        table(
            say(
                "The 99.5% VaR of the loss less its mean under each correlation matrix, {unit}. "
                "Under a t copula, lines without correlation are still not independent.",
                unit=money.in_unit,
            ),
            wide.reset_index(),
            [(say("Model"), "name"), *matrices],
        ),
        Pictures(entity, "grid"),
    ]
    if len(tables["sensitivities"]):
        blocks.append(
            table(
                say(
                    "The pairs of lines whose correlation moves the Gaussian model's capital most, "
                    "{unit}.",
                    unit=money.in_unit,
                ),
                tables["sensitivities"].nlargest(MAX_PAIRS, "change"),
                [
                    (say("Line"), "line"),
                    (say("Other line"), "other_line"),
                    (say("Correlation"), "correlation", fixed(2)),
                    (say("Raised to"), "raised_to", fixed(2)),
                    (say("Added capital"), "change", money.amount),
                ],
            )
        )
    return blocks


def _model_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    by_regions: list[Column] = []
    if "diversification" in tables["lines"] and (tables["lines"]["diversification"] < 1).any():
        by_regions.append((say("Geographical concentration"), "diversification", fixed(2)))
    return [
        table(
            say(
                "Next year's net result, and the standard formula's inputs, {unit}.",
                unit=money.in_unit,
            ),
            tables["lines"],
            [
                (say("Line"), "line"),
                (say("Mean"), "mean", money.amount),
                (say("Standard deviation"), "deviation", money.amount),
                (say("Premium volume"), "premium_volume", money.amount),
                (say("Reserve volume"), "reserve_volume", money.amount),
                *by_regions,
                ("σ", "sigma", percent()),
            ],
        ),
        Pictures(entity, "trends"),
        table(
            say(
                "Each component's prediction and its standard deviation about the trend, {unit}.",
                unit=money.in_unit,
            ),
            tables["components"],
            [
                (say("Line"), "line"),
                (say("Component"), "component", COMPONENT_NAMES),
                (say("Prediction"), "prediction", money.amount),
                (say("Standard deviation"), "deviation", money.amount),
            ],
            folded=True,
        ),
    ]
