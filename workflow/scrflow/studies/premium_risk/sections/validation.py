"""The section on back-tests."""

from collections.abc import Mapping
from typing import Any

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import fixed, percent, rows_where, table
from scrflow.studies.common.labels import METHOD_NAMES

SHOWN_LEVELS = [0.75, 0.9, 0.95, 0.995]


def validation_blocks(entity: str, own: Tables, settings: Mapping[str, Any]) -> list[Block]:
    rows = rows_where(own["backtest"], level=SHOWN_LEVELS)
    if rows.empty:
        return [Text("The history is too short for a back-test.")]
    most = rows["forecasts"].max()
    return [
        Text(
            "Each line was forecast up to a year ahead from past origins, using nothing later to "
            "fit or to choose. The calibrated model starts halfway through the history, the others "
            f"at the held-out periods. In {most:,} forecasts a true 99.5% bound would be breached "
            f"{0.005 * most:.1f} times, so this can expose a bound that is far too low and cannot "
            "confirm one. Forecasts overlap and lines move together, so the exact intervals are "
            "too narrow. The dependence between lines is not tested."
        ),
        table(
            "Breaches of each bound, with the exact 95% interval of their rate. The pinball loss, "
            "in points of loss ratio, is on the forecasts that all methods made; lower is better.",
            rows.assign(
                name=rows["method"].map(METHOD_NAMES),
                expected=rows["forecasts"] * (1 - rows["level"]),
                interval=rows["rate_low"].map(percent())
                + " to "
                + rows["rate_high"].map(percent()),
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
