"""The setting `data.sum_to_years`: a panel's periods added up by calendar year."""

import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.data.sources.extract import BALANCES, MEASURES

KEYS = ["entity", "line", "period"]


def summed_to_years(table: pd.DataFrame, notices: list[Notice]) -> pd.DataFrame:
    """Flows are summed, and balances are those at the year's end."""
    per_year = table["period"].iloc[0].per_year
    years = table.assign(period=[Period(period.year) for period in table["period"]])
    whole = years.groupby(KEYS)["earned_premium"].transform("size") == per_year
    if not whole.any():
        raise ScrflowError(
            "`data.sum_to_years`: no line has all periods of a calendar year. Supply them."
        )
    notices.append(note("summed_to_years", "The periods of each calendar year are added up."))
    for (entity, line), partial in table[~whole].groupby(["entity", "line"]):
        notices.append(
            warning(
                "partial_year",
                "{entity}, line '{line}': left out {periods} (not a whole year).",
                entity=entity,
                line=line,
                periods=list(partial["period"]),
            )
        )
    by_year = years[whole].groupby(KEYS, sort=False)
    amounts = {
        measure: by_year[measure].last(skipna=False)
        if measure in BALANCES
        else by_year[measure].sum(min_count=per_year)
        for measure in MEASURES
        if measure in table
    }
    return pd.DataFrame(amounts).reset_index()
