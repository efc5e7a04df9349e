"""Risk measures of a simulated loss, each with its Monte Carlo error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

SOLVENCY_LEVEL = 0.995


@dataclass(frozen=True)
class Estimate:
    value: float
    mc_error: float


def standard_error(replicate_values: np.ndarray) -> float:
    return float(np.std(replicate_values, ddof=1) / math.sqrt(len(replicate_values)))


@dataclass(frozen=True)
class LossSample:
    """Condensed replicates: `values[r]` is sorted, and `values[r, i]` stands for `counts[i]`."""

    values: np.ndarray
    counts: np.ndarray

    @classmethod
    def of(cls, replicates: Sequence[tuple[np.ndarray, np.ndarray]]) -> "LossSample":
        return cls(np.array([values for values, _ in replicates]), replicates[0][1])

    def _means(self, values: np.ndarray) -> np.ndarray:
        return (values * self.counts).sum(axis=1) / self.counts.sum()

    def _baselines(self, less_mean: bool) -> np.ndarray:
        """What each replicate's losses are measured from."""
        return self._means(self.values) if less_mean else np.zeros(len(self.values))

    @cached_property
    def _pooled(self) -> tuple[np.ndarray, np.ndarray]:
        order = np.argsort(self.values, axis=None, kind="stable")
        return self.values.ravel()[order], np.tile(self.counts, len(self.values))[order]

    def mean(self) -> Estimate:
        means = self._means(self.values)
        return Estimate(float(means.mean()), standard_error(means))

    def deviation(self) -> Estimate:
        squares = self._means((self.values - self.mean().value) ** 2)
        return Estimate(float(np.sqrt(squares.mean())), standard_error(np.sqrt(squares)))

    def measure(self, name: str, *, less_mean: bool, level: float = SOLVENCY_LEVEL) -> Estimate:
        """`var` or `tvar` of all draws together; the replicates give only the error."""
        pooled = MEASURES[name](*self._pooled, level) - self._baselines(less_mean).mean()
        return Estimate(float(pooled), standard_error(self.by_replicate(name, less_mean, level)))

    def by_replicate(self, name: str, less_mean: bool, level: float = SOLVENCY_LEVEL) -> np.ndarray:
        return MEASURES[name](self.values, self.counts, level) - self._baselines(less_mean)

    def exceedance(self, capital: float, *, less_mean: bool) -> Estimate:
        """The probability that the loss is above `capital`."""
        # Capital can be a loss that many draws share, and adding the mean back rounds it.
        slack = 1e-12 * np.abs(self.values).max()
        above = self.values > capital + self._baselines(less_mean).mean() + slack
        shares = self._means(above)
        # `capital` cuts one of two groups, which counts whole: a rounding that is error too.
        first_above = (~above[0]).sum()
        group = self.counts[max(first_above - 1, 0) : first_above + 1].max()
        rounding = (group - 1) / self.counts.sum() / math.sqrt(12)
        return Estimate(float(shares.mean()), math.hypot(standard_error(shares), rounding))

    def quantiles(self, levels: np.ndarray, *, less_mean: bool) -> tuple[np.ndarray, list[float]]:
        """The quantiles, and their errors."""
        values, counts = self._pooled
        means = self._baselines(less_mean)
        places = _positions(self.counts, levels)
        spreads = [standard_error(estimates) for estimates in self.values[:, places].T - means]
        # A group's mean stands for all levels within it.
        roundings = np.gradient(self.values.mean(axis=0))[places] / math.sqrt(12)
        errors = np.hypot(spreads, np.where(self.counts[places] > 1, roundings, 0))
        return values[_positions(counts, levels)] - means.mean(), errors.tolist()


def _positions(counts: np.ndarray, levels: np.ndarray | float) -> np.ndarray:
    # The margin keeps 0.995 × 1000 from counting as more than 995.
    return np.searchsorted(np.cumsum(counts), np.multiply(levels, counts.sum()) - 1e-6)


def value_at_risk(values: np.ndarray, counts: np.ndarray, level: float) -> np.ndarray:
    """inf{s: F(s) ≥ level} of values sorted along their last axis (Hasgül's eq. 3.49)."""
    return values[..., _positions(counts, level)]


def tail_value_at_risk(values: np.ndarray, counts: np.ndarray, level: float) -> np.ndarray:
    """The mean of the VaRs above `level` (eq. 3.50), which is right also where values tie."""
    threshold = value_at_risk(values, counts, level)
    excess = (np.maximum(values - threshold[..., None], 0) * counts).sum(axis=-1) / counts.sum()
    return threshold + excess / (1 - level)


MEASURES = {"var": value_at_risk, "tvar": tail_value_at_risk}
