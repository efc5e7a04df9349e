"""Synthetic companies' figures as TSB's accounts, and a workbook of them for each quarter."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from scrflow.core.periods import Period
from scrflow.core.resources import read_resource
from scrflow.data.synthetic.catalogue import tsb_file_name
from scrflow.data.synthetic.tsb_workbook import CompanyRow, write_tsb_workbook

# An amount for each quarter, by account code; and a company's name and code.
Accounts = dict[str, NDArray]
Company = tuple[str, str]
MARKET_NAME = "Synthetic market"
# Our assumptions, which fill the accounts around the premium and the losses.
WRITTEN_OVER_EARNED, RETAINED_SHARE = 1.06, 0.8


def year_to_date_accounts(
    earned: NDArray, incurred: NDArray, expenses: NDArray, reserves: NDArray, opening: float
) -> Accounts:
    """From quarterly flows and closing reserves, for whole years. Costs become negative."""
    reserved = np.diff(reserves, prepend=opening)
    net = {
        "600": WRITTEN_OVER_EARNED * earned,
        "601": (1 - WRITTEN_OVER_EARNED) * earned,
        "602": 0 * earned,
        "610": reserved - incurred,
        "611": -reserved,
    }
    gross = {f"{code}01": amount / RETAINED_SHARE for code, amount in net.items()}
    flows = net | gross | {"614": -expenses}
    accounts = {
        code: np.cumsum(flow.reshape(-1, 4), axis=1).ravel() for code, flow in flows.items()
    }
    accounts["611011"] = -reserves / RETAINED_SHARE
    accounts["611021"] = reserves / RETAINED_SHARE - reserves
    return dict(sorted(accounts.items()))


def _summed(parts: Sequence[Accounts]) -> Accounts:
    return {code: np.sum([part[code] for part in parts], axis=0) for code in parts[0]}


def write_market(
    folder: Path, quarters: Sequence[Period], companies: Mapping[Company, dict[str, Accounts]]
) -> None:
    """With the sheet of all lines and the row of all companies that TSB's workbooks have."""
    layout = read_resource("sources/tsb.yaml")
    sheets: dict[str, dict[tuple[str, str, str], Accounts]] = defaultdict(dict)
    for (name, code), lines in companies.items():
        total = {layout["total_sheet"]: _summed(list(lines.values()))}
        for sheet, accounts in (total | lines).items():
            sheets[sheet][name, code, "HD"] = accounts
    for rows in sheets.values():
        rows[MARKET_NAME, layout["market_code"], "T (HD)"] = _summed(list(rows.values()))
    for step, quarter in enumerate(quarters):
        content = {
            sheet: [CompanyRow(*who, _in_quarter(accounts, step)) for who, accounts in rows.items()]
            for sheet, rows in sheets.items()
        }
        write_tsb_workbook(folder / tsb_file_name(quarter), quarter, content)


def _in_quarter(accounts: Accounts, step: int) -> dict[str, float]:
    return {code: round(amounts[step], 2) for code, amounts in accounts.items()}
