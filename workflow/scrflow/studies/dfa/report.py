"""The report of a dfa study (Dahamani's Tables 3-10)."""

from decimal import ROUND_CEILING, Context
from functools import partial

import pandas as pd

from scrflow.core.notices import Notice
from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Pictures, Section, Text
from scrflow.report.formats import (
    Column,
    Format,
    chance,
    estimate,
    fixed,
    percent,
    rows_where,
    table,
    with_estimates,
)
from scrflow.report.money import Money
from scrflow.studies.common.results import StudyResults
from scrflow.studies.dfa.caveats import GRAVE, PARTIAL_SCR
from scrflow.studies.dfa.scaled_tables import ranking_return, scaled
from scrflow.studies.dfa.settings import DfaReportSettings
from scrflow.studies.dfa.statements import STATEMENTS, THRESHOLDS, item_name

CAVEAT = (
    "The projection takes its assumptions as known, and simulates neither credit spreads nor "
    "defaults. It serves to compare strategies; its probabilities have not been tested against "
    "outcomes. The ± is the Monte Carlo standard error alone."
)


def compose(results: StudyResults, settings: DfaReportSettings) -> Document:
    tables, money = scaled(results.tables, settings.unit)
    capital = with_estimates(rows_where(tables["capital"], scenario="base"))
    projection = rows_where(tables["projection"], scenario="base")
    breaches = rows_where(tables["breaches"], scenario="base")
    entity, strategies = capital["entity"].iloc[0], tables["strategies"]
    ratios = rows_where(projection, item="solvency_ratio")
    first, last = ratios.iloc[0], ratios.iloc[-1]
    breach = rows_where(breaches, threshold="target").iloc[-1]
    draws = settings.draws
    below = _chance(draws, breach.so_far, breach.so_far_mc_error)
    ranking = ranking_return(strategies)
    earned = _rates(strategies, ranking.column, ranking.error_column)[0]
    is_partial = any(notice.kind in PARTIAL_SCR for notice in results.notices)
    scr_name = "partial SCR" if is_partial else "SCR"
    fall = money.after(rows_where(capital, basis="own_funds", measure="var")["shown"].item())
    scr = money.after(money.amount(rows_where(capital, measure="scr")["value"].item()))
    target = percent(0)(settings.target)
    headline = (
        f"{entity}: return {earned} a year, chance of falling below the target of {target} by "
        f"{last.year}: {below}; one-year 99.5% fall in own funds {fall}, "
        f"standard formula's {scr_name} {scr}"
    )
    key_figures = [
        KeyFigure("Opening solvency ratio", f"{first.p50:.0%}", f"on the {scr_name} of {scr}"),
        KeyFigure(ranking.name, earned, "a year, on own funds"),
        KeyFigure(f"Below the target of {target}", below, f"at some year's end up to {last.year}"),
        KeyFigure("One-year 99.5% fall in own funds", fall, "before dividends"),
    ]
    opening: list[Block] = [
        Text(
            f"{entity} opens at a solvency ratio of {first.p50:.0%} on its {scr_name}. At the end "
            f"of {last.year} the median is {last.p50:.0%}, nine paths in ten lie between "
            f"{last.p05:.0%} and {last.p95:.0%}, and {breach.probability:.0%} are below the target."
        ),
        Text(CAVEAT),
    ]
    sections = [Section("Solvency", _solvency(entity, breaches, projection, money, draws))]
    if len(strategies) > 1:
        sections.append(Section("Strategies", _strategies(entity, strategies, money, draws)))
    sections.append(Section("Scenarios", _scenarios(entity, tables, money, draws)))
    sections.append(Section("Accounts", _accounts(projection, money)))
    sections.append(Section("Assumptions", _assumptions(tables, money)))
    return Document(
        subtitle=f"Dynamic financial analysis, {first.year + 1} to {last.year}, {money.in_unit}",
        headline=[headline],
        key_figures=key_figures,
        opening=opening,
        sections=sections,
        notices=sorted(results.notices, key=_gravity),
    )


def _gravity(notice: Notice) -> int:
    return GRAVE.index(notice.kind) if notice.kind in GRAVE else len(GRAVE)


