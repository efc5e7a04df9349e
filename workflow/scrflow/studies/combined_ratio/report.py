"""The report of a combined_ratio study (Höbek's Tables 5.1-5.8)."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, Pictures, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import fixed, percent, rows_where, table, with_estimates
from scrflow.report.language import Labels, local_number, say
from scrflow.report.money import Money
from scrflow.studies.combined_ratio.paper import board_paper
from scrflow.studies.common.fit_blocks import fit_blocks, parameter_table
from scrflow.studies.common.labels import (
    BASIS_NAMES,
    MEASURE_NAMES,
    METHOD_NAMES,
    SEGMENT_NAMES,
    family_name,
)
from scrflow.studies.common.reporting import Evidence, report_document
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings

MONEY_COLUMNS = {
    "capital": ("value", "volume", "mc_error"),
    "segments": ("premium_volume", "reserve_volume", "volume"),
    "loss_distribution": ("loss", "mc_error"),
}
COEFFICIENT_NAMES = Labels({"pearson": "Pearson", "spearman": "Spearman", "kendall": "Kendall"})


def scaled_entities(tables: Tables, unit: str | None) -> tuple[dict[str, Tables], Money]:
    if len(tables.get("reference_capital", ())):  # shown among the other copulas
        capital = pd.concat([tables["capital"], tables["reference_capital"]], ignore_index=True)
        tables = {**tables, "capital": capital}
    money = Money.fitting(rows_where(tables["capital"], measure="scr")["value"].median(), unit)
    return split_entities(money.scaled_tables(tables, MONEY_COLUMNS), "capital"), money


def compose(results: StudyResults, settings: ReportSettings) -> Document:
    entities, money = scaled_entities(results.tables, settings.unit)
    reading = say(
        "The model's capital is the 99.5% VaR of the underwriting loss, as in Höbek (2016). It "
        "includes the expected loss, and the standard formula does not. So compare the formula's "
        "charge with the VaR of the unexpected loss."
    )
    evidence = Evidence(
        [entity_section(say("Capital"), entities, _capital_blocks, money, [Text(reading)])],
        [entity_section(say("Model"), entities, _model_blocks, money)],
    )
    return report_document(board_paper(results, settings), evidence, results)


def parameter_name(family: str, parameter: float) -> str:
    symbol = "ρ" if family in ("gaussian", "t") else "θ"
    return local_number(f"{symbol} = {parameter:.4g}".replace("-", "−"))


def _capital_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    capital = with_estimates(rows_where(tables["capital"], measure=list(MEASURE_NAMES)))
    # The copulas that were not chosen show only their VaR.
    is_var = (capital["measure"] == "var") & (capital["basis"] == "net_loss")
    capital = capital[capital["method"].isin(METHOD_NAMES) | is_var]
    known = dict(METHOD_NAMES)
    if len(tables.get("copula_draws", ())):  # results of format version 1 lack it
        reference = rows_where(tables["copula_draws"], method="copula_reference").iloc[0]
        at = parameter_name(reference.family, reference.parameter)
        known["copula_reference"] = say("With the same family at {parameter}", parameter=at)
    names = [
        known.get(method)
        or say("With the {family} copula", family=family_name(method.removeprefix("copula_")))
        for method in capital["method"]
    ]
    return [
        table(
            say(
                "Capital at 99.5%, and the mean and standard deviation of the loss, {unit}.",
                unit=money.in_unit,
            ),
            capital.assign(name=names, what=capital["measure"].map(MEASURE_NAMES)),
            [
                (say("Method"), "name"),
                (say("Basis"), "basis", BASIS_NAMES),
                (say("Measure"), "what"),
                (say("Amount"), "shown", str),
                (say("Share of volume"), "ratio", percent()),
            ],
        ),
        Pictures(entity, "loss-distribution"),
        table(
            say(
                "The standard formula's segments under the calibration {name}, {unit}.",
                name=tables["segments"]["calibration"].iloc[0],
                unit=money.in_unit,
            ),
            tables["segments"],
            [
                (say("Segment"), "segment", SEGMENT_NAMES),
                (say("Premium volume"), "premium_volume", money.amount),
                (say("Reserve volume"), "reserve_volume", money.amount),
                ("σ", "sigma", percent(2)),
            ],
        ),
    ]


def _model_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    blocks = [
        parameter_table(tables["parameters"]),
        Pictures(entity, "ratios"),
        *fit_blocks(entity, tables, say("The values are ratios.")),
    ]
    pairs = tables["associations"]
    if len(pairs):
        blocks.append(
            table(
                say("Coefficients of association, in the data and in the simulation."),
                with_estimates(pairs, "simulated"),
                [
                    (say("Line"), "line"),
                    (say("Other line"), "other_line"),
                    (say("Coefficient"), "coefficient", COEFFICIENT_NAMES),
                    (say("Observed"), "observed", fixed(3)),
                    (say("Simulated"), "shown", str),
                ],
                folded=len(pairs) > 9,
            )
        )
    return [*blocks, Pictures(entity, "pairs"), Pictures(entity, "copulas")]
