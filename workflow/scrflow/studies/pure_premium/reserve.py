"""The pricing risk reserve of a file of policies (Usta's eqs. 4.2 and 5.1)."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note
from scrflow.data.parsing.records import Columns, read_named_tables
from scrflow.data.parsing.table import Table
from scrflow.models.risk.measures import Estimate
from scrflow.studies.common.results import Tagged
from scrflow.studies.pure_premium.model import DAYS, PORTFOLIO

PREMIUMS = ("unloaded_premium", "gross_premium")
POLICIES = Columns([], [*PREMIUMS, "policy", "class"], PREMIUMS, expects_no_others=False)


def read_policies(
    settings: Mapping[str, Any],
    premiums: Mapping[str, Estimate],
    loading: float,
    notices: list[Notice],
) -> pd.DataFrame:
    tables = read_named_tables(settings, POLICIES, notices)
    if len(premiums) == 1 or any("class" not in table.columns for table in tables):
        notices.append(
            note(
                "Policies without a class, or in a study without classes, take the "
                "portfolio's premium."
            )
        )
    return pd.concat((_policies(table, premiums, loading) for table in tables), ignore_index=True)


def _policies(table: Table, premiums: Mapping[str, Estimate], loading: float) -> pd.DataFrame:
    name = next((name for name in PREMIUMS if name in table.columns), None)
    if name is None:
        raise ScrflowError(
            f"{table.sheet.at(table.header_row)}: expected `gross_premium` or "
            "`unloaded_premium`. Name it with `policies.columns`."
        )
    column = table.columns[name]
    charged = np.array(table.numbers([column])[column].values, dtype=float)
    for position in np.flatnonzero(~(charged >= 0)):
        raise ScrflowError(
            f"{table.place(column, int(position))}: the premium is missing or negative. Correct it."
        )
    classes = [PORTFOLIO] * len(charged)
    if "class" in table.columns and len(premiums) > 1:
        known, written = {fold(each): each for each in premiums}, table.texts("class")
        for unknown in (each for each in dict.fromkeys(written) if fold(each) not in known):
            place = table.place(table.columns["class"], written.index(unknown))
            raise ScrflowError(
                f"{place}: `classes` has no frequency for '{unknown}'. "
                f"{suggestion(unknown, premiums)}"
            )
        classes = [known[fold(each)] for each in written]
    return pd.DataFrame(
        {
            "policy": table.texts("policy")
            if "policy" in table.columns
            else [f"row {row + 1}" for row in table.rows],
            "class": classes,
            "unloaded_premium": charged / (loading if name == "gross_premium" else 1),
            "pure_premium": [premiums[each].value for each in classes],
            "mc_error": [premiums[each].mc_error for each in classes],
        }
    )


def reserve_rows(policies: pd.DataFrame, rate: float) -> Tagged:
    """Through the year the pure premium stays, and the premium that was charged earns interest."""
    for day in np.linspace(0, DAYS, 13).round().astype(int):
        reserves = (
            policies["pure_premium"] - policies["unloaded_premium"] * (1 + rate * day / DAYS)
        ).clip(lower=0)
        errors = policies["mc_error"] * (reserves > 0)
        if day == 0:
            yield from (
                ("reserves", row)
                for row in policies.assign(reserve=reserves, mc_error=errors).to_dict("records")
            )
        yield (
            "reserve_run_off",
            {
                "day": day,
                "policies": int((reserves > 0).sum()),
                "reserve": reserves.sum(),
                "mc_error": errors.sum(),
            },
        )
