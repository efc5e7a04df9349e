"""The report of a dfa study (Dahamani's Tables 3-10)."""

from functools import partial

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, Pictures, Section, Text
from scrflow.report.formats import (
    Column,
    Format,
    chance,
    cover,
    estimate,
    fixed,
    percent,
    rows_where,
    table,
    with_estimates,
)
from scrflow.report.language import Labels, say
from scrflow.report.money import Money
from scrflow.studies.common.reporting import Evidence, report_document
from scrflow.studies.common.results import StudyResults
from scrflow.studies.dfa.caveats import has_partial_scr
from scrflow.studies.dfa.paper import board_paper, ruin_notices, unseen_chance
from scrflow.studies.dfa.scaled_tables import ranking_return, scaled
from scrflow.studies.dfa.settings import DfaReportSettings
from scrflow.studies.dfa.statements import STATEMENTS, THRESHOLDS, item_name

ECONOMY_NAMES = Labels(
    {
        "interest": phrase("Short-term interest rate"),
        "inflation": phrase("Inflation"),
        "equities": phrase("Equities"),
        "property": phrase("Property"),
    }
)
BASE_NAME = Labels({"base": phrase("Base case")})
SOURCE_NAMES = Labels(
    {
        "assumed": phrase("the study"),
        "given": phrase("the study"),
        "default": phrase("the default"),
        "calibrated": phrase("fitted to data"),
        "triangle": phrase("its triangle"),
    }
)


def compose(results: StudyResults, settings: DfaReportSettings) -> Document:
    tables, money = scaled(results.tables, settings.unit)
    projection = rows_where(tables["projection"], scenario="base")
    breaches = rows_where(tables["breaches"], scenario="base")
    entity, strategies, draws = projection["entity"].iloc[0], tables["strategies"], settings.draws
    solvency = _solvency(entity, breaches, projection, money, draws)
    if has_partial_scr(results.notices):
        caveat = say(
            "The SCR lacks some of its charges. Wherever it stands below, it is a partial SCR, and "
            "the solvency ratios are too high."
        )
        solvency.insert(0, Text(caveat))
    sections = [
        Section(say("Solvency"), solvency),
        Section(say("Capital and scenarios"), _scenarios(entity, tables, money, draws)),
    ]
    if len(strategies) > 1:
        sections.append(Section(say("Strategies"), _strategies(entity, strategies, money, draws)))
    evidence = Evidence(
        sections,
        [
            Section(say("Accounts"), _accounts(projection, money)),
            Section(say("Assumptions"), _assumptions(tables, money)),
        ],
    )
    results += StudyResults({}, list(ruin_notices(tables["breaches"])))
    return report_document(board_paper(results, settings), evidence, results)


def _chance(draws: int, probability: float, mc_error: float) -> str:
    return chance(probability, mc_error) if probability else unseen_chance(draws)


def _chances(probabilities: pd.Series, mc_errors: pd.Series, draws: int) -> list[str]:
    return list(map(partial(_chance, draws), probabilities, mc_errors))


def _rates(strategies: pd.DataFrame, column: str, error_column: str) -> list[str]:
    rates = zip(strategies[column], strategies[error_column], strict=True)
    return [estimate(100 * rate, 100 * error, "%") for rate, error in rates]


def _statement(
    caption: str, projection: pd.DataFrame, statement: str, shown: Format, column: str = "mean"
) -> Block:
    """A statement's items by year."""
    rows = rows_where(projection, statement=statement)
    names = {item_name(item): name for item, name in STATEMENTS[statement].items()}
    wide = rows.pivot(index="item", columns="year", values=column).loc[rows["item"].unique()]
    wide = wide.rename(index=names, columns=str)
    years: list[Column] = [(year, year, shown) for year in wide.columns]
    return table(caption, wide.reset_index(), [("", "item"), *years])


def _solvency(
    entity: str, breaches: pd.DataFrame, projection: pd.DataFrame, money: Money, draws: int
) -> list[Block]:
    breaches = breaches.assign(
        shown=_chances(breaches["so_far"], breaches["so_far_mc_error"], draws),
        name=breaches["threshold"].map(THRESHOLDS),
        year=breaches["year"].astype(str),
    )
    wide = breaches.pivot_table("shown", "name", "year", aggfunc="first", sort=False)
    years: list[Column] = [(year, year, str) for year in wide.columns]
    charges = say(
        "The standard formula at each year's end: means over the paths, {unit}.", unit=money.in_unit
    )
    return [
        Pictures(entity, "fans"),
        table(
            say(
                "The chance that own funds have been below each threshold at some year's end, up "
                "to that year. A path goes on after a breach, without new capital."
            ),
            wide.reset_index(),
            [(say("Threshold"), "name"), *years],
        ),
        _statement(charges, projection, "capital", money.amount),
    ]


