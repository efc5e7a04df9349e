"""Synthetic markets whose truth is known: a history, and many continuations of it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special
from scipy.signal import lfilter

from scrflow.core.resources import read_resource
from scrflow.core.streams import random_stream

CORRELATION, BURN_IN = 0.3, 40
# The training errors of Hasgül's Table 5.10, as each line's deviation of shocks.
DEVIATIONS = np.array([0.054, 0.139, 0.034, 0.172, 0.098, 0.125])
# A lognormal with this deviation of its logarithm has a skewness of 1.5.
LOG_DEVIATION = 0.4435
# Each takes a random stream and a shape (…, period, line), and gives shocks of that shape.
Shocks = Callable[[np.random.Generator, tuple[int, ...]], np.ndarray]


def _normal(stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    common = stream.standard_normal((*shape[:-1], 1))
    return CORRELATION**0.5 * common + (1 - CORRELATION) ** 0.5 * stream.standard_normal(shape)


def _student(stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    grid = np.linspace(-6, 6, 2401)
    return (
        np.interp(_normal(stream, shape), grid, special.stdtrit(5, special.ndtr(grid))) * 0.6**0.5
    )


def _lognormal(stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    variance = LOG_DEVIATION**2
    return (
        np.expm1(LOG_DEVIATION * _normal(stream, shape) - variance / 2) / np.expm1(variance) ** 0.5
    )


def _cycle_shocks(stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    return 0.03 * _normal(stream, (*shape[:-1], 1)) * np.ones(shape[-1])


def _shifts(stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """In each line about once in ten years, by two and a half deviations."""
    return (stream.random(shape) < 0.025) * 2.5 * stream.standard_normal(shape)


def _catastrophes(stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """About once in ten years, on two lines in three, by three deviations on average."""
    struck = (stream.random((*shape[:-1], 1)) < 0.025) * stream.gamma(4, 0.75, (*shape[:-1], 1))
    return struck * (stream.random(shape) < 2 / 3)


@dataclass(frozen=True)
class World:
    """Hasgül's six models, plus `extra` shocks that pass through the autoregression `memory`."""

    shocks: Shocks = _normal
    extra: Shocks | None = None
    memory: tuple[float, ...] = (1.0,)
    periods: int = 40
    per_year: int = 4


WORLDS = {
    "normal": World(),
    "student": World(_student),
    "skewed": World(_lognormal),
    # A cycle of seven years that all lines share, with a deviation of about 0.7 of their shocks'.
    "cycles": World(
        extra=lambda s, shape: 1.7 * _cycle_shocks(s, shape), memory=(1, -1.891, 0.9409)
    ),
    "level_shifts": World(extra=_shifts, memory=(1, -1)),
    "common_shocks": World(extra=_catastrophes),
    "annual": World(periods=20, per_year=1),
}


def _filters(per_year: int) -> list[tuple[np.ndarray, np.ndarray]]:
    filters = []
    for model in read_resource("papers/hasgul2023.yaml")["lines"].values():
        ar, ma = np.array([1, *(-a for a in model["ar"])]), np.array([1, *model["ma"]])
        if model["order"][1]:
            ar = np.convolve(ar, [1, -1])
        if model["order"][4] and per_year == 4:
            ar, ma = np.convolve(ar, [1, 0, 0, 0, -1]), np.convolve(ma, [1, 0, 0, 0, *model["sma"]])
        filters.append((ma, ar))
    return filters


def draw_world(name: str, seed: int, futures: int) -> tuple[pd.DataFrame, np.ndarray]:
    """A history of loss ratios, and the lines' mean loss ratio of the next year in each future."""
    world, stream = WORLDS[name], random_stream(seed, "world", name)
    means = [model["mean"] for model in read_resource("papers/hasgul2023.yaml")["lines"].values()]
    length, lines = BURN_IN + world.periods, len(means)
    parts = [(world.shocks, _filters(world.per_year))]
    if world.extra:
        parts.append((world.extra, [(np.ones(1), np.array(world.memory))] * lines))
    # Each path is linear in its shocks: the past's effect, plus the future's.
    path, surprises = np.zeros((length + world.per_year, lines)), np.zeros(futures)
    for shocks, filters in parts:
        past = (
            np.r_[shocks(stream, (length, lines)), np.zeros((world.per_year, lines))] * DEVIATIONS
        )
        future = shocks(stream, (futures, world.per_year, lines)) * DEVIATIONS
        for line, (ma, ar) in enumerate(filters):
            path[:, line] += lfilter(ma, ar, past[:, line])
            effects = np.cumsum(lfilter(ma, ar, np.eye(1, world.per_year)[0]))[::-1]
            surprises += future[:, :, line] @ effects / (lines * world.per_year)
    path += means - path[BURN_IN:length].mean(axis=0)
    index = pd.period_range("2000", periods=world.periods, freq="Q" if world.per_year == 4 else "Y")
    history = pd.DataFrame(path[BURN_IN:length], index, [f"line {n}" for n in range(1, lines + 1)])
    return history, path[length:].mean() + surprises
