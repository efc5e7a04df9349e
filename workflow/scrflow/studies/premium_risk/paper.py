"""The board paper of a premium_risk study: its capital by the study's first method."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.entities import split_entities
from scrflow.report.formats import level, rows_where, span
from scrflow.report.language import say
from scrflow.report.rounding import Rounding
from scrflow.studies.common.event_sentences import event_sentences
from scrflow.studies.common.labels import explained_line, method_name
from scrflow.studies.common.paper import Paper, Position, known, range_of, shares_by_line
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.methods import HYBRIDS
from scrflow.studies.premium_risk.scaled_tables import has_expenses, with_later_additions
from scrflow.studies.premium_risk.sections.capital import method_trust
from scrflow.studies.premium_risk.sections.robustness import UNMARKED
from scrflow.studies.premium_risk.sections.what_if import first_method
from scrflow.studies.premium_risk.settings import PremiumRiskReportSettings


def board_paper(results: StudyResults, settings: PremiumRiskReportSettings) -> Paper:
    tables = with_later_additions(results.tables)
    used = ("volumes", "capital", "allocation", "sensitivity")
    entities = split_entities({name: tables[name] for name in used}, "volumes")
    method, periods = first_method(tables), tables["loss_ratios"]["period"]
    positions = [_position(entity, own, method) for entity, own in entities.items()]
    first, rounding = positions[0], positions[0].rounding(settings.unit)
    expected = say("premium less claims")
    with_expenses = has_expenses(tables) and settings.expense_share > 0
    if with_expenses:
        share = level(settings.expense_share)
        expected = say("premium less claims, and less {share} of expenses", share=share)
    return Paper(
        positions=positions,
        unit=settings.unit,
        method=method,
        subtitle=say(
            "Premium risk, from the loss ratios of {first} to {last}",
            first=periods.min(),
            last=periods.max(),
        ),
        answer=say(
            "{entity} needs {capital} of capital for the premium risk of {year}.",
            entity=first.name,
            capital=rounding.amount(first.capital),
            year=_year(rows_where(tables["forecasts"], entity=first.entity, method=method)),
        ),
        scope=" ".join([_scope(), *_volume_sentence(tables["volumes"], positions, rounding)]),
        certainty=_certainty(method, any(each.model_range for each in positions)),
        capital_name=say("Capital for premium risk"),
        ratio_name=say("Capital over premium"),
        sources_caption=say(
            "Where the capital comes from: each line's part, after diversification."
        ),
        method_name=method_name(method),
        formula_name=say("premium risk only"),
        is_before_expenses=not with_expenses,
        expected_detail=expected,
        # Only the calibrated model heeds events.
        remarks=event_sentences(results.notices) if method == "calibrated" else [],
        findings=[
            say("With no event marked, the capital would be {capital}.", capital=rounding.amount(v))
            for v in first.further_amounts.values()
        ],
    )


def _position(entity: str, tables: Tables, method: str) -> Position:
    base = rows_where(tables["capital"], scenario="base")
    row = rows_where(base, method=method, basis="unexpected", measure="var").iloc[0]
    allocation = rows_where(tables["allocation"], method=method)
    unmarked = rows_where(tables["sensitivity"], case=UNMARKED, measure="var")["value"]
    has_events = method == "calibrated" and len(unmarked)
    return Position(
        entity=entity,
        capital=row["value"],
        volume=row["volume"],
        sources={explained_line(each.line): each.allocated for each in allocation.itertuples()},
        mc_error=row["mc_error"],
        model_range=range_of(row),
        formula=rows_where(base, method="standard_formula", measure="scr")["value"].iloc[0],
        expected_result=known(row.get("expected_result")),
        expected_result_error=known(row.get("expected_result_mc_error")),
        further_amounts={say("No event marked"): unmarked.iloc[0]} if has_events else {},
        line_shares=shares_by_line(allocation),
    )


def _year(forecasts: pd.DataFrame) -> str:
    first, last = forecasts["period"].min(), forecasts["period"].max()
    is_calendar_year = first[:4] == last[:4]
    return first[:4] if is_calendar_year else span(first, last)


def _scope() -> str:
    return say(
        "The capital pays for the claims of one year above those that are expected, in 199 years "
        "out of 200. It is not an SCR: it leaves out reserve, market, default and operational "
        "risk, and any catastrophe of a kind that the history does not show."
    )


def _volume_sentence(
    volumes: pd.DataFrame, positions: list[Position], rounding: Rounding
) -> list[str]:
    bases = set(volumes["basis"])
    sentences = []
    if len(positions) == 1:
        premium = rounding.amount(positions[0].volume)
        sentences.append(say("It is for a premium of {premium}.", premium=premium))
    if bases == {"last_year"}:
        sentences.append(say("Last year's premium is taken for the coming year."))
    elif "last_year" in bases:
        sentences.append(say("For some lines, last year's premium is taken for the coming year."))
    return sentences


def _certainty(method: str, has_range: bool) -> str:
    trust = method_trust(method)
    if method in ("sarima", *HYBRIDS):
        trust = f"{say('Method')}: {method_name(method)}. {trust}"
    if not has_range:
        return trust
    if method in HYBRIDS:
        return f"{trust} {say('The range is over several random starts of its neural networks.')}"
    reason = say("The range shows how the capital moves when any one past year is left out.")
    return f"{trust} {reason}"