def _strategies(entity: str, strategies: pd.DataFrame, money: Money, draws: int) -> list[Block]:
    strategies, ranking = strategies.sort_values("rank"), ranking_return(strategies)
    irr: list[Column] = (
        [(say("Internal rate of return"), "earned", str)] if ranking.column == "irr" else []
    )
    return [
        Pictures(entity, "trilemma"),
        table(
            say(
                "All strategies on the same random numbers, with the highest return first. In the "
                "plain return, dividends earn nothing once paid. A breach is a fall below this "
                "threshold in any year: {threshold}. The SCR is that at the start, {unit}, and the "
                "solvency ratio is the last year's median.",
                threshold=THRESHOLDS[strategies["threshold"].iloc[0]],
                unit=money.in_unit,
            ),
            strategies.assign(
                earned=_rates(strategies, ranking.column, ranking.error_column),
                plain=_rates(strategies, "mean_return", "return_mc_error"),
                breach=_chances(strategies["probability"], strategies["mc_error"], draws),
                best=strategies["frontier"].map({True: say("yes"), False: ""}),
            ),
            [
                ("", "rank"),
                (say("Strategy"), "strategy", BASE_NAME),
                *irr,
                (say("Plain return"), "plain", str),
                (say("Chance of a breach"), "breach", str),
                (say("SCR"), "opening_scr", money.amount),
                (say("Solvency ratio"), "solvency_ratio", cover),
                (say("Duration gap"), "duration_gap", fixed(1)),
                (say("On the efficient frontier"), "best"),
            ],
        ),
    ]


def _scenarios(entity: str, tables: Tables, money: Money, draws: int) -> list[Block]:
    year = tables["breaches"]["year"].max()
    capital = with_estimates(rows_where(tables["capital"], measure="var"))
    columns = {basis: rows["shown"].to_numpy() for basis, rows in capital.groupby("basis")}
    for threshold in ("target", "scr"):
        rows = rows_where(tables["breaches"], threshold=threshold, year=year)
        columns[threshold] = _chances(rows["so_far"], rows["so_far_mc_error"], draws)
    return [
        Pictures(entity, "scenarios"),
        table(
            say(
                "The first year's 99.5% fall in own funds before dividends, {unit}: from their "
                "value at the start, and from their expected value. Then the median solvency ratio "
                "in {year}, and the chance of a breach up to that year.",
                unit=money.in_unit,
                year=year,
            ),
            rows_where(tables["projection"], item="solvency_ratio", year=year).assign(**columns),
            [
                (say("Scenario"), "scenario", BASE_NAME),
                (say("Fall from the start"), "own_funds", str),
                (say("Unexpected fall"), "unexpected", str),
                (say("Solvency ratio"), "p50", cover),
                (say("Below the target"), "target", str),
                (say("Below the SCR"), "scr", str),
            ],
        ),
    ]


def _accounts(projection: pd.DataFrame, money: Money) -> list[Block]:
    captions = {
        "balance_sheet": say("The balance sheet at market values. The first is after rebalancing."),
        "totals": say("The totals of the balance sheet."),
        "income": say("The income statement."),
        "statutory": say("What differs in the statutory accounts, with bonds at amortised cost."),
        "cash_flow": say("Further cash flows."),
    }
    means = say("Means over the paths, {unit}.", unit=money.in_unit)
    blocks = [
        _statement(f"{caption} {means}", projection, statement, money.amount)
        for statement, caption in captions.items()
        if (projection["statement"] == statement).any()  # results of format version 1 lack one
    ]
    blocks.append(_statement(say("Key figures: medians."), projection, "ratios", percent(), "p50"))
    durations = say("Durations in years: medians. Of the investments, only bonds have one.")
    return [*blocks, _statement(durations, projection, "durations", fixed(2), "p50")]


def _assumptions(tables: Tables, money: Money) -> list[Block]:
    sources = tables["patterns"].groupby("line")["source"].first()
    return [
        table(
            say(
                "The gross reserves at the start, {unit}. A payment pattern that is not the line's "
                "own is scaled to the booked reserve. The uncertainty is the standard deviation "
                "until all is paid. That of one year needs a triangle (Merz and Wüthrich).",
                unit=money.in_unit,
            ),
            tables["reserves"].join(sources, on="line"),
            [
                (say("Line"), "line"),
                (say("Pattern from"), "source", SOURCE_NAMES),
                (say("Booked"), "booked", money.amount),
                (say("Chain ladder"), "chain_ladder", money.amount),
                (say("Undiscounted"), "undiscounted", money.amount),
                (say("Uncertainty"), "reserve_cv", percent()),
                (say("In one year"), "one_year_cv", percent()),
            ],
        ),
        table(
            say(
                "The economy, under the study's keys. The default interest rates are Portugal's of "
                "2015."
            ),
            tables["parameters"],
            [
                (say("Model"), "model", ECONOMY_NAMES),
                (say("Parameter"), "parameter"),
                (say("Value"), "value", fixed(4)),
                (say("Source"), "source", SOURCE_NAMES),
            ],
            folded=True,
        ),
    ]
