"""`scrflow.simulate_run_off`: one line's reserve risk from frames."""

from numbers import Integral

import numpy as np
import pandas as pd
from scipy.special import ndtri

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.notices import Notice, warn_of
from scrflow.core.segments import SEGMENTS, recognise_segment
from scrflow.core.streams import random_stream
from scrflow.data.parsing.triangle import Triangle
from scrflow.data.parsing.triangle_increments import doubt_falling
from scrflow.models.reserving.methods import ReserveRisk
from scrflow.models.risk.sobol import MIN_DRAWS
from scrflow.studies.common.study import MAX_DRAWS
from scrflow.studies.underwriting_risk.checks import checked, doubts
from scrflow.studies.underwriting_risk.model import LineClaims
from scrflow.studies.underwriting_risk.settings import METHODS

FORMULA = "standard_formula"


def simulate_run_off(
    paid: pd.DataFrame,
    *,
    incurred: pd.DataFrame | None = None,
    segment: str | None = None,
    method: str = "calibrated",
    draws: int = 10_000,
    seed: int = 1,
    tail_factor: float = 1.0,
) -> np.ndarray:
    """Simulate next year's run-off: payments plus the closing reserve, less the opening one.

    Parameters
    ----------
    paid
        Cumulative payments, with a row for each year of origin and a column for each year of
        development, both oldest first, and NaN for the future.
    incurred
        Payments plus all reserves, IBNR included, in a frame like `paid`. With it the run-off is
        that of the booked reserve, and without it that of the chain ladder's.
    segment
        The Solvency II segment, or a line's name that shows it. ``standard_formula`` needs it, and
        the others lean on its deviation where the triangle says little.
    method
        calibrated, merz_wuthrich, bootstrap, or standard_formula: a shifted lognormal with the
        formula's deviation, whose 99.5% quantile is the formula's charge.
    draws
        The number of simulated years.
    seed
        The same seed gives the same years.
    tail_factor
        Ultimate payments over those at the last age.

    Returns
    -------
    An array (draws) of undiscounted amounts, a loss positive. Its mean is the expected run-off,
    and the capital is its 99.5% quantile less that mean.

    Raises
    ------
    ScrflowError
        For unusable input. Each fallback or doubt gives a `ScrflowWarning`.

    Examples
    --------
    >>> import pandas as pd, scrflow
    >>> synthetic = {
    ...     2020: [50, 80, 95, 99, 99],
    ...     2021: [55, 90, 104, 110, None],
    ...     2022: [48, 75, 91, None, None],
    ...     2023: [60, 99, None, None, None],
    ...     2024: [58, None, None, None, None],
    ... }
    >>> paid = pd.DataFrame(synthetic).T
    >>> run_off = scrflow.simulate_run_off(paid, method="merz_wuthrich", draws=10_000, seed=1)
    >>> run_off.shape, round(run_off.std())
    ((10000,), 6)
    """
    if method not in (*METHODS, FORMULA):
        hint = suggestion(str(method), (*METHODS, FORMULA))
        raise ScrflowError(f"There is no method '{method}' for a run-off. {hint}")
    for name, value, least, most in (("draws", draws, 1, MAX_DRAWS), ("seed", seed, 0, 2**64)):
        if not isinstance(value, Integral) or not least <= value <= most:
            raise ScrflowError(
                f"`{name}` must be a whole number from {least} to {most:,}, not {value!r}."
            )
    if not isinstance(tail_factor, int | float) or not 1 <= tail_factor <= 10:
        raise ScrflowError(f"`tail_factor` must be a number from 1 to 10, not {tail_factor!r}.")
    known_segment, draws = _segment(segment, method), int(draws)
    triangle = checked(_triangle(paid, incurred))
    if triangle is None:
        raise ScrflowError("`paid` has no claims at all. Give cumulative amounts.")
    claims = LineClaims.of(triangle).claims(tail_factor)
    found = doubts(claims, "", triangle.line, triangle.valuation_year)
    warn_of(notice for notice in found if notice.method in (None, method))
    if claims.reserve <= 0:
        return np.zeros(draws)
    risk, stream = ReserveRisk(claims, known_segment), random_stream(seed, "run-off", method)
    distribution = risk.by(method, max(draws, MIN_DRAWS), stream)
    # One draw from each of equally likely intervals, in a random order.
    levels = (stream.permutation(draws) + stream.uniform(1e-6, 1 - 1e-6, draws)) / draws
    return risk.opening * distribution.ratios(ndtri(levels))


def _segment(name: str | None, method: str) -> str | None:
    if name is None:
        if method == FORMULA:
            raise ScrflowError("The method standard_formula needs a `segment`. Name one.")
        return None
    if segment := recognise_segment(str(name)):
        return segment
    raise ScrflowError(f"'{name}' is no known `segment`. {suggestion(str(name), SEGMENTS)}")


def _triangle(paid: pd.DataFrame, incurred: pd.DataFrame | None) -> Triangle:
    figures = {"paid": _amounts("paid", paid)}
    if incurred is not None:
        figures["incurred"] = _amounts("incurred", incurred)
        if not (incurred.index.equals(paid.index) and incurred.columns.equals(paid.columns)):
            raise ScrflowError("`incurred` must have the rows and columns of `paid`. Align them.")
    first = _years(paid.index)[0]
    places = {
        (name, first + row, age): f"`{name}`, row {origin}, column {column}"
        for name in figures
        for row, origin in enumerate(paid.index)
        for age, column in enumerate(paid.columns)
    }
    # An empty last row or column is all future.
    rows, ages = np.argwhere(~np.isnan(figures["paid"])).max(axis=0) + 1
    cut = [amounts[:rows, :ages] for amounts in figures.values()]
    triangle = Triangle(
        "", "paid", first, cut[0], None if incurred is None else cut[1], None, places
    )
    if min(rows, ages) > 1 and not np.isnan(triangle.paid).any():
        raise ScrflowError("`paid` has no future. Set the cells after the valuation date to NaN.")
    notices: list[Notice] = []
    try:
        doubt_falling([triangle], "", notices)
    except ScrflowError:  # its mend is a study's key
        raise ScrflowError(
            "`paid` falls with age, so its amounts look like each year's own. Add them up with "
            "`paid.cumsum(axis=1)`."
        ) from None
    warn_of(notices)
    return triangle.as_at(triangle.valuation_year)


def _years(index: pd.Index) -> list[int]:
    """Labels that are no years are numbered from 1."""
    labels = getattr(index, "year", index)
    years = pd.to_numeric(pd.Series(list(map(str, labels))), errors="coerce")
    if years.isna().any():
        return list(range(1, len(index) + 1))
    if (years.diff().iloc[1:] != 1).any():
        raise ScrflowError(
            "The rows of `paid` must be years of origin that follow each other, oldest first. "
            "Sort them, and fill in any year that is missing."
        )
    return years.astype(int).tolist()


def _amounts(name: str, frame: pd.DataFrame) -> np.ndarray:
    if not isinstance(frame, pd.DataFrame) or frame.isna().all(axis=None):
        raise ScrflowError(f"`{name}` must be a DataFrame of amounts, origins by ages.")
    amounts = frame.apply(pd.to_numeric, errors="coerce").to_numpy(float, na_value=np.nan)
    if len(bad := np.argwhere(frame.notna().to_numpy() & ~np.isfinite(amounts))):
        row, age = bad[0]
        raise ScrflowError(
            f"`{name}`, row {frame.index[row]}, column {frame.columns[age]}: "
            f"'{frame.iat[row, age]}' is no amount. Give a number, or NaN for the future."
        )
    return amounts
