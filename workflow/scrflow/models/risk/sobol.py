"""Scrambled Sobol points in independent replicates, whose spread gives the Monte Carlo error."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from scipy.stats import qmc

from scrflow.core.streams import random_stream

# With 16 replicates an error is itself uncertain by under a fifth.
MIN_REPLICATES, MIN_DRAWS = 16, 1000
# Bounds the memory of a job: more draws then mean more replicates.
LARGEST_REPLICATE = 2**15
BITS = 30
# The value of each bit, from the highest.
PLACES = 2 ** np.arange(BITS, dtype=np.uint32)[::-1]


def replicate_plan(draws: int) -> tuple[int, int]:
    """The number and size of replicates. A size is a power of two, so `draws` is rounded up."""
    size = min(1 << (max(draws // MIN_REPLICATES, 1).bit_length() - 1), LARGEST_REPLICATE)
    return -(-draws // size), size


def sobol_replicates(draws: int, dimension: int, seed: int, *names: str) -> Iterator[np.ndarray]:
    """Uniforms (draw, coordinate)."""
    for coordinates in sobol_coordinates(draws, dimension, seed, *names):
        yield np.ascontiguousarray(coordinates.T)


def sobol_coordinates(draws: int, dimension: int, seed: int, *names: str) -> Iterator[np.ndarray]:
    """The same uniforms as (coordinate, draw)."""
    count, size = replicate_plan(draws)
    for replicate in range(count):
        (stream,) = random_stream(seed, *names, replicate).spawn(1)
        # The middle of each cell of the grid, so that no point is exactly 0.
        yield (_scrambled(dimension, size, stream) + 0.5) * 2.0**-BITS


def _scrambled(dimension: int, size: int, stream: np.random.Generator) -> np.ndarray:
    """The points of scipy's `Sobol`, as integers: a linear matrix scramble and a digital shift.

    scipy scrambles all 30 direction numbers bit by bit, which takes longer than a small simulation.
    """
    shift = stream.integers(2, size=(dimension, BITS), dtype=np.uint32) @ PLACES[::-1]
    matrices = stream.integers(2, size=(dimension, BITS, BITS), dtype=np.uint32)
    # Each row of a lower triangular matrix with a unit diagonal, as the bits of one number.
    rows = (matrices @ PLACES) & ~(PLACES - 1) | PLACES
    parities = np.bitwise_count(_directions(dimension, size)[:, :, None] & rows) & 1
    points = np.empty((dimension, size), dtype=np.uint32)
    points[:, 0] = shift
    # In Gray's code, the next 2^k points are the first 2^k backwards, with direction k added.
    for k, direction in enumerate(parities @ PLACES):
        points[:, 2**k : 2 ** (k + 1)] = points[:, 2**k - 1 :: -1] ^ direction[:, None]
    return points


@cache
def _directions(dimension: int, size: int) -> np.ndarray:
    """The direction numbers (k, coordinate) that `size` points need: point 2^(k+1) − 1 is one."""
    points = qmc.Sobol(dimension, scramble=False, bits=BITS).random(size)
    return (points[2 ** np.arange(1, size.bit_length()) - 1] * 2**BITS).astype(np.uint32)
