"""Tests of stationarity and of residuals, with the conventions of the R functions named."""

import math
import warnings

import numpy as np
from pmdarima.arima import ADFTest
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.diagnostic import acorr_ljungbox, het_breuschpagan
from statsmodels.tsa.stattools import acf, adfuller, kpss, levinson_durbin

from scrflow.models.margins.sarima.normality import shapiro_wilk_p
from scrflow.models.margins.sarima.results import Correlogram, Diagnostics, Stationarity
from scrflow.models.margins.series import is_constant

MIN_TEST_POINTS = 6  # assumed: with fewer, a test is not attempted


def stationarity_tests(values: np.ndarray, per_year: int) -> Stationarity:
    """ADF, KPSS and OCSB. A test that the series is too short for gives None."""
    if len(values) < MIN_TEST_POINTS or is_constant(values):
        return Stationarity(None, None, None, None, None, None)
    scaled = values / values.std()
    with warnings.catch_warnings():
        # They warn of p-values past the ends of their tables, which are then the ends.
        warnings.simplefilter("ignore")
        return Stationarity(*_adf(scaled), *_kpss(scaled), *_ocsb(scaled, per_year))


def _adf(values: np.ndarray) -> tuple[float | None, float | None]:
    """As tseries::adf.test: constant, trend and ⌊(n − 1)^⅓⌋ lags."""
    lags = int((len(values) - 1) ** (1 / 3))
    if len(values) < 2 * lags + 6:
        return None, None
    statistic = adfuller(values, maxlag=lags, regression="ct", autolag=None)[0]
    try:
        # pmdarima interpolates in the same table as R; statsmodels has MacKinnon's p-values.
        p_value = ADFTest(k=lags).should_diff(values)[0]
    except (ValueError, np.linalg.LinAlgError):
        return None, None
    return _finite(statistic), _finite(p_value)


def _kpss(values: np.ndarray) -> tuple[float | None, float | None]:
    """As tseries::kpss.test: level stationarity, with the short truncation lag."""
    statistic, p_value, *_ = kpss(values, "c", nlags=int(4 * (len(values) / 100) ** 0.25))
    return _finite(statistic), _finite(p_value)


def _ocsb(values: np.ndarray, season: int) -> tuple[float | None, float | None]:
    """As forecast::ocsb.test, without lags (which pmdarima's version cannot do)."""
    if season == 1 or len(values) < season + 1 + MIN_TEST_POINTS:
        return None, None
    seasonal, regular = values[season:] - values[:-season], np.diff(values)
    regression = OLS(np.diff(seasonal), np.column_stack([seasonal[:-1], regular[:-season]])).fit()
    # The 5% point, by the curve that Hyndman and Khandakar's package fits to simulations.
    distance = math.log(season) - 0.7656451
    critical = -0.2937411 * math.exp(-0.2850853 * distance - 0.05983644 * distance**2) - 1.652202
    return _finite(regression.tvalues[1]), critical


def residual_tests(residuals: np.ndarray, per_year: int, arma_terms: int) -> Diagnostics:
    """Ljung-Box as forecast::checkresiduals; Breusch-Pagan as lmtest::bptest against time."""
    count = len(residuals)
    if count < MIN_TEST_POINTS:
        return Diagnostics(None, shapiro_wilk_p(residuals), None)
    scaled = residuals / residuals.std()
    lags = max(min(2 * per_year if per_year > 1 else 10, round(count / 5)), arma_terms + 3)
    ljung_box = None
    if lags < count:
        ljung_box = _finite(acorr_ljungbox(scaled, [lags], model_df=arma_terms).lb_pvalue.iloc[0])
    time = np.column_stack([np.ones(count), np.arange(count)])
    breusch_pagan = het_breuschpagan(OLS(scaled, time).fit().resid, time)[1]
    return Diagnostics(ljung_box, shapiro_wilk_p(residuals), _finite(breusch_pagan))


def correlogram(values: np.ndarray, per_year: int) -> Correlogram:
    if len(values) < 4 or is_constant(values):
        return Correlogram([], [], 0.0)
    lags = min(max(3 * per_year, 8), len(values) // 2)
    correlations = acf(values, nlags=lags, fft=False)
    partial = levinson_durbin(correlations, nlags=lags, isacov=True)[2]
    band = 1.96 / len(values) ** 0.5  # holds 95% of the autocorrelations of white noise
    return Correlogram(correlations[1:].tolist(), partial[1:].tolist(), band)


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
