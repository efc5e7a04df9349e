"""The report of a dfa study (Dahamani's Tables 3-10)."""

import pandas as pd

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
from scrflow.studies.dfa.scaled_tables import scaled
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
    below, earned = chance(breach.so_far, breach.so_far_mc_error), _returns(strategies)[0]
    fall = money.after(rows_where(capital, basis="own_funds", measure="var")["shown"].item())
    scr = money.amount(rows_where(capital, measure="scr")["value"].item())
    target = percent(0)(settings.target)
    headline = (
        f"{entity}: return {earned} a year, chance of falling below the target of {target} by "
        f"{last.year}: {below}; one-year 99.5% fall in own funds {fall}, standard formula {scr}"
    )
    key_figures = [
        KeyFigure("Mean return on own funds", earned, "a year, with dividends"),
        KeyFigure(f"Below the target of {target}", below, f"at some year's end up to {last.year}"),
        KeyFigure("One-year 99.5% fall in own funds", fall, f"standard formula {scr}"),
    ]
    opening: list[Block] = [
        Text(
            f"{entity} opens at a solvency ratio of {first.p50:.0%}. At the end of {last.year} the "
            f"median is {last.p50:.0%}, and nine paths in ten lie between {last.p05:.0%} and "
            f"{last.p95:.0%}."
        ),
        Text(f"In that year {breach.probability:.0%} of the paths are below the target. {CAVEAT}"),
    ]
    sections = [Section("Solvency", _solvency(entity, breaches, projection, money))]
    if len(strategies) > 1:
        sections.append(Section("Strategies", _strategies(entity, strategies)))
    sections.append(Section("Scenarios", _scenarios(entity, tables, money)))
    sections.append(Section("Accounts", _accounts(projection, money)))
    sections.append(Section("Assumptions", _assumptions(tables, money)))
    return Document(
        subtitle=f"Dynamic financial analysis, {first.year + 1} to {last.year}, {money.in_unit}",
        headline=[headline],
        key_figures=key_figures,
        opening=opening,
        sections=sections,
        notices=list(results.notices),
    )


def _returns(strategies: pd.DataFrame) -> list[str]:
    rows = strategies.itertuples()
    return [estimate(100 * row.mean_return, 100 * row.return_mc_error, "%") for row in rows]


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
    entity: str, breaches: pd.DataFrame, projection: pd.DataFrame, money: Money
) -> list[Block]:
    breaches = breaches.assign(
        shown=list(map(chance, breaches["so_far"], breaches["so_far_mc_error"])),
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


def _strategies(entity: str, strategies: pd.DataFrame) -> list[Block]:
    return [
        Pictures(entity, "trilemma"),
        table(
            f"All strategies, on the same random numbers; a breach is a fall below "
            f"{THRESHOLDS[strategies['threshold'].iloc[0]]} in any year. The ratio is the "
            "last year's median.",
            strategies.assign(
                earned=_returns(strategies),
                breach=list(map(chance, strategies["probability"], strategies["mc_error"])),
                best=strategies["frontier"].map({True: "yes", False: ""}),
            ),
            [
                ("", "number"),
                ("Strategy", "strategy"),
                ("Return", "earned", str),
                ("Breach", "breach", str),
                ("Solvency ratio", "solvency_ratio", percent(0)),
                ("Duration gap", "duration_gap", fixed(1)),
                ("Frontier", "best"),
            ],
        ),
    ]


def _scenarios(entity: str, tables: Tables, money: Money) -> list[Block]:
    year = tables["breaches"]["year"].max()
    capital = with_estimates(rows_where(tables["capital"], measure="var"))
    columns = {basis: rows["shown"].to_numpy() for basis, rows in capital.groupby("basis")}
    for threshold in ("target", "scr"):
        rows = rows_where(tables["breaches"], threshold=threshold, year=year)
        columns[threshold] = list(map(chance, rows["so_far"], rows["so_far_mc_error"]))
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
        "cash_flow": "Further cash flows",
    }
    blocks = [
        _statement(f"{caption}: means, {money.in_unit}.", projection, statement, money.amount)
        for statement, caption in captions.items()
    ]
    blocks.append(_statement("Key figures: medians.", projection, "ratios", percent(), "p50"))
    durations = "Durations in years: medians. Only bonds count as having one."
    return [*blocks, _statement(durations, projection, "durations", fixed(2), "p50")]


def _assumptions(tables: Tables, money: Money) -> list[Block]:
    sources = tables["patterns"].groupby("line")["source"].first()
    return [
        table(
            f"The opening gross reserves, {money.in_unit}. A pattern that is not the line's "
            "own is scaled to the booked reserve.",
            tables["reserves"].join(sources, on="line"),
            [
                ("Line", "line"),
                ("Pattern", "source"),
                ("Booked", "booked", money.amount),
                ("Chain ladder", "chain_ladder", money.amount),
                ("Undiscounted", "undiscounted", money.amount),
                ("Uncertainty", "reserve_cv", percent()),
            ],
        ),
        table(
            "The economy.",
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
