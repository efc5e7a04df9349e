"""The report of a combined_ratio study (Höbek's Tables 5.1-5.8)."""

from functools import partial

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, Pictures, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import fixed, percent, rows_where, table, with_estimates
from scrflow.report.language import local_number
from scrflow.report.money import Money
from scrflow.studies.common.fit_blocks import fit_blocks, parameter_table
from scrflow.studies.common.labels import MEASURE_NAMES, METHOD_NAMES, family_name
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings

MONEY_COLUMNS = {
    "capital": ("value", "volume", "mc_error"),
    "segments": ("premium_volume", "reserve_volume", "volume"),
    "loss_distribution": ("loss", "mc_error"),
}
READING = (
    "The model's capital is the 99.5% VaR of the underwriting loss, as in Höbek (2016). It "
    "includes the expected loss, which the standard formula does not: compare that with the "
    "unexpected loss. The model takes its distributions as known, and the ± is the Monte Carlo "
    "standard error alone."
)


def scaled_entities(tables: Tables, unit: str | None) -> tuple[dict[str, Tables], Money]:
    if len(tables.get("reference_capital", ())):  # shown among the other copulas
        capital = pd.concat([tables["capital"], tables["reference_capital"]], ignore_index=True)
        tables = {**tables, "capital": capital}
    money = Money.fitting(rows_where(tables["capital"], measure="scr")["value"].median(), unit)
    return split_entities(money.scaled_tables(tables, MONEY_COLUMNS), "capital"), money


def compose(results: StudyResults, settings: ReportSettings) -> Document:
    entities, money = scaled_entities(results.tables, settings.unit)
    leads = _leading_figures(pd.concat(tables["capital"] for tables in entities.values()))
    league = table(
        f"Companies by capital as a share of premium and reserve volume, {money.in_unit}.",
        leads.sort_values("ratio", ascending=False, kind="stable"),
        [
            ("Company", "entity"),
            ("Volume", "volume", money.amount),
            ("Capital", "shown", str),
            ("Of volume", "ratio", percent()),
            ("Expected loss", "mean", money.amount),
            ("Unexpected loss", "unexpected", str),
            ("Standard formula", "formula", money.amount),
        ],
    )
    source = "fitted to data" if len(results.tables["ratios"]) else "from given parameters"
    return Document(
        subtitle=f"Premium and reserve risk by one ratio a line, {source}, {money.in_unit}",
        headline=[
            f"{lead.entity}: {money.after(lead.shown)}, 99.5% VaR of the loss "
            f"({lead.unexpected} above its mean); standard formula {money.amount(lead.formula)}"
            for lead in leads.itertuples()
        ],
        key_figures=[],
        opening=[league, Text(READING)],
        sections=[
            entity_section("Capital", entities, _capital_blocks, money),
            entity_section("Model", entities, _model_blocks, money),
        ],
        notices=list(results.notices),
    )


def _leading_figures(capital: pd.DataFrame) -> pd.DataFrame:
    """A row for each entity: its VaR on both bases, its mean loss and its standard formula."""
    capital = with_estimates(capital).set_index("entity")
    model = partial(rows_where, capital, method="copula")
    leads = model(basis="net_loss", measure="var").assign(
        unexpected=model(basis="unexpected", measure="var")["shown"],
        mean=model(measure="mean")["value"],
        formula=rows_where(capital, method="standard_formula", measure="scr")["value"],
    )
    return leads.reset_index()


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
        known["copula_reference"] = f"With the same family at {at}"
    names = [
        known.get(method) or f"With the {family_name(method.removeprefix('copula_'))} copula"
        for method in capital["method"]
    ]
    return [
        table(
            f"Capital at 99.5%, and the loss's mean and deviation, {money.in_unit}.",
            capital.assign(name=names, what=capital["measure"].map(MEASURE_NAMES)),
            [
                ("Method", "name"),
                ("Basis", "basis"),
                ("Measure", "what"),
                ("Amount", "shown", str),
                ("Of volume", "ratio", percent()),
            ],
        ),
        Pictures(entity, "loss-distribution"),
        table(
            f"The standard formula's segments under {tables['segments']['calibration'].iloc[0]}, "
            f"{money.in_unit}.",
            tables["segments"],
            [
                ("Segment", "segment"),
                ("Premium", "premium_volume", money.amount),
                ("Reserve", "reserve_volume", money.amount),
                ("σ", "sigma", percent(2)),
            ],
        ),
    ]


def _model_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    blocks = [
        parameter_table(tables["parameters"]),
        Pictures(entity, "ratios"),
        *fit_blocks(entity, tables, "as ratios"),
    ]
    pairs = tables["associations"]
    if len(pairs):
        blocks.append(
            table(
                "Coefficients of association, in the data and in the simulation.",
                with_estimates(pairs, "simulated").assign(name=pairs["coefficient"].str.title()),
                [
                    ("Line", "line"),
                    ("With", "other_line"),
                    ("Coefficient", "name"),
                    ("Observed", "observed", fixed(3)),
                    ("Simulated", "shown", str),
                ],
                folded=len(pairs) > 9,
            )
        )
    return [*blocks, Pictures(entity, "pairs"), Pictures(entity, "copulas")]
