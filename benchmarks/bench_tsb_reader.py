"""Read 44 synthetic TSB workbooks of 25 sheets, 70 companies and 150 columns."""

import numpy as np
from measure import scratch_project, timed_run

from scrflow.core.periods import Period
from scrflow.core.resources import read_resource
from scrflow.data.synthetic.tsb_workbook import CompanyRow, write_tsb_workbook

LAYOUT = read_resource("sources/tsb.yaml")
SHEETS = [LAYOUT["total_sheet"], *LAYOUT["line_sheets"], *LAYOUT["subset_sheets"], "HAYAT", "MALI"]
USED = {"600": 1, "601": 1, "602": 1, "610": -1, "611": -1, "614": -1, "611011": -1, "611021": 1}
SIGNS = USED | {str(69000 + filler): 1 for filler in range(147 - len(USED))}
COMPANIES = [(f"Synthetic {code}", str(code), "HD") for code in range(1001, 1070)]
COMPANIES.append(("Synthetic market", "9000", "T (HD)"))


def main() -> None:
    random = np.random.default_rng(1)

    def accounts(quarter: Period) -> dict[str, float]:
        amounts = 1e6 * (quarter.part + random.uniform(0, 0.3, len(SIGNS))) * list(SIGNS.values())
        return dict(zip(SIGNS, amounts.round(2).tolist(), strict=True))

    study = {"model": "premium_risk", "data": {"source": "tsb", "path": "tsb"}}
    with scratch_project(market=study) as folder:
        for quarter in Period(2009, 1, 4).through(Period(2019, 4, 4)):
            sheets = {s: [CompanyRow(*who, accounts(quarter)) for who in COMPANIES] for s in SHEETS}
            write_tsb_workbook(folder / "tsb" / f"{quarter}.xlsx", quarter, sheets)
        timed_run("44 TSB workbooks to the panel", folder, "--", "results/market/panel.csv")


if __name__ == "__main__":
    main()
