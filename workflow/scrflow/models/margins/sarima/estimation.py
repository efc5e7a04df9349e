"""Exact maximum likelihood for a SARIMA model of given orders, as R's Arima."""

import math
import warnings

import numpy as np
from scipy.linalg import toeplitz
from scipy.signal import lfilter, lfiltic
from statsmodels.tools.numdiff import approx_hess3
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.statespace.sarimax import SARIMAX, SARIMAXResults

from scrflow.core.phrases import phrase
from scrflow.models.margins.sarima.results import Coefficient, Order, SarimaFit
from scrflow.models.margins.series import is_constant

MAX_ITERATIONS = 200


class FitError(Exception):
    """The message completes the sentence "The model …"."""


def differencing_polynomial(d: int, seasonal_d: int, season: int) -> np.ndarray:
    """The coefficients of (1 − B)^d (1 − B^s)^D, from lag 0."""
    polynomial = np.ones(1)
    for lag in [1] * d + [season] * seasonal_d:
        polynomial = np.convolve(polynomial, np.r_[1.0, np.zeros(lag - 1), -1.0])
    return polynomial


def difference(values: np.ndarray, d: int, seasonal_d: int, season: int) -> np.ndarray:
    polynomial = differencing_polynomial(d, seasonal_d, season)
    return lfilter(polynomial, 1.0, values)[len(polynomial) - 1 :]


def fit_sarima(values: np.ndarray, order: Order, season: int, horizon: int) -> SarimaFit:
    """Fit an ARMA model to the differenced series, which leaves no start-up residuals."""
    changes = difference(values, order.d, order.D, season)
    count, parameters = len(changes), order.coefficients + 1  # and the variance
    if count < max(parameters + 2, season * max(order.P, order.Q) + 2):
        raise FitError(
            phrase("needs more than the {count} periods that are left to fit it", count=count)
        )
    if is_constant(changes):
        raise FitError(phrase("leaves no variation: the series follows an exact pattern"))
    # The optimiser's tolerances suit values near 1, whatever the size of the ratios.
    centre = changes.mean() if order.constant else 0.0
    unit = changes.std()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = _maximise_likelihood((changes - centre) / unit, order, season)
        errors = _standard_errors(result)
        ahead = result.forecast(horizon, exog=np.ones(horizon) if order.constant else None)

    loglik = float(result.llf - count * math.log(unit))
    aic = 2 * parameters - 2 * loglik
    differencing = differencing_polynomial(order.d, order.D, season)
    forecast = centre + unit * ahead
    if len(differencing) > 1:
        last_values = lfiltic([1.0], differencing, values[::-1])
        forecast, _ = lfilter([1.0], differencing, forecast, zi=last_values)
    ar, ma = result.polynomial_reduced_ar, result.polynomial_reduced_ma
    roots = np.abs(np.r_[np.roots(ar[::-1]), np.roots(ma[::-1])])
    deviation = unit * math.sqrt(result.scale)
    # Like R's, the first residuals are shrunk to the variance of the later ones.
    shocks = result.forecasts_error[0] / np.sqrt(result.forecasts_error_cov[0, 0])
    persistence = lfilter([1.0], differencing, _persistence(ar, ma, count, horizon), axis=0)
    return SarimaFit(
        order=order,
        periods=len(values),
        coefficients=_coefficients(result.params, errors, order, season, centre, unit),
        variance=deviation**2,
        loglik=loglik,
        aic=aic,
        aicc=aic + 2 * parameters * (parameters + 1) / (count - parameters - 1),
        bic=parameters * math.log(count) - 2 * loglik,
        smallest_root=float(roots.min()) if len(roots) else None,
        residuals=(deviation * shocks).tolist(),
        forecast=forecast.tolist(),
        persistence=persistence.tolist(),
    )


