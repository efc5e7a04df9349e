"""A line's claims history from a paid triangle, by the chainladder package, or from a pattern."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.notices import Notice, warning
from scrflow.data.parsing.triangles import Triangle
from scrflow.data.sources.source_files import find_source_files
from scrflow.studies.dfa.model import ClaimsHistory

LEAST_AGES = 4
MOST_NOISE = 0.5


def paid_shares(factors: np.ndarray) -> np.ndarray:
    """The share of the ultimate loss that has been paid at each age (the first axis)."""
    ones = np.ones((1, *factors.shape[1:]))
    return np.concatenate([1 / np.cumprod(factors[::-1], axis=0)[::-1], ones])


def shares_of_the_rest(paid: np.ndarray) -> np.ndarray:
    """What each age pays of what was outstanding before it."""
    before = 1 - np.r_[0, paid[:-1]]
    return np.divide(paid - 1 + before, before, out=np.ones(len(paid)), where=before > 1e-12).clip(
        0, 1
    )


def history_of_pattern(shares: Sequence[float]) -> ClaimsHistory:
    """As if every past year had cost the same."""
    paid = np.cumsum(shares)
    years = np.arange(len(paid) - 1, 0, -1)
    sums = (years * paid[1:]).tolist(), (years * paid[:-1]).tolist()
    return ClaimsHistory(paid.tolist(), *sums, 0.0, 0.0, own=False)


def history_of_triangle(triangle: Triangle, own: bool, notices: list[Notice]) -> ClaimsHistory:
    paid, label = triangle.paid, f"The triangle '{triangle.name}'"
    if paid.shape[1] < LEAST_AGES:
        raise ScrflowError(
            f"{label} has {paid.shape[1]} development years, and Mack's method needs {LEAST_AGES}. "
            "Add years, or give the line a `pattern`."
        )
    factors, error = _mack(triangle)
    if (factors < 1).any():
        notices.append(
            warning(
                f"{label} has development factors below 1, which are raised to 1: no payment "
                "is negative."
            )
        )
    if factors[-1] > 1.01:
        notices.append(
            warning(
                f"{label} still grows by {factors[-1] - 1:.1%} in its last year, and no tail "
                "is added."
            )
        )
    factors = np.maximum(factors, 1)
    denominators = np.where(np.isnan(paid[:, 1:]), 0, paid[:, :-1]).sum(axis=0)
    ages = np.minimum(np.arange(len(paid))[::-1], paid.shape[1] - 1)
    latest, shares = paid[np.arange(len(paid)), ages], paid_shares(factors)
    ultimates = latest / shares[ages]
    reserve = (ultimates - latest).sum()
    if reserve and np.isnan(error):
        raise ScrflowError(
            f"{label} is too regular for Mack's method. Give its shares as the line's `pattern`."
        )
    return ClaimsHistory(
        latest=latest[::-1][: paid.shape[1]].tolist(),
        numerators=(factors * denominators).tolist(),
        denominators=denominators.tolist(),
        reserve_cv=float(error / reserve) if reserve else 0.0,
        payment_noise=_payment_noise(paid, ultimates, shares_of_the_rest(shares)),
        own=own,
    )


def _mack(triangle: Triangle) -> tuple[np.ndarray, float]:
    """The development factors, and the standard error of the total reserve."""
    import chainladder

    rows, ages = np.nonzero(~np.isnan(triangle.paid))
    years = triangle.first_origin + rows
    cells = pd.DataFrame(
        {
            "origin": pd.to_datetime([f"{year}-01-01" for year in years]),
            "valued": pd.to_datetime([f"{year}-12-31" for year in years + ages]),
            "paid": triangle.paid[rows, ages],
        }
    )
    with warnings.catch_warnings(action="ignore"):
        triangle_of: Any = chainladder.Triangle  # its annotations declare it abstract
        data = triangle_of(cells, "origin", "valued", "paid", cumulative=True)
        # It pads the ages to the number of origins, and Mack's error is then not a number.
        data = data[data.development <= 12 * triangle.paid.shape[1]]
        developed = chainladder.Development(sigma_interpolation="mack").fit_transform(data)
        fitted = chainladder.MackChainladder().fit(developed)
        factors = np.asarray(developed.ldf_.values).ravel()[: triangle.paid.shape[1] - 1]
        return factors, float(fitted.total_mack_std_err_.to_numpy().item())


def _payment_noise(paid: np.ndarray, ultimates: np.ndarray, shares: np.ndarray) -> float:
    """One moment estimate for all ages, in which each cell counts by what was outstanding."""
    before = np.column_stack([np.zeros(len(paid)), paid[:, :-1]])
    # The youngest year's one payment is its own forecast.
    rest, payments = (ultimates[:, None] - before)[:-1], (paid - before)[:-1]
    room = np.where(np.isnan(payments), 0, shares * (1 - shares) * rest**2).sum()
    return (
        float(min(np.nansum((payments - shares * rest) ** 2) / room, MOST_NOISE)) if room else 0.0
    )


def schedule_p_triangle(name: str, line: str) -> Triangle:
    """The sample's companies together, as known at the end of its last accident year."""
    path = max(find_source_files("schedule_p", None).paths, key=lambda file: file.name)
    rows = pd.read_csv(path)
    if name not in (names := sorted(rows["LOB"].unique())):
        raise ScrflowError(
            f"`lines.{line}.pattern`: Schedule P has no line '{name}'. {suggestion(name, names)}"
        )
    rows = rows[(rows["LOB"] == name) & (rows["DevelopmentYear"] <= rows["AccidentYear"].max())]
    # Companies that report only some years would break the development.
    cells = rows.groupby("GRCODE")["CumPaidLoss"].transform("count")
    wide = rows[cells == cells.max()].pivot_table(
        "CumPaidLoss", "AccidentYear", "DevelopmentLag", aggfunc="sum"
    )
    return Triangle("", f"Schedule P, {name}", int(wide.index[0]), wide.to_numpy(float))
