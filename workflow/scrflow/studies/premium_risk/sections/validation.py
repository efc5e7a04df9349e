"""The section on back-tests."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, fixed, level, percent, rows_where, span, table
from scrflow.report.language import say
from scrflow.studies.common.labels import is_external, method_name
from scrflow.studies.premium_risk.backtest import latest_forecasts

SHOWN_LEVELS = [0.75, 0.9, 0.95, 0.995]


def validation_blocks(entity: str, tables: Tables, _: None) -> list[Block]:
    rows = rows_where(tables["backtest"], level=SHOWN_LEVELS)
    if rows.empty:
        return [Text(say("The history is too short for a back-test."))]
    count = rows["observations"].max()
    low, high = (rows[f"observed_rate_{end}"].map(percent()) for end in ("low", "high"))
    methods, tested = tables["forecasts"]["method"].unique(), set(rows["method"])
    origins = " ".join(dict.fromkeys(_origins(method, tested) for method in methods))
    return [
        Text(
            say(
                "In this back-test, each line was forecast from past dates with only the data "
                "known then. {origins} In {count:,} observations, a true 99.5% bound would be "
                "exceeded {expected:.1f} times. So the test can expose a bound that is far too "
                "low, but cannot confirm one. Lines move together, so the intervals below are too "
                "narrow.",
                origins=origins,
                count=count,
                expected=0.005 * count,
            )
        ),
        table(
            say(
                "Breaches of each bound one period ahead, with the exact 95% interval of their "
                "rate. The pinball loss, in points of loss ratio, scores the forecasts up to a "
                "year ahead that all methods made; lower is better."
            ),
            rows.assign(
                name=rows["method"].map(method_name),
                expected=rows["observations"] * (1 - rows["level"]),
                interval=list(map(span, low, high)),
                points=100 * rows["common_pinball"],
            ),
            [
                (say("Method"), "name"),
                (say("Bound"), "level", percent()),
                (say("Observations"), "observations", fixed(0)),
                (say("Breaches"), "observed_breaches", fixed(0)),
                (say("Expected breaches"), "expected", fixed(1)),
                (say("Rate of breaches"), "interval", str),
                (say("Pinball loss"), "points", fixed(2)),
            ],
        ),
        *_breaches(tables["backtest_forecasts"]),
        *_totals(tables["backtest_total"]),
        Pictures(entity, "pit"),
    ]


def _breaches(forecasts: pd.DataFrame) -> list[Block]:
    once = latest_forecasts(forecasts)
    breached = once[once["observed"] > once["p995"]]
    if breached.empty:
        return []
    named = breached.assign(name=breached["method"].map(method_name))
    place: list[Column] = [
        (say("Method"), "name"),
        (say("Line"), "line"),
        (say("Period"), "period"),
    ]
    ratios: list[Column] = [
        (say("Loss ratio"), "observed", percent()),
        (say("Bound"), "p995", percent()),
    ]
    return [table(say("The loss ratios that exceeded their 99.5% bound."), named, place + ratios)]


def _totals(totals: pd.DataFrame) -> list[Block]:
    if totals.empty:
        return []
    passed = pd.Series("", totals.index).mask(totals["observed"] > totals["p95"], level(0.95))
    figures = {
        say("Loss ratio"): "observed",
        say("Median"): "p50",
        say("95% bound"): "p95",
        say("99.5% bound"): "p995",
    }
    return [
        table(
            say(
                "The whole book's loss ratio in each year, beside the calibrated model's forecast "
                "of a year before. This tests the dependence between lines too."
            ),
            totals.assign(passed=passed.mask(totals["observed"] > totals["p995"], level(0.995))),
            [
                (say("Year to"), "period"),
                *((label, column, percent()) for label, column in figures.items()),
                (say("Bound exceeded"), "passed"),
            ],
        )
    ]


def _origins(method: str, tested: set[str]) -> str:
    """A sentence that says where a method's forecasts were made from."""
    if method not in tested:
        return say("There is no back-test of {method}.", method=method_name(method))
    if method == "calibrated" or is_external(method):
        return say(
            "The method {method} is tested on the later half of the history.",
            method=method_name(method),
        )
    return say("The methods of Hasgül (2023) are tested on the held-out periods.")
