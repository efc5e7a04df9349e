"""The pricing risk reserve of a file of policies (Usta's eqs. 4.2 and 5.1)."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note
from scrflow.core.tables import Row
from scrflow.data.parsing.records import Columns, read_named_tables
from scrflow.data.parsing.table import Table
from scrflow.data.settings import TableFile
from scrflow.models.risk.measures import Estimate
from scrflow.studies.pure_premium.model import DAYS_A_YEAR, PORTFOLIO

PREMIUMS = ("unloaded_premium", "gross_premium")
POLICIES = Columns([], [*PREMIUMS, "policy", "class"], PREMIUMS, expects_no_others=False)
# The start of the policy year, and the end of each of its months.
DAYS = np.linspace(0, DAYS_A_YEAR, 13).round().astype(int)


class ReserveRow(Row, table="reserves"):
    policy: str
    class_: str
    unloaded_premium: float
    pure_premium: float
    reserve: float
    mc_error: float


class RunOffRow(Row, table="reserve_run_off"):
    """`policies` counts those that still need a reserve on that day."""

    day: int
    policies: int
    reserve: float
    mc_error: float


def read_policies(
    file: TableFile, premiums: Mapping[str, Estimate], loading: float, notices: list[Notice]
) -> pd.DataFrame:
    """Each policy's premium without loadings, beside its class's pure premium in `premiums`."""
    tables = read_named_tables(file, POLICIES, notices)
    if len(premiums) == 1 or any("class" not in table.columns for table in tables):
        notices.append(
            note(
                "policies_without_class",
                "Policies without a class, or in a study without classes, take the "
                "portfolio's premium.",
            )
        )
    return pd.concat((_policies(table, premiums, loading) for table in tables), ignore_index=True)


def _policies(table: Table, premiums: Mapping[str, Estimate], loading: float) -> pd.DataFrame:
    name = "unloaded_premium" if "unloaded_premium" in table.columns else "gross_premium"
    if name not in table.columns:
        raise ScrflowError(
            f"{table.sheet.at(table.header_row)}: expected `gross_premium` or "
            "`unloaded_premium`. Name it with `policies.columns`."
        )
    column = table.columns[name]
    charged = np.array(table.numbers([column])[column].values, dtype=float)
    valid = charged >= 0  # false for a missing premium too
    if not valid.all():
        place = table.place(column, int(valid.argmin()))
        raise ScrflowError(f"{place}: the premium is missing or negative. Correct it.")
    classes = [PORTFOLIO] * len(charged)
    if "class" in table.columns and len(premiums) > 1:
        known, written = {fold(priced): priced for priced in premiums}, table.texts("class")
        for text in dict.fromkeys(written):
            if fold(text) not in known:
                place = table.place(table.columns["class"], written.index(text))
                hint = suggestion(text, premiums)
                raise ScrflowError(f"{place}: `classes` has no frequency for '{text}'. {hint}")
        classes = [known[fold(text)] for text in written]
    row_names = [f"row {row + 1}" for row in table.rows]
    return pd.DataFrame(
        {
            "policy": table.texts("policy") if "policy" in table.columns else row_names,
            "class_": classes,
            "unloaded_premium": charged / loading if name == "gross_premium" else charged,
            "pure_premium": [premiums[each].value for each in classes],
            "mc_error": [premiums[each].mc_error for each in classes],
        }
    )


def reserve_rows(
    policies: pd.DataFrame, rate: float, indices: Mapping[str, np.ndarray]
) -> Iterator[ReserveRow | RunOffRow]:
    """Each policy's reserve at the start of the year, and their total month by month.

    The premium that was charged earns interest. `indices` has each class's pure premium on each of
    DAYS, over that of the first.
    """
    for step, day in enumerate(DAYS):
        index = policies["class_"].map({name: values[step] for name, values in indices.items()})
        with_interest = policies["unloaded_premium"] * (1 + rate * day / DAYS_A_YEAR)
        reserves = (index * policies["pure_premium"] - with_interest).clip(lower=0)
        errors = (index * policies["mc_error"]).where(reserves > 0, 0.0)
        if day == 0:
            for policy in policies.assign(reserve=reserves, mc_error=errors).to_dict("records"):
                yield ReserveRow(**policy)
        yield RunOffRow(day, int((reserves > 0).sum()), reserves.sum(), errors.sum())
