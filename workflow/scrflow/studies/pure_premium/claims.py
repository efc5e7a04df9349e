"""A file of settled claims, as sizes, delays and classes."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.data.parsing.dates import parse_dates
from scrflow.data.parsing.records import Columns, is_loose, read_named_tables
from scrflow.data.parsing.table import Table

DATES = ("start_date", "settlement_date")
CLAIMS = Columns(
    ["claim_size"],
    ["delay_days", *DATES, "class"],
    ["claim_size", "delay_days"],
    expects_no_others=False,
)


def read_claims(settings: Mapping[str, Any], notices: list[Notice]) -> pd.DataFrame:
    """Sorted, so that the order of rows changes nothing."""
    claims = pd.concat(map(_claims, read_named_tables(settings, CLAIMS, notices)))
    return claims.sort_values(list(claims), ignore_index=True)


def _claims(table: Table) -> pd.DataFrame:
    columns = table.columns
    if "delay_days" not in columns and not all(name in columns for name in DATES):
        raise ScrflowError(
            f"{table.sheet.at(table.header_row)}: expected `delay_days`, or `start_date` with "
            "`settlement_date`. Name them with `data.columns`."
        )
    dated = all(name in columns for name in DATES) and "delay_days" not in table.options.columns
    # Beside dates, a column of "days" may as well be the length of the cover.
    has_delays = "delay_days" in columns and not (dated and is_loose(table, "delay_days"))
    parsed = table.numbers(
        columns[name] for name in CLAIMS.numbers if has_delays or name == "claim_size"
    )
    sizes = np.array(parsed[columns["claim_size"]].values, dtype=float)
    _require(
        table,
        "claim_size",
        sizes > 0,
        "the size is missing or not positive. Remove claims that were closed without payment",
    )
    stated = np.array(parsed[columns["delay_days"]].values if has_delays else [], dtype=float)
    if not dated:
        last, delays = "delay_days", stated
        if is_loose(table, last):
            table.notices.append(
                warning(
                    f"{table.header_place(columns[last])} is taken as the delay to settlement. "
                    "Confirm it, or name another column, with `data.columns: {delay_days: ...}`."
                )
            )
    else:
        started, settled = (
            np.array(
                parse_dates(
                    table.cells(columns[name]),
                    partial(table.place, columns[name]),
                    table.options.date_order,
                ),
                dtype=float,
            )
            for name in DATES
        )
        last, delays = "settlement_date", settled - started
        if "delay_days" in columns:
            # Counting both the first and the last day adds one.
            differs = has_delays and bool((np.abs(stated - delays) > 1).any())
            say, how = (warning, "differs from the dates and ") if differs else (note, "")
            table.notices.append(
                say(
                    f"{table.header_place(columns['delay_days'])} {how}is not used: the dates give "
                    "the delay. To use it instead, name it with `data.columns: {delay_days: ...}`."
                )
            )
    _require(
        table,
        last,
        delays >= 0,
        "the delay is missing, or the claim is settled before it began. Correct it",
    )
    return pd.DataFrame(
        {
            "size": sizes,
            "delay": delays,
            "class": table.texts("class") if "class" in columns else "",
        }
    )


def _require(table: Table, name: str, valid: np.ndarray, problem: str) -> None:
    if not valid.all():
        wrong = np.flatnonzero(~valid)
        more = f" The same holds in {len(wrong) - 1} more rows." if len(wrong) > 1 else ""
        raise ScrflowError(f"{table.place(table.columns[name], int(wrong[0]))}: {problem}.{more}")
