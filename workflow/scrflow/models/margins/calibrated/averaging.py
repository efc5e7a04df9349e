"""Weigh the candidate models by a line's history, and forecast from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, softmax

from scrflow.core.periods import Period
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
    """The innovations are NaN where nothing was observed, and in the first period."""

    models: Models
    weights: np.ndarray
    innovations: np.ndarray  # by period: standardised, and averaged over the models
    surprises: np.ndarray  # by period: losses less those expected, over the period's size
    forecasts: np.ndarray  # (kept model, period ahead)
    loadings: np.ndarray  # (kept model, period ahead, shock): the effect of each standard shock


def resample(weights: np.ndarray, count: int) -> np.ndarray:
    """Systematic resampling: equally likely indices that stand for the weights, with no seed."""
    return np.searchsorted(np.cumsum(weights)[:-1], (np.arange(count) + 0.5) / count)


def median(values: np.ndarray) -> float:
    """As numpy's, whose checks take ten times as long as the sorting of so few values."""
    ordered = np.sort(values)
    return float(ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2


@dataclass(frozen=True)
class _Periods:
    """What the filter is told of each (period, line). Amounts are over the period's size."""

    premiums: np.ndarray
    losses: np.ndarray
    relative_sizes: np.ndarray  # over the last year's mean
    moves_state: np.ndarray
    tests_models: np.ndarray


def weigh_models(
    histories: Sequence[History],
    marked: np.ndarray,
    muted: np.ndarray,
    models: Models,
    horizon: int,
) -> list[Posterior]:
    """A robust filter for each model, which learns the series' deviation as it goes.

    The lines have the same periods, and say nothing of each other. Their `marked` periods (period,
    line) are predicted, but teach nothing. The `muted` ones move the level, but say nothing of the
    models or of the risk.
    """
    start, per_year = histories[0].start, histories[0].per_year
    sizes = np.column_stack([history.sizes for history in histories])
    premiums = np.column_stack([history.premiums for history in histories]) / sizes
    losses = np.column_stack([history.losses for history in histories]) / sizes
    observed = ~marked & ((premiums != 0) | (losses != 0))
    ordinary = observed & (premiums > THIN)
    by_line = zip(losses.T, premiums.T, (ordinary & ~muted).T, strict=True)
    levels, guesses = np.transpose([_first_guess(x[used] / p[used]) for x, p, used in by_line])
    # The first ordinary period sets the level, and is no test of a model.
    since_first = np.arange(len(sizes))[:, None] - ordinary.argmax(axis=0)
    tests = observed & (since_first > 0) & ~muted
    usual_sizes = [history.annual_size / per_year for history in histories]
    periods = _Periods(premiums, losses, sizes / usual_sizes, observed & (since_first >= 0), tests)

    state = State(models, per_year, levels)
    log_likelihoods, deviations, errors, standardised = _filter(state, start, periods, guesses)
    weights = softmax(log_likelihoods, axis=1)
    kept = np.array([resample(of_line, KEPT_MODELS) for of_line in weights])
    forecasts, loadings = _forecast(state.for_forecast(kept, horizon), histories[0].end, horizon)
    loadings *= np.take_along_axis(deviations, kept, axis=1)[:, :, None, None]
    innovations = np.where(tests, np.vecdot(standardised, weights / deviations), np.nan).T
    surprises = np.vecdot(errors, weights).T
    return [
        Posterior(models, *of_line)
        for of_line in zip(weights, innovations, surprises, forecasts, loadings, strict=True)
    ]


def _filter(
    state: State, start: Period, periods: _Periods, guesses: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Runs the state through the periods, from the lines' first `guesses` at their deviations.

    Returns log-likelihoods and deviations (line, model), and the errors (period, line, model) as
    they are and standardised.
    """
    models, tests = state.dynamics.models, periods.tests_models[:, :, None].astype(float)
    counts = GUESS_PERIODS + np.cumsum(tests, axis=0) - tests
    premiums, moves_state = periods.premiums[:, :, None], periods.moves_state[:, :, None] * 1.0
    of_missing_premium = (MISSING_PREMIUM_DEVIATION * (1 - premiums) ** 2) ** 2
    # What depends on a model's size exponent or degrees alone is computed once for each option.
    exponents, exponent_of = np.unique(models.size_exponent[0], return_inverse=True)
    size_effects = periods.relative_sizes[:, :, None] ** -exponents
    options, option_of = np.unique(models.degrees[0], return_inverse=True)
    # The deviation is itself uncertain, which makes the tails heavier.
    by_option = 1 / (1 / options + 1 / (counts + GUESS_PERIODS))

    # A misfit is minus twice the log-density of Student's t, without its peak.
    misfits = np.zeros(models.degrees.shape)
    squares = misfits + GUESS_PERIODS * guesses[:, None] ** 2
    errors, standardised = np.empty((2, len(tests), *squares.shape))
    for period, is_test in enumerate(tests):
        noise = state.dynamics.noise * size_effects[period].take(exponent_of, axis=1)
        prediction = state.predict(
            (start.ordinal + period) % start.per_year, premiums[period], noise
        )
        error = errors[period] = periods.losses[period, :, None] - prediction.means[0]
        scale = squares / counts[period]
        variance = prediction.variance + of_missing_premium[period] / scale
        standardised[period] = error / np.sqrt(variance)
        square = standardised[period] ** 2 / scale
        degrees = by_option[period].take(option_of, axis=1)
        misfits += is_test * ((degrees + 1) * np.log1p(square / degrees) + np.log(variance * scale))
        squares += is_test * scale * square * (models.degrees + 1) / (models.degrees + square)
        credibility = np.minimum((degrees + 1) / (degrees + square), moves_state[period])
        state.update(prediction, error, credibility / variance)
    log_likelihoods = (tests * _log_peak(by_option)).sum(axis=0)[:, option_of] - misfits / 2
    deviations = np.sqrt(squares / (GUESS_PERIODS + tests.sum(axis=0)))
    return log_likelihoods, deviations, errors, standardised


def _first_guess(ratios: np.ndarray) -> tuple[float, float]:
    """The level, and a deviation between the typical change and the mean one."""
    changes = np.abs(np.diff(ratios))
    deviation = np.sqrt(median(changes) * changes.mean()) if len(changes) else 0.0
    return median(ratios) if len(ratios) else 0.0, max(deviation, SMALLEST_DEVIATION)


def _log_peak(degrees: np.ndarray) -> np.ndarray:
    """The log-density of Student's t at 0, but for a constant."""
    return gammaln((degrees + 1) / 2) - gammaln(degrees / 2) - np.log(degrees) / 2


def _forecast(state: State, origin: Period, horizon: int) -> tuple[np.ndarray, np.ndarray]:
    """The future's innovations are independent shocks, and the filter passes each on."""
    noise = state.dynamics.noise
    forecasts = np.empty((*noise.shape, horizon))
    loadings = np.empty((*noise.shape, horizon, horizon))
    for step in range(horizon):
        prediction = state.predict((origin + (step + 1)).part - 1, 1.0, noise)
        deviation = np.sqrt(prediction.variance)
        forecasts[:, :, step] = prediction.means[0]
        loadings[:, :, step] = prediction.means[1:].transpose(1, 2, 0)
        loadings[:, :, step, step] = deviation
        state.update(prediction, deviation, 1 / prediction.variance, path=step + 1)
    return forecasts, loadings
