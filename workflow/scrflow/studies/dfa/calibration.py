"""The interest and inflation models, estimated from a user's series."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note
from scrflow.data.parsing.periods import common_frequency, parse_periods
from scrflow.data.parsing.records import Columns, read_rows

RATES = ("short_rate", "inflation")
COLUMNS = Columns(("period", "short_rate"), ("inflation",), RATES, RATES)
LEAST_PERIODS = 10


def fit_short_rate(rates: np.ndarray, step: float) -> dict[str, float]:
    """Weighted least squares on the exact conditional mean, then σ from the exact variance."""
    before, after = rates[:-1], rates[1:]
    kept, intercept = np.polyfit(before, after, 1, w=before**-0.5)
    if not 0 < kept < 1 or intercept <= 0:
        raise ValueError("the short rate does not revert to a positive mean")
    reversion, mean = -np.log(kept) / step, intercept / (1 - kept)
    variances = (before * (kept - kept**2) + mean * (1 - kept) ** 2 / 2) / reversion
    squares = (after - intercept - kept * before) ** 2 / variances
    volatility = np.sqrt(squares.sum() / (len(squares) - 2))
    values = map(float, (reversion, mean, volatility, rates[-1]))
    return dict(zip(("reversion", "mean", "volatility", "start"), values, strict=True))


def fit_inflation(rates: np.ndarray, inflation: np.ndarray) -> dict[str, float]:
    """Eq. 1.4."""
    slope, intercept = np.polyfit(rates, inflation, 1)
    noise = np.std(inflation - intercept - slope * rates, ddof=2)
    return {"intercept": float(intercept), "slope": float(slope), "volatility": float(noise)}


def calibrate_economy(
    table: Mapping[str, Any], last_year: int, notices: list[Notice]
) -> dict[str, dict[str, float]]:
    rows, file = read_rows(table, COLUMNS, notices), table["path"]
    texts = [row.text("period") for row in rows]
    periods = parse_periods(texts, lambda n: rows[n].place, table["date_order"])
    per_year = common_frequency({p: row.place for p, row in zip(periods, rows, strict=True)})
    periods = [period.within(per_year) for period in periods]
    dated = sorted(zip(periods, rows, strict=True), key=lambda pair: pair[0])
    for (earlier, _), (later, row) in pairwise(dated):
        if later != earlier + 1:
            row.refuse("period", f"{later} follows {earlier}. Give each period once, without gaps.")
    if len(rows) < LEAST_PERIODS:
        raise ScrflowError(f"{file} has {len(rows)} periods. Give at least {LEAST_PERIODS}.")
    series = {}
    for name in (name for name in RATES if name in rows[0].table.columns):
        series[name] = np.array([row.number(name, least=None) for _, row in dated])
        for value, (_, row) in zip(series[name], dated, strict=True):
            if abs(value) > 1:
                row.refuse(
                    name, f"{value:g} is above 100%. Write 4.2% as 0.042 or with its % sign."
                )
            if name == "short_rate" and value <= 0:
                row.refuse(
                    name, "this model has positive rates only. Give `economy.interest` instead."
                )
    if dated[-1][0].year != last_year:
        raise ScrflowError(
            f"{file} ends in {dated[-1][0]}, and its last rate opens the projection. Let it end in "
            f"{last_year}, or change `first_year`."
        )
    rates = np.log1p(series["short_rate"])
    try:
        fitted = {"interest": fit_short_rate(rates, 1 / per_year)}
    except ValueError as error:
        raise ScrflowError(
            f"{file}: {error}. Give a longer series, or `economy.interest` instead."
        ) from error
    if "inflation" in series:
        fitted["inflation"] = fit_inflation(rates, series["inflation"])
    notices.append(
        note(
            f"The short rate is calibrated on {dated[0][0]} to {dated[-1][0]} and starts at "
            "its last value. Short series overstate the speed of reversion."
        )
    )
    return fitted
