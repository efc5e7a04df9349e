"""What simulation and back-tests need of a line's model, whichever method made it."""

from typing import Protocol

import numpy as np

from scrflow.core.periods import Period

# The uniforms that a draw has for each line besides its shocks.
PICKS = 2


class Projection(Protocol):
    @property
    def line(self) -> str: ...

    @property
    def origin(self) -> Period:
        """The last period that the model has seen."""

    @property
    def residuals(self) -> np.ndarray:
        """They end at the origin."""

    @property
    def shock_count(self) -> int: ...

    @property
    def centre(self) -> np.ndarray:
        """The loss ratio of each period ahead without shocks."""

    def ratios(self, shocks: np.ndarray, picks: np.ndarray) -> np.ndarray:
        """Loss ratios (draw, period ahead) from normal scores (draw, shock) and PICKS uniforms."""

    def quantiles(self, level: float) -> np.ndarray: ...

    def levels_of(self, ratios: np.ndarray) -> np.ndarray:
        """The probability of a value at or below each of the first periods' `ratios`."""
