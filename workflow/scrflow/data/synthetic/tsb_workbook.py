"""Write a quarter's accounts as a workbook in the layout of TSB's income statement summary."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from scrflow.core.periods import Period
from scrflow.core.xlsx import new_workbook
from scrflow.data.synthetic.catalogue import LABEL

FIRST_ACCOUNT_COLUMN = 3


@dataclass(frozen=True)
class CompanyRow:
    name: str
    code: str
    kind: str
    accounts: Mapping[str, float]


def write_tsb_workbook(
    path: Path, quarter: Period, sheets: Mapping[str, Sequence[CompanyRow]]
) -> None:
    last_day = quarter.day_after - datetime.timedelta(days=1)
    with new_workbook(path) as workbook:
        for name, companies in sheets.items():
            sheet, codes = workbook.add_worksheet(name), list(companies[0].accounts)
            sheet.write(0, 0, LABEL)
            sheet.write(2, 0, f"01.01.{quarter.year}-{last_day:%d.%m.%Y}")
            sheet.write_row(4, FIRST_ACCOUNT_COLUMN, [int(c) if c.isdigit() else "" for c in codes])
            labels = [f"Hesap {code}" for code in codes]
            sheet.write_row(5, 0, ["Şirket Adı", "Şirket Kodu", "Şirket Tipi", *labels])
            for row, company in enumerate(companies, start=6):
                amounts = [company.accounts[code] for code in codes]
                sheet.write_row(row, 0, [company.name, int(company.code), company.kind, *amounts])
