"""Kalman's filter for many lines and candidate models at once: each array's last two axes.

Two choices of coordinates save most of the arithmetic. The level is no state of its own, but part
of each season's. And the cycle is held as it would have stood at the start: its states then never
turn or fade, and only their weights in the observation do.
"""

from copy import copy
from dataclasses import dataclass

import numpy as np

from scrflow.models.margins.calibrated.candidates import Models

# The rows of the state. Those from SEASONS on are one for each period of the year.
LAST_NOISE, PERSISTENT, CYCLE, CYCLE_PARTNER, SEASONS = range(5)
# Assumed: a cycle keeps this share of its swing from one year to the next.
CYCLE_DAMPING = 0.85
# The variance of the first level: as good as no knowledge of it.
DIFFUSE = 1e6


@dataclass(frozen=True)
class Prediction:
    means: np.ndarray  # (path, line, model)
    variance: np.ndarray  # (line, model)
    covariances: np.ndarray  # (state, line, model): of each state with the observation


class Dynamics:
    """What a period does to the state (line, model). Variances are in the series' variance."""

    def __init__(self, models: Models, per_year: int) -> None:
        self.models, self.per_year = models, per_year
        self.noise = models.noise_variance(per_year)
        damping = CYCLE_DAMPING ** (1 / per_year)
        self.turn = damping * np.exp(2j * np.pi / (models.cycle_years * per_year))
        self.cycle = models.cycle**2 * self.noise
        self.persistent = models.persistent**2 * self.noise
        self.seasons = models.seasons**2 * self.noise * (per_year > 1)
        self.level_step = models.level_step**2 / per_year * self.noise
        self.cycle_step = self.cycle * (1 - damping**2)
        self.persistent_step = self.persistent * (1 - models.persistence**2)
        self.season_step = self.seasons * models.season_drift**2


class State:
    """`moments` has a row for each state: its covariances with the states, then its mean by path.

    Path 0 is the series. A forecast adds a path for the effect of each future shock. Only the upper
    triangle is kept up to date.
    """

    def __init__(self, models: Models, per_year: int, levels: np.ndarray) -> None:
        self._models, size = models, SEASONS + per_year
        for_each_line = np.tile(np.arange(len(models)), (len(levels), 1))
        self.dynamics = dynamics = Dynamics(models.part(for_each_line), per_year)
        self.moments = np.zeros((size, size + 1, *for_each_line.shape))
        self.moments[SEASONS:, SEASONS:size] = DIFFUSE * dynamics.noise
        self.moments[SEASONS:, size] = levels[:, None]
        variances = [dynamics.noise, dynamics.persistent, dynamics.cycle, dynamics.cycle]
        for row, variance in enumerate(variances + [dynamics.seasons] * per_year):
            self.moments[row, row] += variance
        # The weights of the cycle's two states in the observation, as a complex number.
        self._turned = np.ones_like(dynamics.turn)

    def for_forecast(self, chosen: np.ndarray, horizon: int) -> "State":
        """With the `chosen` (line, kept) of the models."""
        state, (size, columns, lines, models) = copy(self), self.moments.shape
        places = np.arange(lines)[:, None] * models + chosen
        state.dynamics = Dynamics(self._models.part(chosen), self.dynamics.per_year)
        state.moments = np.zeros((size, columns + horizon, *chosen.shape))
        state.moments[:, :columns] = self.moments.reshape(size, columns, -1).take(places, axis=2)
        state._turned = self._turned.take(places)
        return state

    def predict(self, season: int, premiums: np.ndarray | float, noise: np.ndarray) -> Prediction:
        """Step to the next period, and predict its losses for this share of its usual premium."""
        self._advance(season)
        moments, size = self.moments, len(self.moments)
        # The observation needs these rows whole.
        for row in (*range(1, SEASONS), SEASONS + season):
            moments[row, :row] = moments[:row, row]
        weights = np.empty((SEASONS, *noise.shape))
        weights[LAST_NOISE], weights[PERSISTENT] = -self.dynamics.models.reversal, premiums
        weights[CYCLE], weights[CYCLE_PARTNER] = self._turned.real, self._turned.imag
        weights[CYCLE:] *= premiums

        def observed(states: np.ndarray) -> np.ndarray:
            total = np.einsum("s...,s...->...", weights, states[:SEASONS])
            total += weights[PERSISTENT] * states[SEASONS + season]
            return total

        of_observation = observed(moments)
        variance = observed(of_observation) + noise
        # This period's noise takes the place of the last.
        moments[LAST_NOISE] = 0
        moments[LAST_NOISE, LAST_NOISE] = of_observation[LAST_NOISE] = noise
        return Prediction(of_observation[size:], variance, of_observation[:size])

    def update(
        self, prediction: Prediction, error: np.ndarray, precision: np.ndarray, path: int = 0
    ) -> None:
        """A precision of 0 stands for a period that was not observed."""
        gains, size = prediction.covariances * precision, len(self.moments)
        self.moments[:, size + path] += gains * error
        for row, gain in enumerate(gains):
            covariances = self.moments[row, row:size]
            covariances -= gain * prediction.covariances[row:]

    def _advance(self, season: int) -> None:
        dynamics, moments = self.dynamics, self.moments
        moments[PERSISTENT, PERSISTENT:] *= dynamics.models.persistence
        moments[: PERSISTENT + 1, PERSISTENT] *= dynamics.models.persistence
        moments[PERSISTENT, PERSISTENT] += dynamics.persistent_step
        self._turned = self._turned * dynamics.turn
        # A shock counts for more by as much as the cycle has faded, which is alike in all models.
        cycle_step = dynamics.cycle_step / abs(self._turned.item(0)) ** 2
        moments[CYCLE, CYCLE] += cycle_step
        moments[CYCLE_PARTNER, CYCLE_PARTNER] += cycle_step
        for row in range(SEASONS, len(moments)):
            moments[row, row : len(moments)] += dynamics.level_step
        moments[SEASONS + season, SEASONS + season] += dynamics.season_step
