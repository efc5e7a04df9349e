"""A file of settled claims, as sizes, delays and classes."""

from functools import partial

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.data.parsing.dates import parse_dates
from scrflow.data.parsing.records import Columns, is_loose, read_named_tables
from scrflow.data.parsing.table import Table
from scrflow.data.settings import TableFile

DATES = ("start_date", "settlement_date")
NUMBERS = ("claim_size", "delay_days")
CLAIMS = Columns(["claim_size"], ["delay_days", *DATES, "class"], NUMBERS, expects_no_others=False)


def read_claims(file: TableFile, notices: list[Notice]) -> pd.DataFrame:
    """The columns `size`, `delay` and `class`, sorted so that the file's order changes nothing."""
    claims = pd.concat(map(_claims, read_named_tables(file, CLAIMS, notices)))
    return claims.sort_values(list(claims), ignore_index=True)


def _claims(table: Table) -> pd.DataFrame:
    columns = table.columns
    has_dates = all(name in columns for name in DATES)
    if "delay_days" not in columns and not has_dates:
        raise ScrflowError(
            f"{table.sheet.at(table.header_row)}: expected `delay_days`, or `start_date` with "
            "`settlement_date`. Name them with `data.columns`."
        )
    use_dates = has_dates and "delay_days" not in table.options.columns
    # Beside dates, a column of "days" may as well be the length of the cover.
    has_delays = "delay_days" in columns and not (use_dates and is_loose(table, "delay_days"))
    parsed = table.numbers(columns[name] for name in (NUMBERS if has_delays else ["claim_size"]))
    sizes = np.array(parsed[columns["claim_size"]].values, dtype=float)
    problem = "the size is missing or not positive. Remove claims that were closed without payment"
    _require(table, "claim_size", sizes > 0, problem)
    stated = np.array(parsed[columns["delay_days"]].values if has_delays else [], dtype=float)
    if use_dates:
        started, settled = (_day_numbers(table, name) for name in DATES)
        delays = settled - started
        if "delay_days" in columns:
            # Counting both the first and the last day adds one.
            differs = has_delays and bool((np.abs(stated - delays) > 1).any())
            place = table.header_place(columns["delay_days"])
            table.notices.append(_unused_delays_notice(place, differs))
    else:
        delays = stated
        if is_loose(table, "delay_days"):
            table.notices.append(
                warning(
                    "delay_column_assumed",
                    "{place} is taken as the delay to settlement. Confirm it, or name another "
                    "column, with `data.columns: {{delay_days: ...}}`.",
                    place=table.header_place(columns["delay_days"]),
                )
            )
    problem = "the delay is missing, or the claim is settled before it began. Correct it"
    _require(table, "settlement_date" if use_dates else "delay_days", delays >= 0, problem)
    classes = table.texts("class") if "class" in columns else ""
    return pd.DataFrame({"size": sizes, "delay": delays, "class": classes})


def _day_numbers(table: Table, name: str) -> np.ndarray:
    column = table.columns[name]
    days = parse_dates(table.cells(column), partial(table.place, column), table.options.date_order)
    return np.array(days, dtype=float)


def _unused_delays_notice(place: str, differs: bool) -> Notice:
    if differs:
        return warning(
            "delays_differ_from_dates",
            "{place} differs from the dates and is not used: the dates give the delay. To use it "
            "instead, name it with `data.columns: {{delay_days: ...}}`.",
            place=place,
        )
    return note(
        "delay_column_unused",
        "{place} is not used: the dates give the delay. To use it instead, name it with "
        "`data.columns: {{delay_days: ...}}`.",
        place=place,
    )


def _require(table: Table, name: str, valid: np.ndarray, problem: str) -> None:
    if not valid.all():
        wrong = np.flatnonzero(~valid)
        more = f" The same holds in {len(wrong) - 1} more rows." if len(wrong) > 1 else ""
        raise ScrflowError(f"{table.place(table.columns[name], int(wrong[0]))}: {problem}.{more}")
