"""Random streams whose normal scores are recorded, and can be given from outside."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import ndtr

from scrflow.core.streams import random_stream


@dataclass
class Drivers:
    """A batch's drivers, numbered as they are drawn. That order is the same under any stress."""

    seed: int
    batch: tuple[str | int, ...]
    paths: int
    given: Mapping[int, np.ndarray] = field(default_factory=dict)
    drawn: list[np.ndarray] = field(default_factory=list)
    sources: list[tuple[str, ...]] = field(default_factory=list)  # the names of each one's stream

    def stream(self, *names: str) -> np.random.Generator:
        return _Stream(self, names)


class _Stream(np.random.Generator):
    """Its `standard_normal` and `random` are drivers, so they must give whole rows of paths."""

    def __init__(self, drivers: Drivers, names: tuple[str, ...]) -> None:
        plain = random_stream(drivers.seed, "dfa", "first year", *drivers.batch, *names)
        super().__init__(plain.bit_generator)
        self.drivers, self.names = drivers, names

    def standard_normal(self, size: Any) -> np.ndarray:  # type: ignore[override]
        scores, drivers = super().standard_normal(size), self.drivers
        for row in scores.reshape(-1, drivers.paths):
            row[:] = drivers.given.get(len(drivers.drawn), row)
            drivers.drawn.append(row)
            drivers.sources.append(self.names)
        return scores

    def random(self, size: Any) -> np.ndarray:  # type: ignore[override]
        return ndtr(self.standard_normal(size))
