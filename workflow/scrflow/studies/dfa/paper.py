"""The board paper of a dfa study: its first year's capital, and where its solvency is heading."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Context

import pandas as pd

from scrflow.core.notices import Notice, warning
from scrflow.models.risk.measures import SOLVENCY_LEVEL
from scrflow.report.document import KeyFigure
from scrflow.report.formats import level, percent, rows_where, shown_cover, span
from scrflow.report.language import local_number, say
from scrflow.studies.common.paper import Paper, Position
from scrflow.studies.common.paper_figures import share
from scrflow.studies.common.results import StudyResults
from scrflow.studies.dfa.caveats import has_partial_scr
from scrflow.studies.dfa.scaled_tables import ranking_return
from scrflow.studies.dfa.settings import DfaReportSettings
from scrflow.studies.dfa.statements import STATEMENTS

MODULES = ("non_life", "health", "market", "default", "operational")


def ruin_notices(breaches: pd.DataFrame) -> Iterator[Notice]:
    """Ruin in more than one year in 200, on average up to some year's end."""
    ruins = rows_where(breaches, scenario="base", threshold="zero").sort_values("year")
    for years, row in enumerate(ruins.itertuples(), start=1):
        if row.so_far > years * (1 - SOLVENCY_LEVEL):
            last = ruins.iloc[-1]
            yield warning(
                "ruin_likely",
                "{entity} loses all its own funds with a chance of {first:.1%} in the first year, "
                "and of {chance:.1%} up to {year}.",
                entity=row.entity,
                first=ruins["so_far"].iloc[0],
                chance=last.so_far,
                year=last.year,
            )
            return


def unseen_chance(draws: int) -> str:
    """What no path shows is bounded at 95% confidence, by the rule of three."""
    bound = Context(prec=1, rounding=ROUND_CEILING).divide(300, draws)
    return say("under {chance}", chance=local_number(f"{bound:f}%"))


def board_paper(results: StudyResults, settings: DfaReportSettings) -> Paper:
    capital, projection, breaches = (
        rows_where(results.tables[name], scenario="base")
        for name in ("capital", "projection", "breaches")
    )
    is_partial = has_partial_scr(results.notices)
    position = _position(capital, projection, is_partial)
    ratios = rows_where(projection, item="solvency_ratio")
    first, last = ratios.iloc[0], ratios.iloc[-1]
    chance = _rough_chance(rows_where(breaches, threshold="target")["so_far"].iloc[-1], settings)
    ranking, strategy = ranking_return(results.tables["strategies"]), results.tables["strategies"]
    facts = {
        "entity": position.name,
        "ratio": shown_cover(first.p50),
        "fall": position.rounding(settings.unit).amount(abs(position.capital)),
    }
    if is_partial:
        opening = say("{entity} starts with own funds of {ratio:.0%} of a partial SCR.", **facts)
        caption = say("Where the partial SCR comes from, at the start.")
    else:
        opening = say("{entity} starts with own funds of {ratio:.0%} of its SCR.", **facts)
        caption = say("Where the SCR comes from, at the start.")
    if position.capital < 0:
        worst = say("Even in the worst year in 200, its own funds grow by {fall}.", **facts)
    else:
        worst = say("It needs {fall} to bear the worst year in 200.", **facts)
    outlook = say(
        "At the end of {year}, the median solvency ratio is {median:.0%}, and nine paths in ten "
        "lie between {low:.0%} and {high:.0%}.",
        year=last.year,
        median=shown_cover(last.p50),
        low=last.p05,
        high=last.p95,
    )
    rate = strategy[ranking.column].iloc[0]
    returns = say("The owners can expect a return of {rate:.1%} a year.", rate=rate)
    # Paths go on after ruin without new capital, so their return would flatter a weak company.
    is_weak = any(ruin_notices(results.tables["breaches"]))
    years = str(last.year)
    if last.year > first.year + 1:
        years = span(str(first.year + 1), years)
    return Paper(
        positions=[position],
        unit=settings.unit,
        method="dfa",
        subtitle=say("Dynamic financial analysis, {years}", years=years),
        answer=f"{opening} {worst}",
        scope=say(
            "The capital is the first year's fall in own funds, before dividends, that is exceeded "
            "once in 200 years. It covers claims, reserves, the catastrophes that the study names, "
            "interest rates, equities and property. It leaves out credit spreads, defaults and "
            "operational losses, and it counts on the expected result."
        ),
        certainty=say(
            "The projection takes its assumptions as certain. It serves to compare strategies; its "
            "chances have not been tested against real outcomes."
        ),
        capital_name=say("Capital for one year"),
        ratio_name=say("Capital over premium"),
        sources_caption=caption,
        formula_name=say("partial SCR at the start") if is_partial else say("SCR at the start"),
        expected_detail=say("net income of {year}", year=first.year + 1),
        findings=[outlook] if is_weak else [outlook, returns],
        further_figures=[
            KeyFigure(
                say("Chance of a solvency ratio below {target}", target=level(settings.target)),
                chance,
                say("at some year's end up to {year}", year=last.year),
            )
        ],
    )


def _position(capital: pd.DataFrame, projection: pd.DataFrame, is_partial: bool) -> Position:
    fall = rows_where(capital, basis="own_funds", measure="var").iloc[0]
    start = projection["year"].min()
    opening = rows_where(projection, year=start).set_index("item")["mean"]
    income = rows_where(projection, item="net_income", year=start + 1).iloc[0]
    scr, names = rows_where(capital, measure="scr")["value"].item(), STATEMENTS["capital"]
    sources = {names[f"scr_{name}"]: opening[name] for name in MODULES if opening.get(name)}
    sources[say("Diversification")] = scr - sum(sources.values())
    return Position(
        entity=fall["entity"],
        capital=fall["value"],
        volume=fall["volume"],
        sources=sources,
        mc_error=fall["mc_error"],
        formula=scr,
        expected_result=income["mean"],
        expected_result_error=income["mc_error"],
        own_funds=opening["own_funds"],
        solvency_ratio=opening["solvency_ratio"],
        is_partial=is_partial,
    )


def _rough_chance(probability: float, settings: DfaReportSettings) -> str:
    """Never rounded to certainty."""
    if not probability:
        return unseen_chance(settings.draws)
    if probability > 0.99:
        return say("over {chance}", chance=percent(0)(0.99))
    if probability < 0.001:
        return say("under {chance}", chance=percent(1)(0.001))
    return share(probability)
