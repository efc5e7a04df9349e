"""The report of a dfa study (Dahamani's Tables 3-10)."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Pictures, Section, Text
from scrflow.report.formats import (
    Column,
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

TRUST = (
    "The projection takes its assumptions as known, and simulates neither credit spreads nor "
    "defaults. It serves to compare strategies; its probabilities have not been tested against "
    "outcomes. The ± is the Monte Carlo standard error alone."
)


def compose(results: StudyResults, settings: DfaReportSettings) -> Document:
    tables, notices = results.tables, results.notices
    own, money = scaled(tables, settings.unit)
    base = {
        name: rows_where(t, scenario="base") if "scenario" in t else t for name, t in own.items()
    }
    entity = base["capital"]["entity"].iloc[0]
    ratios = rows_where(base["projection"], item="solvency_ratio")
    first, last, plan = ratios.iloc[0], ratios.iloc[-1], own["strategies"].iloc[0]
    breach = rows_where(base["breaches"], threshold="target").iloc[-1]
    below, earned = chance(breach.so_far, breach.so_far_mc_error), _return(plan)
    fall = with_estimates(rows_where(base["capital"], basis="own_funds", measure="var"))[
        "shown"
    ].item()
    scr, target = money.amount(base["capital"]["value"].iloc[0]), percent(0)(settings.target)
    headline = (
        f"{entity}: return {earned} a year, chance of falling below the target of {target} by "
        f"{last.year}: {below}; one-year 99.5% fall in own funds {money.after(fall)}, standard "
        f"formula {scr}"
    )
    return Document(
        subtitle=f"Dynamic financial analysis, {first.year + 1} to {last.year}, {money.in_unit}",
        headline=[headline],
        key_figures=[
            KeyFigure("Mean return on own funds", earned, "a year, with dividends"),
            KeyFigure(
                f"Below the target of {target}", below, f"at some year's end up to {last.year}"
            ),
            KeyFigure(
                "One-year 99.5% fall in own funds", money.after(fall), f"standard formula {scr}"
            ),
        ],
        opening=[
            Text(
                f"{entity} opens at a solvency ratio of {first.p50:.0%}. At the end of {last.year} "
                f"the median is {last.p50:.0%}, and nine paths in ten lie between {last.p05:.0%} "
                f"and {last.p95:.0%}."
            ),
            Text(
                f"In that year {breach.probability:.0%} of the paths are below the target. {TRUST}"
            ),
        ],
        sections=[
            Section("Solvency", [Pictures(entity, "fans"), *_solvency(base, money)]),
            *(
                [Section("Strategies", _strategies(entity, own["strategies"]))]
                if len(own["strategies"]) > 1
                else []
            ),
            Section("Scenarios", _scenarios(entity, own, money)),
            Section("Accounts", _accounts(base["projection"], money)),
            Section("Assumptions", _assumptions(own, money)),
        ],
        notices=list(notices),
    )


def _return(row: Any) -> str:
    return estimate(100 * row.mean_return, 100 * row.return_mc_error, "%")


def _statement(
    caption: str,
    projection: pd.DataFrame,
    statement: str,
    shown: Callable[[float], str],
    column: str = "mean",
) -> Block:
    rows = rows_where(projection, statement=statement)
    names = {item_name(item): name for item, name in STATEMENTS[statement].items()}
    wide = rows.pivot(index="item", columns="year", values=column).loc[rows["item"].unique()]
    wide = wide.rename(index=names, columns=str)
    years: list[Column] = [(year, year, shown) for year in wide.columns]
    return table(caption, wide.reset_index(), [("", "item"), *years])


def _solvency(base: Tables, money: Money) -> list[Block]:
    breaches = base["breaches"]
    breaches = breaches.assign(
        shown=list(map(chance, breaches["so_far"], breaches["so_far_mc_error"])),
        name=breaches["threshold"].map(THRESHOLDS),
        year=breaches["year"].astype(str),
    )
    wide = breaches.pivot_table("shown", "name", "year", aggfunc="first", sort=False)
    years: list[Column] = [(year, year, str) for year in wide.columns]
    return [
        table(
            "The chance that own funds have been below each threshold at a year's end, by that "
            "year. A path goes on after a breach, without new capital.",
            wide.reset_index(),
            [("Below", "name"), *years],
        ),
        _statement(
            f"The standard formula at each year's end: means over the paths, {money.in_unit}.",
            base["projection"],
            "capital",
            money.amount,
        ),
    ]


def _strategies(entity: str, strategies: pd.DataFrame) -> list[Block]:
    return [
        Pictures(entity, "trilemma"),
        table(
            f"All strategies, on the same random numbers; a breach is a fall below "
            f"{THRESHOLDS[strategies['threshold'].iloc[0]]} in any year. The ratio is the "
            "last year's median.",
            strategies.assign(
                earned=list(map(_return, strategies.itertuples())),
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


def _scenarios(entity: str, own: Tables, money: Money) -> list[Block]:
    year = own["breaches"]["year"].max()
    capital = with_estimates(rows_where(own["capital"], measure="var"))
    columns = {basis: rows["shown"].to_numpy() for basis, rows in capital.groupby("basis")}
    for threshold in ("target", "scr"):
        rows = rows_where(own["breaches"], threshold=threshold, year=year)
        columns[threshold] = list(map(chance, rows["so_far"], rows["so_far_mc_error"]))
    return [
        Pictures(entity, "scenarios"),
        table(
            f"The first year's 99.5% fall in own funds before dividends, {money.in_unit}, from the "
            f"opening and from their mean; the median solvency ratio in {year}, and the chance of "
            "a breach by then.",
            rows_where(own["projection"], item="solvency_ratio", year=year).assign(**columns),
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
    return [
        *(
            _statement(f"{caption}: means, {money.in_unit}.", projection, statement, money.amount)
            for statement, caption in captions.items()
        ),
        _statement("Key figures: medians.", projection, "ratios", percent(), "p50"),
        _statement(
            "Durations in years: medians. Only bonds count as having one.",
            projection,
            "durations",
            fixed(2),
            "p50",
        ),
    ]


def _assumptions(own: Tables, money: Money) -> list[Block]:
    sources = own["patterns"].groupby("line")["source"].first()
    return [
        table(
            f"The opening gross reserves, {money.in_unit}. A pattern that is not the line's "
            "own is scaled to the booked reserve.",
            own["reserves"].join(sources, on="line"),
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
            own["parameters"],
            [
                ("Model", "model"),
                ("Parameter", "parameter"),
                ("Value", "value", fixed(4)),
                ("Source", "source"),
            ],
            folded=True,
        ),
    ]
