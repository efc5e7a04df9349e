"""Synthetic markets whose truth is known: a history, and many continuations of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special
from scipy.signal import lfilter

from scrflow.core.resources import read_resource
from scrflow.core.streams import random_stream

HIGHEST_CORRELATION = 0.8
BURN_IN = 40  # periods drawn and dropped before a history starts
EVENT_CHANCE = 0.025  # a quarter, or once in ten years; assumed
# The training errors of Hasgül's Table 5.10, as each line's deviation of shocks.
DEVIATIONS = np.array([0.054, 0.139, 0.034, 0.172, 0.098, 0.125])
# A lognormal with this deviation of its logarithm has a skewness of 1.5.
LOG_DEVIATION = 0.4435
# Each takes a random stream and a shape (…, period, line), and gives shocks of that shape.
Shocks = Callable[[np.random.Generator, tuple[int, ...]], np.ndarray]
# Each turns standard normal shocks into others with mean 0 and variance 1.
Shape = Callable[[np.ndarray], np.ndarray]
Filter = tuple[np.ndarray, np.ndarray]


def _normal(scores: np.ndarray) -> np.ndarray:
    return scores


def _student(scores: np.ndarray) -> np.ndarray:
    """Student's t with 5 degrees of freedom, whose variance of 5/3 is scaled to 1."""
    grid = np.linspace(-6, 6, 2401)
    return np.interp(scores, grid, special.stdtrit(5, special.ndtr(grid))) * (3 / 5) ** 0.5


def _lognormal(scores: np.ndarray) -> np.ndarray:
    variance = LOG_DEVIATION**2
    return np.expm1(LOG_DEVIATION * scores - variance / 2) / np.expm1(variance) ** 0.5


