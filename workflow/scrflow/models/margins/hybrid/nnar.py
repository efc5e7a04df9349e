"""Neural autoregression NNAR(p,P,k), as R's forecast::nnetar."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from scrflow.models.margins.hybrid.variable_metric import minimise

# The defaults of R's nnet, which nnetar keeps.
ITERATIONS = 100
START_RANGE = 0.7


@dataclass(frozen=True)
class Shape:
    """p regular lags, P seasonal lags and k hidden units."""

    p: int
    P: int
    k: int

    def lags(self, season: int) -> list[int]:
        return sorted({*range(1, self.p + 1), *(season * year for year in range(1, self.P + 1))})

    def weights(self, season: int) -> int:
        """Their number: each unit's inputs, bias and output weight, and the output's bias."""
        return (len(self.lags(season)) + 2) * self.k + 1

    def __str__(self) -> str:
        return f"NNAR({self.p},{self.P},{self.k})"


@dataclass(frozen=True)
class Network:
    """The mean of several networks; each row of `weights` is one of them."""

    shape: Shape
    lags: list[int]
    centre: float
    scale: float
    weights: list[list[float]]
    iterations: int = ITERATIONS

    def fitted(self, values: np.ndarray) -> np.ndarray:
        """One-step predictions of all values but the first max(lags)."""
        inputs = lagged_inputs((values - self.centre) / self.scale, self.lags)[:-1]
        _, outputs = _forward(np.array(self.weights), inputs)
        return self.centre + self.scale * outputs.mean(axis=0)

    def forecast(self, values: np.ndarray, horizon: int) -> np.ndarray:
        """Recursive forecasts: each step's mean prediction is the next step's input."""
        path, weights = (values - self.centre) / self.scale, np.array(self.weights)
        for _ in range(horizon):
            _, outputs = _forward(weights, lagged_inputs(path, self.lags)[-1:])
            path = np.append(path, outputs.mean())
        return self.centre + self.scale * path[len(values) :]


def fit_network(
    values: np.ndarray,
    shape: Shape,
    season: int,
    starts: int,
    stream: np.random.Generator,
    iterations: int = ITERATIONS,
) -> Network:
    """Trains `starts` networks from random weights, by least squares on standardised values."""
    lags = shape.lags(season)
    centre, scale = float(values.mean()), float(values.std(ddof=1))
    scaled = (values - centre) / scale
    inputs, targets = lagged_inputs(scaled, lags)[:-1], scaled[lags[-1] :]
    weights = minimise(
        lambda batch: squared_error(batch, inputs, targets),
        lambda batch: squared_error_gradient(batch, inputs, targets),
        stream.uniform(-START_RANGE, START_RANGE, (starts, shape.weights(season))),
        iterations,
    )
    return Network(shape, lags, centre, scale, weights.tolist(), iterations)


def lagged_inputs(values: np.ndarray, lags: list[int]) -> np.ndarray:
    """A row of 1 and the lagged values for each period they exist for, the next one included."""
    columns = [values[lags[-1] - lag : len(values) + 1 - lag] for lag in lags]
    return np.column_stack([np.ones(len(columns[0])), *columns])


def _forward(weights: np.ndarray, inputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Hidden activations (network, unit, period) and outputs (network, period).

    A row of weights holds each unit's bias and input weights, the units' output weights, and last
    the output's bias.
    """
    width = inputs.shape[1]
    units = (weights.shape[1] - 1) // (width + 1)
    hidden = expit(weights[:, : units * width].reshape(-1, units, width) @ inputs.T)
    return hidden, (weights[:, None, units * width : -1] @ hidden)[:, 0] + weights[:, -1:]


def squared_error(weights: np.ndarray, inputs: np.ndarray, targets: np.ndarray) -> np.ndarray:
    return ((_forward(weights, inputs)[1] - targets) ** 2).sum(axis=1)


def squared_error_gradient(
    weights: np.ndarray, inputs: np.ndarray, targets: np.ndarray
) -> np.ndarray:
    """By back-propagation. Shape (network, weight), in the order that `_forward` describes."""
    hidden, outputs = _forward(weights, inputs)
    errors = 2 * (outputs - targets)
    output_weights = weights[:, -1 - hidden.shape[1] : -1, None]
    into_units = (errors[:, None] * output_weights * hidden * (1 - hidden)) @ inputs
    into_output = (hidden @ errors[:, :, None])[:, :, 0]
    output_bias = errors.sum(axis=1, keepdims=True)
    return np.concatenate([into_units.reshape(len(weights), -1), into_output, output_bias], axis=1)
