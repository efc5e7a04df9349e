"""The section on back-tests."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, fixed, percent, rows_where, table
from scrflow.studies.common.labels import is_external, method_name
from scrflow.studies.premium_risk.backtest import latest_forecasts

SHOWN_LEVELS = [0.75, 0.9, 0.95, 0.995]


def validation_blocks(entity: str, tables: Tables, _: None) -> list[Block]:
    rows = rows_where(tables["backtest"], level=SHOWN_LEVELS)
    if rows.empty:
        return [Text("The history is too short for a back-test.")]
    count = rows["observations"].max()
    low, high = (rows[f"observed_rate_{end}"].map(percent()) for end in ("low", "high"))
    methods, tested = tables["forecasts"]["method"].unique(), set(rows["method"])
    origins = " ".join(dict.fromkeys(_origins(method, tested) for method in methods))
    return [
        Text(
            "Each line was forecast from past origins, using no later losses to fit or to choose. "
            f"{origins} In {count:,} observations a true 99.5% bound would be breached "
            f"{0.005 * count:.1f} times, so this can expose a bound that is far too low and cannot "
            "confirm one. Lines move together, so the exact intervals are too narrow."
        ),
        table(
            "Breaches of each bound one period ahead, with the exact 95% interval of their rate. "
            "The pinball loss, in points of loss ratio, is on the forecasts up to a year ahead "
            "that all methods made; lower is better.",
            rows.assign(
                name=rows["method"].map(method_name),
                expected=rows["observations"] * (1 - rows["level"]),
                interval=low + " to " + high,
                points=100 * rows["common_pinball"],
            ),
            [
                ("Method", "name"),
                ("Bound", "level", percent()),
                ("Observations", "observations", fixed(0)),
                ("Breaches", "observed_breaches", fixed(0)),
                ("Expected", "expected", fixed(1)),
                ("Rate", "interval", str),
                ("Pinball loss", "points", fixed(2)),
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
    place: list[Column] = [("Method", "name"), ("Line", "line"), ("Period", "period")]
    ratios: list[Column] = [("Loss ratio", "observed", percent()), ("Bound", "p995", percent())]
    return [table("The loss ratios that passed their 99.5% bound.", named, place + ratios)]


def _totals(totals: pd.DataFrame) -> list[Block]:
    if totals.empty:
        return []
    passed = pd.Series("", totals.index).mask(totals["observed"] > totals["p95"], "95%")
    figures = {"Loss ratio": "observed", "Median": "p50", "95% bound": "p95", "99.5% bound": "p995"}
    return [
        table(
            "Calibrated: the whole book's loss ratio in each year, beside its forecast a year "
            "before for the premium that was then earned. This tests the dependence too.",
            totals.assign(passed=passed.mask(totals["observed"] > totals["p995"], "99.5%")),
            [
                ("Year to", "period"),
                *((label, column, percent()) for label, column in figures.items()),
                ("Passed", "passed"),
            ],
        )
    ]


def _origins(method: str, tested: set[str]) -> str:
    """A sentence that says where a method's forecasts were made from."""
    if method not in tested:
        return f"There is no back-test of {method_name(method)}."
    if method == "calibrated" or is_external(method):
        return f"The method {method_name(method)} has its origins in the later half of the history."
    return "The thesis's methods have their origins in the held-out periods."
