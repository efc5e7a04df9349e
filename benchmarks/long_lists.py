"""A synthetic insurer with long lists of holdings, counterparties and cash flows."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from scrflow.models.standard_formula.company import COUNTERPARTY_KINDS, HOLDING_KINDS

CURRENCIES = (
    "EUR USD GBP CHF JPY SEK NOK DKK PLN CZK HUF TRY CAD AUD NZD MXN BRL ZAR SGD KRW".split()
)
RATINGS = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "unrated"]


def write_long_lists(folder: Path, holdings: int, others: int) -> dict[str, Any]:
    """Writes the tables, and returns their study. Half of the holdings are bonds with coupons."""
    random = np.random.default_rng(1)

    def positions(count: int, name: str, kinds: list[str]) -> pd.DataFrame:
        ratings = random.choice(RATINGS, count)
        ratios = random.uniform(0.8, 2.2, count).round(3)
        columns = {
            "name": [f"{name} {number}" for number in random.integers(count // 5, size=count)],
            "kind": random.choice(kinds, count),
            "value": random.lognormal(5, 1, count).round(2),
            "rating": ratings,
            "solvency_ratio": np.where(ratings == "unrated", ratios, np.nan),
            "currency": random.choice(CURRENCIES, count),
        }
        return pd.DataFrame(columns)

    def dates(count: int) -> np.ndarray:
        return (random.integers(30, 30 * 365, count) / 365).round(6)

    assets = positions(holdings, "Imaginary Issuer", [*HOLDING_KINDS, *["bond"] * 5])
    coupons = random.uniform(0.01, 0.06, holdings).round(4)
    payments = {"maturity": dates(others), "value": random.lognormal(5, 1, others).round(2)}
    curves = [(code, years, 0.02 + years / 2000) for code in CURRENCIES for years in (1, 10, 30)]
    tables = {
        "holdings": assets.assign(maturity=dates(holdings), coupon=coupons),
        "counterparties": positions(others, "Imaginary Debtor", list(COUNTERPARTY_KINDS)),
        "cash_flows": pd.DataFrame(payments | {"currency": random.choice(CURRENCIES, others)}),
        "yield_curve": pd.DataFrame(curves, columns=["currency", "maturity", "rate"]),
    }
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    (folder / "volumes.csv").write_text("segment,premium_volume,reserve_volume\nfire,1e6,2e6\n")
    data = {"path": "volumes.csv"} | {name: f"{name}.csv" for name in tables}
    return {"model": "standard_formula", "synthetic": True, "unit": "EUR", "data": data}
