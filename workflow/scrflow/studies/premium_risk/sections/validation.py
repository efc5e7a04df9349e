"""The section on back-tests."""

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import fixed, percent, rows_where, table
from scrflow.studies.common.labels import is_external, method_name

SHOWN_LEVELS = [0.75, 0.9, 0.95, 0.995]


def validation_blocks(entity: str, tables: Tables, _: None) -> list[Block]:
    rows = rows_where(tables["backtest"], level=SHOWN_LEVELS)
    if rows.empty:
        return [Text("The history is too short for a back-test.")]
    count = rows["forecasts"].max()
    low, high = rows["rate_low"].map(percent()), rows["rate_high"].map(percent())
    methods, tested = tables["forecasts"]["method"].unique(), set(rows["method"])
    origins = " ".join(dict.fromkeys(_origins(method, tested) for method in methods))
    return [
        Text(
            "Each line was forecast up to a year ahead from past origins, using nothing later to "
            f"fit or to choose. {origins} In {count:,} forecasts a true 99.5% bound would be "
            f"breached {0.005 * count:.1f} times, so this can expose a bound that is far too low "
            "and cannot confirm one. Forecasts overlap and lines move together, so the exact "
            "intervals are too narrow. The dependence between lines is not tested."
        ),
        table(
            "Breaches of each bound, with the exact 95% interval of their rate. The pinball loss, "
            "in points of loss ratio, is on the forecasts that all methods made; lower is better.",
            rows.assign(
                name=rows["method"].map(method_name),
                expected=rows["forecasts"] * (1 - rows["level"]),
                interval=low + " to " + high,
                points=100 * rows["common_pinball"],
            ),
            [
                ("Method", "name"),
                ("Bound", "level", percent()),
                ("Forecasts", "forecasts", fixed(0)),
                ("Breaches", "breaches", fixed(0)),
                ("Expected", "expected", fixed(1)),
                ("Rate", "interval", str),
                ("Pinball loss", "points", fixed(2)),
            ],
        ),
        Pictures(entity, "pit"),
    ]


def _origins(method: str, tested: set[str]) -> str:
    """A sentence that says where a method's forecasts were made from."""
    if method not in tested:
        return f"There is no back-test of {method_name(method)}."
    if method == "calibrated" or is_external(method):
        return f"The method {method_name(method)} has its origins in the later half of the history."
    return "The thesis's methods have their origins in the held-out periods."
