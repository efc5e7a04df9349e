"""The report of a premium_risk study: its first screen, and the order of its sections."""

from typing import Any

import pandas as pd

from scrflow.core.notices import note
from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Text
from scrflow.report.entities import entity_section
from scrflow.report.formats import (
    amount,
    chance,
    estimate,
    percent,
    rows_where,
    table,
)
from scrflow.report.money import Money
from scrflow.studies.common.labels import METHOD_NAMES
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.scaled_tables import MOST_WITH_VINE_FIGURES, by_entity
from scrflow.studies.premium_risk.sections.capital import capital_blocks
from scrflow.studies.premium_risk.sections.models import (
    data_blocks,
    dependence_blocks,
    model_blocks,
)
from scrflow.studies.premium_risk.sections.validation import validation_blocks
from scrflow.studies.premium_risk.sections.what_if import leading_allocation
from scrflow.studies.premium_risk.settings import PremiumRiskReportSettings

CALIBRATED_TRUST = (
    "The calibrated model allows for not knowing the model, its parameters, its tails or the "
    "dependence, and its 99.5% is tested on simulated markets whose truth is known. It cannot "
    "foresee a kind of event that the history gives no hint of, and it leaves out reserve risk. "
)
THESIS_TRUST = (
    "The thesis's methods treat their orders, parameters, normal shocks and vine as known. With a "
    "few dozen observations they are not, so the true chance of a loss above their 99.5% figure is "
    "likely to be well over 0.5%. "
)
NO_VINE_FIGURES = note(
    f"With more than {MOST_WITH_VINE_FIGURES} entities the vines are tabulated but not drawn. "
    "For their figures, run a study with fewer `entities`."
)


def compose(results: StudyResults, settings: PremiumRiskReportSettings) -> Document:
    tables, notices = results.tables, results.notices
    entities, money = by_entity(tables, settings.unit)
    settings = {**settings, "money": money}
    periods = tables["loss_ratios"]["period"]
    leads = pd.DataFrame(_lead(entity, own) for entity, own in entities.items())

    lead = leads.iloc[0]
    return Document(
        subtitle=f"Premium risk from loss ratios of {periods.min()} to {periods.max()}, "
        f"{money.in_unit}",
        headline=[_headline(row, money) for _, row in leads.iterrows()],
        key_figures=_key_figures(lead, money) if len(leads) == 1 else [],
        opening=[
            _sentences(lead, money) if len(leads) == 1 else _league(leads, money),
            _trust(set(tables["forecasts"]["method"])),
        ],
        sections=[
            entity_section("Data", entities, data_blocks, settings),
            entity_section("Models", entities, model_blocks, settings),
            entity_section("Dependence", entities, dependence_blocks, settings),
            entity_section("Capital", entities, capital_blocks, settings),
            entity_section("Validation", entities, validation_blocks, settings),
        ],
        notices=[*notices, *[NO_VINE_FIGURES] * (len(entities) > MOST_WITH_VINE_FIGURES)],
    )


def _trust(methods: set[str]) -> Text:
    return Text(
        CALIBRATED_TRUST * ("calibrated" in methods)
        + THESIS_TRUST * bool(methods - {"calibrated"})
        + "The ± is the Monte Carlo standard error alone."
    )


def _lead(entity: str, own: Tables) -> dict[str, Any]:
    """The figures that the first screen shows: those of the first method that ran."""
    base = rows_where(own["capital"], scenario="base")
    internal = rows_where(base, basis="unexpected", measure="var").iloc[0]
    formula = rows_where(base, method="standard_formula", measure="scr").iloc[0]
    world = {"world": internal["method"], "basis": "unexpected"}
    ruin = rows_where(own["ruin"], scenario="base", method="standard_formula", **world).iloc[0]
    ahead = own["forecasts"]["period"]
    largest = leading_allocation(own)
    return {
        "entity": entity,
        "drivers": " and ".join(
            f"{row.line} ({row.share:.0%})"
            for row in largest[: min(2, len(largest) - 1)].itertuples()
        ),
        "method": METHOD_NAMES[internal["method"]],
        "year": " to ".join(dict.fromkeys([ahead.min(), ahead.max()])),
        "volume": internal["volume"],
        "capital": estimate(internal["value"], internal["mc_error"]),
        "ratio": internal["ratio"],
        "formula": formula["value"],
        "formula_ratio": formula["ratio"],
        "multiple": internal["value"] / formula["value"] if formula["value"] else None,
        "calibration": own["volumes"]["calibration"].iloc[0],
        "ruin": f"{chance(ruin['probability'], ruin['mc_error'])} of years"
        if ruin["probability"]
        else "no simulated year",
    }


def _headline(lead: pd.Series, money: Money) -> str:
    return (
        f"{lead.entity}: {money.after(lead.capital)} ({percent()(lead.ratio)} of premium) by "
        f"{lead.method}, 99.5% VaR of the unexpected loss; standard formula {amount(lead.formula)} "
        f"({percent()(lead.formula_ratio)})"
    )


def _key_figures(lead: pd.Series, money: Money) -> list[KeyFigure]:
    return [
        KeyFigure(
            f"{lead.method}, 99.5% VaR",
            money.after(lead.capital),
            f"{percent()(lead.ratio)} of premium",
        ),
        KeyFigure(
            f"Standard formula ({lead.calibration})",
            money.after(amount(lead.formula)),
            f"{percent()(lead.formula_ratio)} of premium",
        ),
        KeyFigure("Premium volume", money.after(amount(lead.volume)), f"for {lead.year}"),
    ]


def _sentences(lead: pd.Series, money: Money) -> Text:
    multiple = (
        f", {lead.multiple:.2f} times the standard formula" if pd.notna(lead.multiple) else ""
    )
    return Text(
        f"By the method {lead.method}, {lead.entity} needs {money.after(lead.capital)} to cover "
        f"the unexpected loss of {lead.year} in 199 years out of 200{multiple}. In that model the "
        f"standard formula's capital is exceeded in {lead.ruin}."
        + f" Capital comes above all from {lead.drivers}."
        * bool(lead.drivers)
    )


def _league(leads: pd.DataFrame, money: Money) -> Block:
    return table(
        f"Entities by capital as a share of premium: 99.5% VaR of the unexpected loss by "
        f"{leads['method'].iloc[0]}, {money.in_unit}.",
        leads.sort_values("ratio", ascending=False, kind="stable"),
        [
            ("Entity", "entity"),
            ("Premium", "volume", amount),
            ("Capital", "capital", str),
            ("Of premium", "ratio", percent()),
            ("Standard formula", "formula", amount),
            ("Of premium", "formula_ratio", percent()),
        ],
    )