def _cycle_shocks(stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """The same in all lines, and sized to give the cycle about 0.7 of their shocks' deviation."""
    return 1.7 * 0.03 * stream.standard_normal((*shape[:-1], 1)) * np.ones(shape[-1])


def _shifts(stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """In each line about once in ten years, by two and a half deviations."""
    return np.where(stream.random(shape) < EVENT_CHANCE, 2.5 * stream.standard_normal(shape), 0.0)


def _catastrophes(stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """About once in ten years, on two lines in three, by three deviations on average."""
    shared = (*shape[:-1], 1)
    occurs, size = stream.random(shared) < EVENT_CHANCE, stream.gamma(4, 0.75, shared)
    return np.where(occurs & (stream.random(shape) < 2 / 3), size, 0.0)


@dataclass(frozen=True)
class World:
    """Hasgül's six models, plus `extra` shocks that pass through the autoregression `memory`."""

    shape: Shape = _normal
    correlation: float | None = 0.3  # between any two lines' shocks; None for one drawn per market
    extra: Shocks | None = None
    memory: tuple[float, ...] = (1.0,)
    periods: int = 40
    per_year: int = 4
    unequal: bool = False  # in size and growth, with a variance that falls as premium rises
    late_starts: bool = False  # of half the lines, which have one to eight years of history

    def shocks(self, stream: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
        correlation = self.correlation or 0.0
        common = correlation**0.5 * stream.standard_normal((*shape[:-1], 1))
        return self.shape(common + (1 - correlation) ** 0.5 * stream.standard_normal(shape))


SHAPES = {"normal": _normal, "student": _student, "skewed": _lognormal}
WORLDS = {
    **{name: World(shape) for name, shape in SHAPES.items()},
    **{
        f"{name}_varied": World(shape, None, unequal=True, late_starts=True)
        for name, shape in SHAPES.items()
    },
    **{f"{name}_independent": World(shape, 0.0) for name, shape in SHAPES.items()},
    **{f"{name}_correlated": World(shape, HIGHEST_CORRELATION) for name, shape in SHAPES.items()},
    # An AR(2) with a period of seven years, damped by 0.97 a quarter.
    "cycles": World(extra=_cycle_shocks, memory=(1, -1.891, 0.9409)),
    "level_shifts": World(extra=_shifts, memory=(1, -1)),
    "common_shocks": World(extra=_catastrophes),
    "annual": World(periods=20, per_year=1),
}


@dataclass(frozen=True)
class Market:
    """A history, next year's premiums, and the whole book's loss ratio in each true future."""

    ratios: pd.DataFrame
    premiums: pd.DataFrame
    volumes: pd.Series
    futures: np.ndarray


def _filters(per_year: int) -> list[Filter]:
    """The MA and AR polynomials of each of Hasgül's lines, with its differences."""
    filters = []
    for model in read_resource("papers/hasgul2023.yaml")["lines"].values():
        ar, ma = np.array([1, *(-a for a in model["ar"])]), np.array([1, *model["ma"]])
        _, d, _, _, seasonal_d, _ = model["order"]
        if d:
            ar = np.convolve(ar, [1, -1])
        if seasonal_d and per_year == 4:
            ar, ma = np.convolve(ar, [1, 0, 0, 0, -1]), np.convolve(ma, [1, 0, 0, 0, *model["sma"]])
        filters.append((ma, ar))
    return filters


def _premiums(world: World, stream: np.random.Generator, length: int, lines: int) -> np.ndarray:
    """Of each period and line. Unequal ones grow or shrink by up to 15% a year."""
    if not world.unequal:
        return np.ones((length, lines))
    years = (np.arange(length) - (length - world.per_year)) / world.per_year
    return stream.lognormal(size=lines) * np.exp(
        np.outer(years, stream.uniform(-0.15, 0.15, lines))
    )


def draw_world(name: str, seed: int, futures: int) -> Market:
    world, stream = WORLDS[name], random_stream(seed, "world", name)
    if world.correlation is None:
        world = replace(world, correlation=stream.uniform(0, HIGHEST_CORRELATION))
    means = [model["mean"] for model in read_resource("papers/hasgul2023.yaml")["lines"].values()]
    length, lines = BURN_IN + world.periods, len(means)
    premiums = _premiums(world, stream, length + world.per_year, lines)
    deviations = DEVIATIONS * np.sqrt(premiums[length] / premiums)
    shares = premiums[length:] / premiums[length:].sum()
    parts: list[tuple[Shocks, list[Filter]]] = [(world.shocks, _filters(world.per_year))]
    if world.extra:
        parts.append((world.extra, [(np.ones(1), np.array(world.memory))] * lines))
    # Each path is linear in its shocks: the past's effect, plus the future's.
    path, surprises = np.zeros_like(premiums), np.zeros(futures)
    for shocks, filters in parts:
        past = np.zeros_like(path)
        past[:length] = shocks(stream, (length, lines)) * deviations[:length]
        future = shocks(stream, (futures, world.per_year, lines)) * deviations[length:]
        for line, (ma, ar) in enumerate(filters):
            path[:, line] += lfilter(ma, ar, past[:, line])
            # The effect of each period's shock on the book's loss ratio of the year.
            effects = lfilter(ma, ar, np.eye(world.per_year)) @ shares[:, line]
            surprises += future[:, :, line] @ effects
    path += means - path[BURN_IN:length].mean(axis=0)
    index = pd.period_range("2000", periods=world.periods, freq="Q" if world.per_year == 4 else "Y")
    names = [f"line {n}" for n in range(1, lines + 1)]
    ratios = pd.DataFrame(path[BURN_IN:length], index, names)
    if world.late_starts:
        for line in stream.permutation(lines)[: lines // 2]:
            ratios.iloc[: -stream.integers(4, 33), line] = np.nan
    earned = pd.DataFrame(premiums[BURN_IN:length], index, names).where(ratios.notna())
    volumes = pd.Series(premiums[length:].sum(axis=0), names)
    return Market(ratios, earned, volumes, (path[length:] * shares).sum() + surprises)
