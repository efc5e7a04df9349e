"""The board paper of a combined_ratio study: the capital by its chosen copula."""

import pandas as pd

from scrflow.report.formats import rows_where
from scrflow.report.language import say
from scrflow.report.rounding import Rounding
from scrflow.studies.common.paper import Paper, Position
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings


def board_paper(results: StudyResults, settings: ReportSettings) -> Paper:
    entities = results.tables["capital"].groupby("entity", sort=False)
    positions = [_position(entity, capital) for entity, capital in entities]
    first, rounding = positions[0], positions[0].rounding(settings.unit)
    subtitle = say("Premium and reserve risk after Höbek (2016), from given parameters")
    if len(results.tables["ratios"]):
        subtitle = say("Premium and reserve risk after Höbek (2016), fitted to data")
    trust = say(
        "The model takes its distributions as certain, and its 99.5% has not been tested against "
        "real outcomes."
    )
    if any(position.model_range for position in positions):
        trust += " " + say("The range is over the copulas that were tried.")
    return Paper(
        positions=positions,
        unit=settings.unit,
        method="copula",
        subtitle=subtitle,
        answer=_answer(first, rounding),
        scope=say(
            "The capital pays for one year's underwriting loss in the study's lines, in 199 years "
            "out of 200. Unlike the standard formula, it includes the expected result. It is not "
            "an SCR: it leaves out catastrophe, market, default and operational risk."
        ),
        certainty=trust,
        capital_name=say("Capital for premium and reserve risk"),
        ratio_name=say("Capital over premium and reserves"),
        sources_caption=say("Where the capital comes from."),
        formula_name=say("premium and reserve risk only"),
        expected_detail=say("the year's underwriting result"),
    )


def _answer(position: Position, rounding: Rounding) -> str:
    facts = {"entity": position.name, "capital": rounding.amount(abs(position.capital))}
    if position.capital < 0:
        return say("{entity} gains {capital} even in the worst year in 200.", **facts)
    return say("{entity} needs {capital} of capital for premium and reserve risk.", **facts)


def _position(entity: str, capital: pd.DataFrame) -> Position:
    by_copula = rows_where(capital, basis="net_loss", measure="var").set_index("method")
    chosen, values = by_copula.loc["copula"], by_copula["value"]
    mean = rows_where(capital, method="copula", measure="mean").iloc[0]
    expected = say("Expected loss") if mean["value"] > 0 else say("Expected profit")
    return Position(
        entity=entity,
        capital=chosen["value"],
        volume=chosen["volume"],
        sources={say("Unexpected loss"): chosen["value"] - mean["value"], expected: mean["value"]},
        mc_error=chosen["mc_error"],
        model_range=(values.min(), values.max()) if len(values) > 1 else None,
        formula=rows_where(capital, method="standard_formula", measure="scr")["value"].item(),
        expected_result=-mean["value"],
        expected_result_error=mean["mc_error"],
    )
