"""The report of a combined_ratio study (Höbek's Tables 5.1-5.8)."""

from typing import Any

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, Pictures, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import estimate, fixed, percent, rows_where, table, with_estimates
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
    money = Money.fitting(rows_where(tables["capital"], measure="scr")["value"].median(), unit)
    return split_entities(money.scaled_tables(tables, MONEY_COLUMNS), "capital"), money


def compose(results: StudyResults, settings: ReportSettings) -> Document:
    tables, notices = results.tables, results.notices
    entities, money = scaled_entities(tables, settings.unit)
    leads = pd.DataFrame(_lead(entity, own["capital"]) for entity, own in entities.items())
    league = table(
        f"Companies by capital as a share of premium and reserve volume, {money.in_unit}.",
        leads.sort_values("ratio", ascending=False, kind="stable"),
        [
            ("Company", "entity"),
            ("Volume", "volume", money.amount),
            ("Capital", "net_loss", str),
            ("Of volume", "ratio", percent()),
            ("Expected loss", "mean", money.amount),
            ("Unexpected loss", "unexpected", str),
            ("Standard formula", "formula", money.amount),
        ],
    )
    source = "fitted to data" if len(tables["ratios"]) else "from given parameters"
    return Document(
        subtitle=f"Premium and reserve risk by one ratio a line, {source}, {money.in_unit}",
        headline=[
            f"{lead.entity}: {money.after(lead.net_loss)}, 99.5% VaR of the loss "
            f"({lead.unexpected} above its mean); standard formula {money.amount(lead.formula)}"
            for lead in leads.itertuples()
        ],
        key_figures=[],
        opening=[league, Text(READING)],
        sections=[
            entity_section("Capital", entities, _capital_blocks, money),
            entity_section("Model", entities, _model_blocks, money),
        ],
        notices=list(notices),
    )


def _lead(entity: str, capital: pd.DataFrame) -> dict[str, Any]:
    own = with_estimates(rows_where(capital, method="copula")).set_index(["basis", "measure"])
    return {
        "entity": entity,
        **own.loc["net_loss", "var"][["volume", "ratio"]],
        **{basis: own.loc[basis, "var"]["shown"] for basis in ("net_loss", "unexpected")},
        "mean": own.loc["net_loss", "mean"]["value"],
        "formula": rows_where(capital, method="standard_formula", measure="scr")["value"].item(),
    }


def _capital_blocks(entity: str, own: Tables, money: Money) -> list[Block]:
    capital = with_estimates(rows_where(own["capital"], measure=list(MEASURE_NAMES)))
    capital = capital[
        capital["method"].isin(METHOD_NAMES)
        | ((capital["measure"] == "var") & (capital["basis"] == "net_loss"))
    ]
    names = [
        METHOD_NAMES.get(m) or f"With the {family_name(m.removeprefix('copula_'))} copula"
        for m in capital["method"]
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
            f"The standard formula's segments under {own['segments']['calibration'].iloc[0]}, "
            f"{money.in_unit}.",
            own["segments"],
            [
                ("Segment", "segment"),
                ("Premium", "premium_volume", money.amount),
                ("Reserve", "reserve_volume", money.amount),
                ("σ", "sigma", percent(2)),
            ],
        ),
    ]


def _model_blocks(entity: str, own: Tables, money: Money) -> list[Block]:
    blocks = [
        parameter_table(own["parameters"]),
        Pictures(entity, "ratios"),
        *fit_blocks(entity, own, "as ratios"),
    ]
    pairs = own["associations"]
    if len(pairs):
        blocks.append(
            table(
                "Coefficients of association, in the data and in the simulation.",
                pairs.assign(
                    shown=list(map(estimate, pairs["simulated"], pairs["mc_error"])),
                    name=pairs["coefficient"].str.title(),
                ),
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
    return [*blocks, Pictures(entity, "pairs")]
