"""Kalman's filter for many candidate models at once. The last axis of each array is the model."""

from dataclasses import dataclass

import numpy as np

from scrflow.models.margins.calibrated.candidates import Models

# The rows of the state. Those from SEASONS on are one for each period of the year.
LEVEL, CYCLE, CYCLE_PARTNER, PERSISTENT, LAST_NOISE, SEASONS = range(6)
# Assumed: a cycle keeps this share of its swing from one year to the next.
CYCLE_DAMPING = 0.85
# The variance of the first level: as good as no knowledge of it.
DIFFUSE = 1e6


@dataclass(frozen=True)
class Prediction:
    means: np.ndarray  # (path, model)
    variance: np.ndarray  # (model)
    covariances: np.ndarray  # (state, model): of each state with the observation


class State:
    """Means (state, path, model) and covariances (state, state, model), in the series' variance.

    Path 0 is the series. A forecast adds a path for the effect of each future shock.
    """

    def __init__(self, models: Models, per_year: int, level: float) -> None:
        self.models, self.per_year = models, per_year
        self.noise = models.noise_variance(per_year)
        self._damping = CYCLE_DAMPING ** (1 / per_year)
        angle = 2 * np.pi / (models.cycle_years * per_year)
        self._cos, self._sin = self._damping * np.cos(angle), self._damping * np.sin(angle)
        variances = np.ones((SEASONS + (per_year if per_year > 1 else 0), len(models)))
        variances[LEVEL] = DIFFUSE
        variances[CYCLE] = variances[CYCLE_PARTNER] = models.cycle**2
        variances[PERSISTENT], variances[SEASONS:] = models.persistent**2, models.seasons**2
        self._stationary = variances * self.noise
        self.covariances = np.eye(len(variances))[:, :, None] * self._stationary
        self.means = np.zeros((len(variances), 1, len(models)))
        self.means[LEVEL] = level

    def for_forecast(self, chosen: np.ndarray, horizon: int) -> "State":
        state = State(self.models.part(chosen), self.per_year, 0.0)
        state.covariances = self.covariances[:, :, chosen]
        state.means = np.pad(self.means[:, :, chosen], ((0, 0), (0, horizon), (0, 0)))
        return state

    def predict(self, season: int, premium: float, noise: np.ndarray) -> Prediction:
        """Step to the next period, and predict its losses for this share of its usual premium."""
        self._advance(season)
        rows = [LEVEL, CYCLE, PERSISTENT, *([SEASONS + season] if self.per_year > 1 else [])]

        def observed(states: np.ndarray) -> np.ndarray:
            total = sum(states[row] for row in rows)
            return premium * total - self.models.reversal * states[LAST_NOISE]

        means, covariances = observed(self.means), observed(self.covariances)
        variance = observed(covariances) + noise
        # This period's noise takes the place of the last.
        self.means[LAST_NOISE] = self.covariances[LAST_NOISE] = self.covariances[:, LAST_NOISE] = 0
        self.covariances[LAST_NOISE, LAST_NOISE] = covariances[LAST_NOISE] = noise
        return Prediction(means, variance, covariances)

    def update(
        self, prediction: Prediction, error: np.ndarray, precision: np.ndarray, path: int = 0
    ) -> None:
        gain = prediction.covariances * precision
        self.means[:, path] += gain * error
        self.covariances -= gain[:, None] * prediction.covariances

    def _advance(self, season: int) -> None:
        models, cos, sin = self.models, self._cos, self._sin
        for states in (self.means, self.covariances, self.covariances.swapaxes(0, 1)):
            cycle, partner = states[CYCLE].copy(), states[CYCLE_PARTNER]
            states[CYCLE] = cos * cycle + sin * partner
            states[CYCLE_PARTNER] = cos * partner - sin * cycle
            states[PERSISTENT] *= models.persistence
        self.covariances[LEVEL, LEVEL] += models.level_step**2 / self.per_year * self.noise
        for row in (CYCLE, CYCLE_PARTNER):
            self.covariances[row, row] += self._stationary[row] * (1 - self._damping**2)
        renewed = 1 - models.persistence**2
        self.covariances[PERSISTENT, PERSISTENT] += self._stationary[PERSISTENT] * renewed
        if self.per_year > 1:
            row = SEASONS + season
            self.covariances[row, row] += self._stationary[row] * models.season_drift**2
