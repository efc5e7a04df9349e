"""Which SARIMA models are worth fitting: the automatic search and its neighbours."""

import warnings
from dataclasses import replace

import numpy as np
from pmdarima import auto_arima

from scrflow.models.margins.sarima.diagnostics import stationarity_tests
from scrflow.models.margins.sarima.estimation import difference
from scrflow.models.margins.sarima.results import SIGNIFICANCE, Order
from scrflow.models.margins.series import is_constant

MAX_REGULAR_ORDER = 3
MAX_SEASONAL_ORDER = 1
PERIODS_PER_PARAMETER = 4  # assumed: the fewest that a searched model may rest on


def simplest_order(values: np.ndarray, season: int) -> Order:
    """No terms, and the differences that OCSB (seasonal) and then KPSS (regular) ask for."""
    tests = stationarity_tests(values, season)
    seasonal_d = int(
        tests.ocsb_statistic is not None
        and tests.ocsb_critical is not None
        and tests.ocsb_statistic > tests.ocsb_critical
    )
    kpss_p = stationarity_tests(difference(values, 0, seasonal_d, season), season).kpss_p
    d = int(kpss_p is not None and kpss_p < SIGNIFICANCE)
    return Order(0, d, 0, 0, seasonal_d, 0, constant=d + seasonal_d == 0)


def search_order(values: np.ndarray, simplest: Order, season: int) -> Order | None:
    """pmdarima's stepwise choice by AICc, or None if the search fails.

    It gets the differenced series in standard units, because its AICc counts the undifferenced
    length and its optimiser stalls on small numbers.
    """
    changes = difference(values, simplest.d, simplest.D, season)
    if is_constant(changes):
        return None
    regular = min(MAX_REGULAR_ORDER, max(len(changes) // PERIODS_PER_PARAMETER - 1, 1))
    seasonal = MAX_SEASONAL_ORDER if season > 1 else 0
    may_drift = simplest.d + simplest.D == 1
    centre = changes.mean() if simplest.constant else 0.0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            found = auto_arima(
                (changes - centre) / changes.std(),
                d=0,
                D=0,
                m=season,
                seasonal=season > 1,
                start_p=1,
                start_q=1,
                start_P=seasonal,
                start_Q=0,
                max_p=regular,
                max_q=regular,
                max_P=seasonal,
                max_Q=seasonal,
                with_intercept=may_drift,
                information_criterion="aicc",
                error_action="ignore",
                sarimax_kwargs={"concentrate_scale": True},
                cov_type="none",
            )
        except (ValueError, IndexError, np.linalg.LinAlgError):
            return None
    p, _, q = found.order
    seasonal_p, _, seasonal_q, _ = found.seasonal_order
    constant = simplest.constant or (may_drift and bool(found.with_intercept))
    return replace(simplest, p=p, q=q, P=seasonal_p, Q=seasonal_q, constant=constant)


def neighbours(order: Order, season: int) -> list[Order]:
    """The models with one term more or less, the drift among the terms."""
    seasonal = MAX_SEASONAL_ORDER if season > 1 else 0
    limits = {"p": MAX_REGULAR_ORDER, "q": MAX_REGULAR_ORDER, "P": seasonal, "Q": seasonal}
    near = [
        replace(order, **{term: getattr(order, term) + step})
        for term, limit in limits.items()
        for step in (-1, 1)
        if 0 <= getattr(order, term) + step <= limit
    ]
    if order.d + order.D == 1:
        near.append(replace(order, constant=not order.constant))
    return near


def is_affordable(order: Order, periods: int, season: int) -> bool:
    """Whether the differenced series is long enough for the coefficients and the variance."""
    usable = periods - order.d - season * order.D
    return (order.coefficients + 1) * PERIODS_PER_PARAMETER <= usable