def _chance(draws: int, probability: float, mc_error: float) -> str:
    """What no path shows is bounded at 95% confidence, by the rule of three."""
    if probability:
        return chance(probability, mc_error)
    bound = Context(prec=1, rounding=ROUND_CEILING).divide(300, draws)
    return f"under {bound:f}%"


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
    charges = f"The standard formula at each year's end: means over the paths, {money.in_unit}."
    return [
        Pictures(entity, "fans"),
        table(
            "The chance that own funds have been below each threshold at a year's end, by that "
            "year. A path goes on after a breach, without new capital.",
            wide.reset_index(),
            [("Below", "name"), *years],
        ),
        _statement(charges, projection, "capital", money.amount),
    ]


def _strategies(entity: str, strategies: pd.DataFrame, money: Money, draws: int) -> list[Block]:
    strategies, ranking = strategies.sort_values("rank"), ranking_return(strategies)
    irr: list[Column] = [("IRR", "earned", str)] if ranking.column == "irr" else []
    return [
        Pictures(entity, "trilemma"),
        table(
            f"All strategies on the same random numbers, ranked by their {ranking.name.lower()}. "
            "The plain return lets dividends earn nothing. A breach is a fall below "
            f"{THRESHOLDS[strategies['threshold'].iloc[0]]} in any year. The SCR is the opening "
            f"one, {money.in_unit}, and the ratio the last year's median.",
            strategies.assign(
                earned=_rates(strategies, ranking.column, ranking.error_column),
                plain=_rates(strategies, "mean_return", "return_mc_error"),
                breach=_chances(strategies["probability"], strategies["mc_error"], draws),
                best=strategies["frontier"].map({True: "yes", False: ""}),
            ),
            [
                ("", "rank"),
                ("Strategy", "strategy"),
                *irr,
                ("Plain return", "plain", str),
                ("Breach", "breach", str),
                ("SCR", "opening_scr", money.amount),
                ("Solvency ratio", "solvency_ratio", percent(0)),
                ("Duration gap", "duration_gap", fixed(1)),
                ("Frontier", "best"),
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
            f"The first year's 99.5% fall in own funds before dividends, {money.in_unit}, from the "
            f"opening and from their mean; the median solvency ratio in {year}, and the chance of "
            "a breach by then.",
            rows_where(tables["projection"], item="solvency_ratio", year=year).assign(**columns),
            [
                ("Scenario", "scenario"),
                ("Fall", "own_funds", str),
                ("Unexpected fall", "unexpected", str),
                ("Solvency ratio", "p50", percent(0)),
                ("Below target", "target", str),
                ("Below SCR", "scr", str),
            ],
        ),
    ]


def _accounts(projection: pd.DataFrame, money: Money) -> list[Block]:
    captions = {
        "balance_sheet": "The balance sheet at market values, the first after rebalancing",
        "totals": "Its totals",
        "income": "The income statement",
        "statutory": "The statutory accounts, where bonds at amortised cost change them",
        "cash_flow": "Further cash flows",
    }
    blocks = [
        _statement(f"{caption}: means, {money.in_unit}.", projection, statement, money.amount)
        for statement, caption in captions.items()
        if (projection["statement"] == statement).any()  # results of format version 1 lack one
    ]
    blocks.append(_statement("Key figures: medians.", projection, "ratios", percent(), "p50"))
    durations = "Durations in years: medians. Only bonds count as having one."
    return [*blocks, _statement(durations, projection, "durations", fixed(2), "p50")]


def _assumptions(tables: Tables, money: Money) -> list[Block]:
    sources = tables["patterns"].groupby("line")["source"].first()
    return [
        table(
            f"The opening gross reserves, {money.in_unit}. A pattern that is not the line's "
            "own is scaled to the booked reserve. The uncertainty is the standard deviation until "
            "all is paid, and that of a triangle's first year (Merz and Wüthrich).",
            tables["reserves"].join(sources, on="line"),
            [
                ("Line", "line"),
                ("Pattern", "source"),
                ("Booked", "booked", money.amount),
                ("Chain ladder", "chain_ladder", money.amount),
                ("Undiscounted", "undiscounted", money.amount),
                ("Uncertainty", "reserve_cv", percent()),
                ("In one year", "one_year_cv", percent()),
            ],
        ),
        table(
            "The economy. The default interest rates are Portugal's of 2015.",
            tables["parameters"],
            [
                ("Model", "model"),
                ("Parameter", "parameter"),
                ("Value", "value", fixed(4)),
                ("Source", "source"),
            ],
            folded=True,
        ),
    ]
