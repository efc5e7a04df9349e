"""Scrambled Sobol points in independent replicates, whose spread gives the Monte Carlo error."""

from collections.abc import Iterator

import numpy as np
from scipy.stats import qmc

from scrflow.core.streams import random_stream

# With 16 replicates an error is itself uncertain by under a fifth.
MIN_REPLICATES, MIN_DRAWS = 16, 1000
# Bounds the memory of a job: more draws then mean more replicates.
LARGEST_REPLICATE = 2**15
BITS = 30


def replicate_plan(draws: int) -> tuple[int, int]:
    """The number and size of replicates. A size is a power of two, so `draws` is rounded up."""
    size = min(1 << (max(draws // MIN_REPLICATES, 1).bit_length() - 1), LARGEST_REPLICATE)
    return -(-draws // size), size


def sobol_replicates(draws: int, dimension: int, seed: int, *names: str) -> Iterator[np.ndarray]:
    count, size = replicate_plan(draws)
    for replicate in range(count):
        engine = qmc.Sobol(dimension, bits=BITS, rng=random_stream(seed, *names, replicate))
        # The middle of each cell of the grid, so that no point is exactly 0.
        yield engine.random(size) + 2.0 ** -(BITS + 1)