def _persistence(ar: np.ndarray, ma: np.ndarray, seen: int, horizon: int) -> np.ndarray:
    """The Cholesky factor of the future's covariance, given the past.

    It holds the ψ-weights, and is larger than they are where an MA root near 1 leaves the last
    shocks uncertain.
    """
    try:
        covariance = toeplitz(arma_acovf(ar, ma, nobs=seen + horizon))
        return np.linalg.cholesky(covariance)[seen:, seen:]
    except (ValueError, np.linalg.LinAlgError) as error:
        raise FitError(phrase("did not converge to a stationary model")) from error


def _maximise_likelihood(scaled: np.ndarray, order: Order, season: int) -> SARIMAXResults:
    try:
        model = SARIMAX(
            scaled,
            exog=np.ones(len(scaled)) if order.constant else None,
            order=(order.p, 0, order.q),
            seasonal_order=(order.P, 0, order.Q, season if order.P or order.Q else 0),
            concentrate_scale=True,
        )
    except ValueError as error:
        raise FitError(phrase("has a regular lag that is also one of its seasonal lags")) from error
    zeros = np.zeros(order.coefficients)
    arma_terms = order.p + order.q + order.P + order.Q
    if arma_terms == 0:
        return model.filter(zeros, cov_type="none")
    # With several terms the likelihood can have several peaks, so try statsmodels' start too.
    starts = [zeros] if arma_terms == 1 else [zeros, None]
    fits = [_optimise(model, start) for start in starts]
    converged = [fit for fit in fits if fit is not None]
    if not converged:
        raise FitError(phrase("did not converge"))
    return max(converged, key=lambda fit: fit.llf)


def _optimise(model: SARIMAX, start: np.ndarray | None) -> SARIMAXResults | None:
    """The fit at the peak that `start` leads to, or None if it does not converge."""
    # L-BFGS can stall at the peak itself; the simplex method then confirms or leaves it.
    for options in (
        {"method": "lbfgs", "maxiter": MAX_ITERATIONS, "pgtol": 1e-7},
        {"method": "nm", "maxiter": 5 * MAX_ITERATIONS},
    ):
        try:
            result = model.fit(start, disp=0, cov_type="none", **options)
        except (ValueError, IndexError, np.linalg.LinAlgError):
            return None
        # A filter that breaks down at a unit root reports zero variances and a false likelihood.
        if not np.isfinite(result.llf) or not np.all(result.forecasts_error_cov > 0):
            return None
        if result.mle_retvals["converged"]:
            return result
        start = result.params
    return None


def _standard_errors(result: SARIMAXResults) -> np.ndarray:
    """From the curvature of the likelihood; not a number where that is not a peak's."""
    parameters = np.asarray(result.params)
    try:
        curvature = approx_hess3(parameters, result.model.loglike, epsilon=1e-4)
        return np.sqrt(np.diag(np.linalg.inv(-curvature)))
    except (ValueError, np.linalg.LinAlgError):
        return np.full(len(parameters), np.nan)


def _coefficients(
    estimates: np.ndarray, errors: np.ndarray, order: Order, season: int, centre: float, unit: float
) -> list[Coefficient]:
    """In R's names and units: the constant is scaled back, and a drift is per period."""
    terms = (("ar", order.p), ("ma", order.q), ("sar", order.P), ("sma", order.Q))
    names = [f"{term}{lag}" for term, lags in terms for lag in range(1, lags + 1)]
    estimates, errors = np.array(estimates), errors.copy()
    if order.constant:
        names.insert(0, "drift" if order.d + order.D else "mean")
        periods = season if order.D else 1
        estimates[0] = (centre + unit * estimates[0]) / periods
        errors[0] *= unit / periods
    return [_z_test(*term) for term in zip(names, estimates.tolist(), errors.tolist(), strict=True)]


def _z_test(name: str, estimate: float, error: float) -> Coefficient:
    if not 0 < error < math.inf:
        return Coefficient(name, estimate, None, None, None)
    z = estimate / error
    return Coefficient(name, estimate, error, z, math.erfc(abs(z) / math.sqrt(2)))
