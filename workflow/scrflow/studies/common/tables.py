"""The rows of capital.csv and loss_distribution.csv, which the kinds of study share."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from scrflow.core.tables import Row
from scrflow.models.risk.measures import Estimate, LossSample

FAN_LEVELS = {
    "p005": 0.005,
    "p05": 0.05,
    "p25": 0.25,
    "p50": 0.5,
    "p75": 0.75,
    "p95": 0.95,
    "p995": 0.995,
}
# The levels at which a loss distribution is stored for its figure, closer together in the tail.
LEVELS = np.unique(1 - np.r_[np.linspace(0.01, 0.999, 100), np.geomspace(2e-4, 0.01, 40)])


class CapitalRow(Row, table="capital"):
    """A kind with further columns extends it."""

    entity: str
    scenario: str
    method: str
    basis: str
    measure: str
    value: float
    volume: float
    ratio: float | None
    mc_error: float | None

    @classmethod
    def of(
        cls,
        entity: str,
        scenario: str,
        method: str,
        basis: str,
        measure: str,
        figure: float | Estimate,
        volume: float,
        **further: object,
    ) -> Self:
        """A figure that is not simulated has no `mc_error`."""
        value = figure.value if isinstance(figure, Estimate) else figure
        error = figure.mc_error if isinstance(figure, Estimate) else None
        ratio = value / volume if volume else None
        return cls(entity, scenario, method, basis, measure, value, volume, ratio, error, **further)


class LossQuantileRow(Row, table="loss_distribution"):
    entity: str
    method: str
    basis: str
    level: float
    loss: float
    mc_error: float


@dataclass(frozen=True)
class Fan:
    """The quantiles at FAN_LEVELS, as columns."""

    p005: float
    p05: float
    p25: float
    p50: float
    p75: float
    p95: float
    p995: float


def loss_quantile_rows(
    entity: str, method: str, basis: str, sample: LossSample
) -> Iterator[LossQuantileRow]:
    losses, errors = sample.quantiles(LEVELS, less_mean=basis == "unexpected")
    for level, loss, error in zip(LEVELS, losses, errors, strict=True):
        yield LossQuantileRow(entity, method, basis, level, loss, error)
