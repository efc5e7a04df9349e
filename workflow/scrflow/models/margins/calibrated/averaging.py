"""Weigh the candidate models by a line's history, and forecast from them."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, softmax

from scrflow.models.margins.calibrated.candidates import Models
from scrflow.models.margins.calibrated.state_space import State
from scrflow.models.margins.history import THIN, History

# How many equally likely models stand for the posterior.
KEPT_MODELS = 128
# Assumed: where a period has lost its premium, its losses may still be those of the usual one. So
# they have this further deviation, in loss ratio, times the square of the share that is missing.
MISSING_PREMIUM_DEVIATION = 0.5
# The first guess at the deviation counts for so many periods.
GUESS_PERIODS = 2
# Keeps a history without any change from dividing by zero.
SMALLEST_DEVIATION = 0.002


@dataclass(frozen=True)
class Posterior:
    """The arrays by period are NaN where nothing was observed, and in the first period."""

    models: Models
    weights: np.ndarray
    innovations: np.ndarray  # by period: standardised, and averaged over the models
    surprises: np.ndarray  # by period: losses less those expected, over the period's size
    forecasts: np.ndarray  # (kept model, period ahead)
    loadings: np.ndarray  # (kept model, period ahead, shock): the effect of each standard shock


def resample(weights: np.ndarray, count: int) -> np.ndarray:
    """Systematic resampling: equally likely indices that stand for the weights, with no seed."""
    return np.searchsorted(np.cumsum(weights)[:-1], (np.arange(count) + 0.5) / count)


def weigh_models(
    history: History, marked: np.ndarray, muted: np.ndarray, models: Models, horizon: int
) -> Posterior:
    """A robust filter for each model, which learns the series' deviation as it goes.

    The `marked` periods are predicted, but teach nothing. The `muted` ones move the level, but say
    nothing of the models or of the risk.
    """
    sizes, per_year = history.sizes, history.per_year
    premiums, losses = history.premiums / sizes, history.losses / sizes
    relative_sizes = sizes / sizes[-per_year:].mean()
    observed = ~marked & ((premiums != 0) | (losses != 0))
    ordinary = observed & (premiums > THIN)
    level, deviation = _first_guess(losses[ordinary & ~muted] / premiums[ordinary & ~muted])
    # The first ordinary period sets the level, and is no test of a model.
    first = int(np.argmax(ordinary))

    state = State(models, per_year, level)
    squares, count = np.full(len(models), GUESS_PERIODS * deviation**2), GUESS_PERIODS
    log_likelihoods = np.zeros(len(models))
    errors, standardised = np.full((2, len(sizes), len(models)), np.nan)
    for period, (premium, loss) in enumerate(zip(premiums, losses, strict=True)):
        noise = state.noise * relative_sizes[period] ** -models.size_exponent
        prediction = state.predict((history.start + period).part - 1, premium, noise)
        errors[period] = loss - prediction.means[0]
        if not observed[period] or period < first:
            continue
        scale = squares / count
        variance = (
            prediction.variance + (MISSING_PREMIUM_DEVIATION * (1 - premium) ** 2) ** 2 / scale
        )
        square = errors[period] ** 2 / (variance * scale)
        # The deviation is itself uncertain, which makes the tails heavier.
        degrees = 1 / (1 / models.degrees + 1 / (count + GUESS_PERIODS))
        credibility = np.minimum((degrees + 1) / (degrees + square), 1)
        if period > first and not muted[period]:
            log_likelihoods += _log_student(square, degrees) - np.log(variance * scale) / 2
            squares += scale * square * (models.degrees + 1) / (models.degrees + square)
            count += 1
            standardised[period] = errors[period] / np.sqrt(variance)
        state.update(prediction, errors[period], credibility / variance)

    weights, deviations = softmax(log_likelihoods), np.sqrt(squares / count)
    kept = resample(weights, KEPT_MODELS)
    forecasts, loadings = _forecast(state.for_forecast(kept, horizon), history, horizon)
    innovations = standardised @ (weights / deviations)
    loadings *= deviations[kept, None, None]
    return Posterior(models, weights, innovations, errors @ weights, forecasts, loadings)


def _first_guess(ratios: np.ndarray) -> tuple[float, float]:
    """The level, and a deviation between the typical change and the mean one."""
    changes = np.abs(np.diff(ratios))
    deviation = np.sqrt(np.median(changes) * changes.mean()) if len(changes) else 0.0
    return float(np.median(ratios)) if len(ratios) else 0.0, max(deviation, SMALLEST_DEVIATION)


def _log_student(square: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """The density of Student's t at a value with this square, but for a constant."""
    peak = gammaln((degrees + 1) / 2) - gammaln(degrees / 2) - np.log(degrees) / 2
    return peak - (degrees + 1) / 2 * np.log1p(square / degrees)


def _forecast(state: State, history: History, horizon: int) -> tuple[np.ndarray, np.ndarray]:
    """The future's innovations are independent shocks, and the filter passes each on."""
    forecasts = np.empty((len(state.models), horizon))
    loadings = np.empty((len(state.models), horizon, horizon))
    for step in range(horizon):
        prediction = state.predict((history.end + (step + 1)).part - 1, 1.0, state.noise)
        deviation = np.sqrt(prediction.variance)
        forecasts[:, step], loadings[:, step] = prediction.means[0], prediction.means[1:].T
        loadings[:, step, step] = deviation
        state.update(prediction, deviation, 1 / prediction.variance, path=step + 1)
    return forecasts, loadings
