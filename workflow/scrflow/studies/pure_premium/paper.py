"""The board paper of a pure_premium study: the premium of a policy, and the book's capital."""

import pandas as pd

from scrflow.report.document import KeyFigure
from scrflow.report.formats import amount, level, rows_where
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.studies.common.paper import Paper, Position
from scrflow.studies.common.results import StudyResults
from scrflow.studies.pure_premium.model import PORTFOLIO
from scrflow.studies.pure_premium.settings import PurePremiumReportSettings


def board_paper(results: StudyResults, settings: PurePremiumReportSettings) -> Paper:
    capital = results.tables["capital"]
    portfolio = results.tables["premium"].set_index("class").loc[PORTFOLIO]
    usta = rows_where(capital, basis="unexpected", measure="tvar").iloc[0]
    book = rows_where(capital, basis="book", measure="tvar")
    policies = usta["volume"] / portfolio.pure_premium
    worst = level(round(1 - settings.level, 10))
    if len(book):
        row, name = book.iloc[0], say("Risk capital")
        sources = _sources(capital, row["value"], settings.sample_size)
        scope = say(
            "The risk capital is the average loss in the worst {worst} of years, above the "
            "expected claims. It covers chance in the number and size of claims. It is not an SCR, "
            "and the standard formula has no figure like it.",
            worst=worst,
        )
    else:  # results of format version 1 have only Usta's figure
        row, name, sources = usta, say("Usta's risk capital"), {}
        scope = usta_scope(settings.sample_size)
    # The book's own mix of classes sets its premium, as it does its claims.
    gross_premium = settings.loading * row["volume"]
    position = Position(
        entity=say("The portfolio"),
        capital=row["value"],
        volume=gross_premium,
        sources=sources,
        mc_error=row["mc_error"],
        expected_result=gross_premium - row["volume"],
    )
    # Premiums are for one policy, so they stay in the data's unit.
    money = Money.fitting(1.0, settings.unit)
    pure, gross = (money.after(amount(portfolio[n], 3)) for n in ("pure_premium", "gross_premium"))
    subtitle = say("Pure premium after Usta (2016), from given parameters")
    if len(results.tables["descriptives"]):
        subtitle = say("Pure premium after Usta (2016), fitted to claims")
    return Paper(
        positions=[position],
        unit=settings.unit,
        method=row["method"],
        subtitle=subtitle,
        answer=say(
            "A policy's pure premium is {premium}. A book of {policies:,.0f} policies needs "
            "{capital} of risk capital.",
            premium=pure,
            policies=policies,
            capital=position.rounding(settings.unit).amount(position.capital),
        ),
        scope=scope,
        certainty=say(
            "The frequency and the distribution of claims are taken as certain. In a large book, "
            "an error in either can cost far more than this capital."
        ),
        capital_name=name,
        ratio_name=say("Capital over premium"),
        sources_caption=say("Where the capital comes from, by shares of the variance."),
        moved_name=say("Pure premium"),
        is_before_expenses=True,
        expected_detail=say("gross premium less claims"),
        further_figures=[
            KeyFigure(
                say("Pure premium"),
                pure,
                say("for a policy, at a frequency of {rate:.3g}", rate=portfolio.frequency),
            ),
            KeyFigure(
                say("Gross premium"),
                gross,
                say("for a policy, with a loading factor of {factor:g}", factor=settings.loading),
            ),
        ],
    )


def usta_scope(sample_size: int) -> str:
    return say(
        "Usta's risk capital covers only chance in the mean of {count:,} claims, whatever the size "
        "of the book.",
        count=sample_size,
    )


def _sources(capital: pd.DataFrame, total: float, sample_size: int) -> dict[str, float]:
    """A compound Poisson sum's variance is in proportion to a claim's mean² plus its variance."""
    of_means = rows_where(capital, basis="mean_present_value").set_index("measure")["value"]
    number, size = of_means["mean"] ** 2, sample_size * of_means["sd"] ** 2
    return {
        say("The number of claims"): total * number / (number + size),
        say("The size of claims"): total * size / (number + size),
    }
