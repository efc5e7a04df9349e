"""The interest and inflation models, estimated from a user's series."""

from itertools import pairwise

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note
from scrflow.core.periods import Period
from scrflow.data.parsing.periods import common_frequency, parse_periods
from scrflow.data.parsing.records import Columns, TableRow, read_rows
from scrflow.data.settings import TableFile
from scrflow.studies.dfa.settings import FitSettings

RATES = ("short_rate", "inflation")
COLUMNS = Columns(("period", "short_rate"), ("inflation",), RATES, RATES)
# Assumed to be the shortest series from which three parameters can be estimated.
MIN_PERIODS = 10


def fit_short_rate(rates: np.ndarray, step: float) -> dict[str, float]:
    """The keys of `economy.interest`, from rates that are `step` years apart.

    Weighted least squares on the exact conditional mean, then σ from the exact variance.
    """
    before, after = rates[:-1], rates[1:]
    decay, intercept = np.polyfit(before, after, 1, w=before**-0.5)
    if not 0 < decay < 1 or intercept <= 0:
        raise ValueError("the short rate does not revert to a positive mean")
    reversion, mean = float(-np.log(decay) / step), float(intercept / (1 - decay))
    variances = (before * (decay - decay**2) + mean * (1 - decay) ** 2 / 2) / reversion
    squares = (after - intercept - decay * before) ** 2 / variances
    sigma = float(np.sqrt(squares.sum() / (len(squares) - 2)))
    return {"reversion": reversion, "mean": mean, "volatility": sigma, "start": float(rates[-1])}


def fit_inflation(rates: np.ndarray, inflation: np.ndarray) -> dict[str, float]:
    """The keys of `economy.inflation`: least squares on the short rate (Dahamani's eq. 1.4)."""
    slope, intercept = np.polyfit(rates, inflation, 1)
    noise = np.std(inflation - intercept - slope * rates, ddof=2)
    return {"intercept": float(intercept), "slope": float(slope), "volatility": float(noise)}


def calibrate_economy(settings: FitSettings, notices: list[Notice]) -> dict[str, dict[str, float]]:
    """The blocks of `economy` that the study's `history` determines, if it has one."""
    if settings.history is None:
        return {}
    periods, series = _read_history(settings.history, notices)
    file, last_year = settings.history.path, settings.first_year - 1
    if periods[-1].year != last_year:
        raise ScrflowError(
            f"{file} ends in {periods[-1]}, and its last rate opens the projection. Let it end in "
            f"{last_year}, or change `first_year`."
        )
    rates = np.log1p(series["short_rate"])
    try:
        fitted = {"interest": fit_short_rate(rates, 1 / periods[0].per_year)}
    except ValueError as error:
        mend = "Give a longer series, or `economy.interest` instead."
        raise ScrflowError(f"{file}: {error}. {mend}") from error
    if "inflation" in series:
        fitted["inflation"] = fit_inflation(rates, series["inflation"])
    notices.append(
        note(
            "short_rate_calibrated",
            "The short rate is calibrated on {first} to {last} and starts at its last value. "
            "Short series overstate the speed of reversion.",
            entity=settings.entity,
            first=str(periods[0]),
            last=str(periods[-1]),
        )
    )
    return fitted


def _read_history(
    file: TableFile, notices: list[Notice]
) -> tuple[list[Period], dict[str, np.ndarray]]:
    """The periods in order, and the values of each of RATES that the file has."""
    rows = read_rows(file, COLUMNS, notices)
    cells = [row.cell("period") for row in rows]
    periods = parse_periods(cells, lambda n: rows[n].place, file.date_order, file.key)
    per_year = common_frequency({p: row.place for p, row in zip(periods, rows, strict=True)})
    periods = [period.within(per_year) for period in periods]
    dated = sorted(zip(periods, rows, strict=True), key=lambda pair: pair[0])
    for (earlier, _), (later, row) in pairwise(dated):
        if later != earlier + 1:
            row.refuse("period", f"{later} follows {earlier}. Give each period once, without gaps.")
    if len(rows) < MIN_PERIODS:
        raise ScrflowError(f"{file.path} has {len(rows)} periods. Give at least {MIN_PERIODS}.")
    names = [name for name in RATES if name in rows[0].table.columns]
    series = {name: np.array([_rate(row, name) for _, row in dated]) for name in names}
    return sorted(periods), series


def _rate(row: TableRow, name: str) -> float:
    rate = row.number(name, least=None)
    if abs(rate) > 1:
        row.refuse(name, f"{rate:g} is above 100%. Write 4.2% as 0.042 or with its % sign.")
    if name == "short_rate" and rate <= 0:
        row.refuse(name, "this model has positive rates only. Give `economy.interest` instead.")
    return rate
