"""The board paper of an underwriting_risk study: its total capital by the first method."""

from scrflow.core.tables import Tables
from scrflow.report.entities import split_entities
from scrflow.report.formats import rows_where
from scrflow.report.language import say
from scrflow.report.rounding import Rounding
from scrflow.studies.common.event_sentences import event_sentences
from scrflow.studies.common.labels import explained_line
from scrflow.studies.common.paper import Paper, Position, known, range_of, shares_by_line
from scrflow.studies.common.results import StudyResults
from scrflow.studies.underwriting_risk.labels import METHOD_NAMES
from scrflow.studies.underwriting_risk.settings import (
    PREMIUM,
    RESERVE,
    TOTAL,
    UnderwritingReportSettings,
)


def board_paper(results: StudyResults, settings: UnderwritingReportSettings) -> Paper:
    used = {name: results.tables[name] for name in ("capital", "allocation")}
    method, entities = settings.methods[0], split_entities(used, "capital")
    positions = [_position(entity, tables, method) for entity, tables in entities.items()]
    first, rounding = positions[0], positions[0].rounding(settings.unit)
    risks = set(results.tables["capital"]["risk"])
    facts = {"entity": first.name, "capital": rounding.amount(first.capital)}
    if PREMIUM not in risks:
        name, formula = say("Capital for reserve risk"), say("reserve risk only")
        answer = say("{entity} needs {capital} of capital for reserve risk.", **facts)
        ratio, expected = say("Capital over reserves"), say("the release of reserves")
    elif RESERVE not in risks:
        name, formula = say("Capital for premium risk"), say("premium risk only")
        answer = say("{entity} needs {capital} of capital for premium risk.", **facts)
        ratio, expected = say("Capital over premium"), say("premium less claims")
    else:
        name = say("Capital for premium and reserve risk")
        formula = say("premium and reserve risk only")
        answer = say("{entity} needs {capital} of capital for premium and reserve risk.", **facts)
        ratio = say("Capital over premium and reserves")
        expected = say("premium less claims, with the change in reserves")
    years = results.tables["reserves"]["valuation_year"]
    return Paper(
        positions=positions,
        unit=settings.unit,
        method=method,
        subtitle=say("Underwriting risk over one year, from the end of {year}", year=years.max()),
        answer=answer,
        scope=_scope(risks),
        certainty=_certainty(method, any(each.model_range for each in positions)),
        capital_name=name,
        ratio_name=ratio,
        sources_caption=say(
            "Where the capital comes from: each line's risks, after diversification."
        ),
        method_name=METHOD_NAMES[method],
        formula_name=formula,
        is_before_expenses=True,
        expected_detail=expected,
        remarks=event_sentences(results.notices),
        findings=_findings(entities[first.entity], method, rounding),
    )


def _position(entity: str, tables: Tables, method: str) -> Position:
    base = rows_where(tables["capital"], scenario="base")
    by_risk = rows_where(base, method=method, measure="var").set_index("risk")
    total, allocation = by_risk.loc[TOTAL], rows_where(tables["allocation"], method=method)
    formula = rows_where(base, method="standard_formula", measure="scr", risk=TOTAL)
    return Position(
        entity=entity,
        capital=total["value"],
        volume=total["volume"],
        sources={_source(row.line, row.risk): row.allocated for row in allocation.itertuples()},
        mc_error=total["mc_error"],
        model_range=range_of(total),
        formula=formula["value"].iloc[0],
        expected_result=known(total.get("expected_result")),
        expected_result_error=known(total.get("expected_result_mc_error")),
        line_shares=shares_by_line(allocation),
    )


def _source(line: str, risk: str) -> str:
    if risk == PREMIUM:
        return say("{line}: premium", line=explained_line(line))
    return say("{line}: reserves", line=explained_line(line))


def _scope(risks: set[str]) -> str:
    sentences = [
        say("The capital pays for one year's loss above the expected one, in 199 years out of 200.")
    ]
    if PREMIUM in risks:
        sentences.append(say("Premium risk is the risk of the year's new claims."))
    else:
        sentences.append(say("The risk of the year's new claims (premium risk) is left out."))
    if RESERVE in risks:
        sentences.append(say("Reserve risk is the risk that old claims exceed their reserves."))
    else:
        sentences.append(say("The risk of old claims (reserve risk) is left out."))
    limits = say(
        "The capital is not an SCR: it leaves out market, default and operational risk, and any "
        "catastrophe of a kind that the history does not show."
    )
    return " ".join([*sentences, limits])


def _certainty(method: str, has_range: bool) -> str:
    if method == "calibrated":
        trust = say(
            "The model allows for its own uncertainty, and its 99.5% was tested on real insurers' "
            "books. For reserves, those were all in the United States."
        )
        reason = say("The range shows how the capital moves when any one past year is left out.")
        return f"{trust} {reason}" if has_range else trust
    return say(
        "Reserve risk is by the method {method}, which takes the chain ladder as the right model.",
        method=METHOD_NAMES[method],
    )


def _findings(tables: Tables, method: str, rounding: Rounding) -> list[str]:
    base = rows_where(tables["capital"], scenario="base", method=method)
    alone = rows_where(base, measure="var").set_index("risk")["value"]
    findings = []
    if PREMIUM in alone and RESERVE in alone:
        findings.append(
            say(
                "On its own, premium risk would need {premium}, and reserve risk {reserve}.",
                premium=rounding.amount(alone[PREMIUM]),
                reserve=rounding.amount(alone[RESERVE]),
            )
        )
    if method == "calibrated" and len(means := rows_where(base, measure="mean")):
        mean = means.iloc[0]
        amounts = {
            "reserves": rounding.amount(mean["volume"]),
            "change": rounding.amount(abs(mean["value"])),
        }
        if mean["value"] < 0:
            change = say(
                "Of reserves of {reserves}, the model expects to release {change}.", **amounts
            )
        else:
            change = say("To reserves of {reserves}, the model expects to add {change}.", **amounts)
        findings += [change, say("That is part of the expected result, not of the capital.")]
    return findings
