"""Correlation matrices with named rows, and the square-root formula."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Self

import numpy as np
from pydantic import model_validator

from scrflow.core.schema import Settings
from scrflow.models.standard_formula.trace import Amount, total

# Allows for rounding in a matrix that was computed.
TOLERANCE = 1e-9


class Correlation(Settings):
    names: list[str]
    """The rows and columns, in order."""
    rows: list[list[float]]
    """A symmetric, positive semi-definite matrix with ones on its diagonal."""

    @model_validator(mode="after")
    def _check_matrix(self) -> Self:
        size = len(self.names)
        if len(set(self.names)) != size or [len(row) for row in self.rows] != [size] * size:
            raise ValueError(f"{size} different names need {size} rows of {size} figures")
        matrix = np.array(self.rows).reshape(size, size)
        asymmetric = np.argwhere(np.abs(matrix - matrix.T) > TOLERANCE)
        if len(asymmetric):
            row, column = asymmetric[0]
            raise ValueError(
                f"the matrix is not symmetric: {self.names[row]} with {self.names[column]} is "
                f"{matrix[row, column]:g} one way and {matrix[column, row]:g} the other"
            )
        if not size or np.abs(np.diag(matrix) - 1).max() > TOLERANCE:
            raise ValueError("a correlation matrix needs 1 all along its diagonal")
        if (smallest := np.linalg.eigvalsh(matrix)[0]) < -TOLERANCE:
            raise ValueError(
                f"the matrix is not positive semi-definite (an eigenvalue is {smallest:.3g}), so "
                "no risks can have these correlations. Move the extreme ones towards 0"
            )
        return self

    def between(self, first: str, second: str) -> float:
        return self.rows[self.names.index(first)][self.names.index(second)]

    def among(self, names: Sequence[str]) -> np.ndarray:
        return np.array([[self.between(row, column) for column in names] for row in names])

    def aggregate(self, charges: Mapping[str, Amount]) -> Amount:
        """√(Σ Corr_ij · charge_i · charge_j); a name without a charge adds nothing."""
        present = [name for name in self.names if name in charges]
        if unknown := set(charges) - set(present):
            raise KeyError(f"no correlation for {sorted(unknown)}")
        pairs = [(i, j) for i, j in combinations(present, 2) if self.between(i, j)]
        squares = total(charges[name] ** 2 for name in present)
        products = total(2 * self.between(i, j) * charges[i] * charges[j] for i, j in pairs)
        # Rounding can leave a singular matrix's form just below zero.
        return np.sqrt(np.maximum(squares + products, 0.0))


def two_risks(first: Amount, second: Amount, correlation: float) -> Amount:
    return np.sqrt(first**2 + 2 * correlation * first * second + second**2)
