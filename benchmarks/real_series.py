"""Real quarterly loss ratios from the folder SCRFLOW_REAL_DATA: Costa Rica's lines, EIOPA's
countries."""

import os
from pathlib import Path

import numpy as np
import pandas as pd


def real_series() -> dict[str, dict[str, np.ndarray]]:
    folder = Path(os.environ["SCRFLOW_REAL_DATA"])
    rows = pd.read_csv(folder / "costa-rica/ins_quarterly.csv").sort_values(["anio", "trimestre"])
    lines = {
        line: (own.siniestros_netos / own.primas_netas).to_numpy()
        for line, own in rows.groupby("ramo")
    }

    items = pd.read_csv(next(folder.glob("eiopa/SQ_*.csv"))).query("`Business type` == 'Non-Life'")
    wide = items.pivot_table("Value", ["Reporting country", "Reference period"], "Item code")
    countries = {}
    for country, own in wide[["R0300", "R0400"]].drop(index="EEA").groupby(level=0):
        own = own.droplevel(0).loc["2017 Q1":].dropna()
        own = own.loc[next(period for period in own.index if period.endswith("Q1")) :]
        quarters = own.groupby(own.index.str[:4]).diff().fillna(own)
        periods = pd.PeriodIndex(own.index.str.replace(" ", ""), freq="Q")
        # As a study would: no gaps, and a premium in every quarter.
        if (quarters.R0300 > 0).all() and len(periods) == (periods[-1] - periods[0]).n + 1 > 20:
            countries[country] = (quarters.R0400 / quarters.R0300).to_numpy()
    return {"Costa Rica": lines, "EIOPA": countries}
