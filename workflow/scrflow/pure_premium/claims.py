"""A file of settled claims, as sizes, delays and classes."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from scrflow.errors import Notice, ScrflowError
from scrflow.ingest.dates import parse_dates
from scrflow.ingest.records import Columns, read_named_tables
from scrflow.ingest.table import Table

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
    parsed = table.numbers(columns[name] for name in CLAIMS.numbers if name in columns)
    sizes = np.array(parsed[columns["claim_size"]].values, dtype=float)
    _require(
        table,
        "claim_size",
        sizes > 0,
        "the size is missing or not positive. Remove claims that were closed without payment",
    )
    if "delay_days" in columns:
        last, delays = "delay_days", np.array(parsed[columns["delay_days"]].values, dtype=float)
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
