"""The board paper of a net_result study: the Gaussian model with the regulator's correlations."""

from collections.abc import Iterator

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.entities import split_entities
from scrflow.report.formats import rows_where
from scrflow.report.language import say
from scrflow.report.rounding import Rounding
from scrflow.studies.common.labels import explained_line
from scrflow.studies.common.paper import Paper, Position
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings

METHOD = "gaussian_gaussian"


def board_paper(results: StudyResults, settings: ReportSettings) -> Paper:
    entities = split_entities(results.tables, "capital")
    positions = [_position(entity, tables) for entity, tables in entities.items()]
    first, rounding = positions[0], positions[0].rounding(settings.unit)
    subtitle = say("Underwriting risk after Bermúdez et al. (2013), from given parameters")
    if len(results.tables["trends"]):
        subtitle = say("Underwriting risk after Bermúdez et al. (2013), fitted to data")
    return Paper(
        positions=positions,
        unit=settings.unit,
        method=METHOD,
        subtitle=subtitle,
        answer=say(
            "{entity} needs {capital} of capital for premium and reserve risk.",
            entity=first.name,
            capital=rounding.amount(first.capital),
        ),
        scope=say(
            "The capital pays for one year's underwriting result below the expected one, in 199 "
            "years out of 200. It assumes normal results and the regulator's correlations. It is "
            "not an SCR: it leaves out catastrophe, market, default and operational risk."
        ),
        certainty=say(
            "This is a study of sensitivity, and the range is over all its correlations, copulas "
            "and tails. Its variances come from a few years and are taken as certain, so its 99.5% "
            "has not been tested."
        ),
        capital_name=say("Capital for premium and reserve risk"),
        ratio_name=say("Capital over premium and reserves"),
        sources_caption=say(
            "Where the capital comes from: each line's part, after diversification."
        ),
        formula_name=say("premium and reserve risk only"),
        expected_detail=say("the year's underwriting result"),
        findings=list(_strongest_pair(entities[first.entity]["sensitivities"], rounding)),
    )


def _position(entity: str, tables: Tables) -> Position:
    models = rows_where(tables["capital"], measure="var")
    row = rows_where(models, scenario="base", method=METHOD).iloc[0]
    formula = rows_where(tables["capital"], scenario="base", measure="scr")
    shares = _variance_shares(tables)
    return Position(
        entity=entity,
        capital=row["value"],
        volume=row["volume"],
        sources={explained_line(line): share * row["value"] for line, share in shares.items()},
        mc_error=row["mc_error"],
        model_range=(models["value"].min(), models["value"].max()),
        formula=formula["value"].iloc[0],
        expected_result=tables["lines"]["mean"].sum(),
        line_shares=shares,
    )


def _variance_shares(tables: Tables) -> dict[str, float]:
    """Each line's covariance with the total, which is its Euler share of a Gaussian VaR."""
    deviations = tables["lines"].set_index("line")["deviation"]
    covariances = deviations**2
    for pair in rows_where(tables["correlations"], scenario="base").itertuples():
        both = [pair.line, pair.other_line]
        covariances[both] += pair.correlation * deviations[both].prod()
    return (covariances / covariances.sum()).to_dict() if covariances.sum() else {}


def _strongest_pair(sensitivities: pd.DataFrame, rounding: Rounding) -> Iterator[str]:
    for top in sensitivities.sort_values("change", ascending=False).head(1).itertuples():
        yield say(
            "The correlation that matters most is that of {line} with {other_line}. At {raised:g} "
            "instead of {correlation:g}, it adds {amount}.",
            line=explained_line(top.line),
            other_line=explained_line(top.other_line),
            raised=top.raised_to,
            correlation=top.correlation,
            amount=rounding.amount(top.change),
        )
