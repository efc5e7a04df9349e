"""The rows of capital.csv and loss_distribution.csv, which the kinds of study share."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from scrflow.capital.measures import Estimate, LossSample
from scrflow.errors import Notice, warning

Row = dict[str, Any]
CAPITAL_COLUMNS = "entity scenario method basis measure value volume ratio mc_error"
DISTRIBUTION_COLUMNS = "entity method basis level loss mc_error"
FAN_LEVELS = {
    "p005": 0.005,
    "p05": 0.05,
    "p25": 0.25,
    "p50": 0.5,
    "p75": 0.75,
    "p95": 0.95,
    "p995": 0.995,
}
# With fewer draws, a replicate has hardly any beyond the VaR.
FEW_DRAWS = 8192
# The levels at which a loss distribution is stored for its figure, closer together in the tail.
LEVELS = np.unique(1 - np.r_[np.linspace(0.01, 0.999, 100), np.geomspace(2e-4, 0.01, 40)])


def capital_row(
    entity: str,
    scenario: str,
    method: str,
    basis: str,
    measure: str,
    figure: float | Estimate,
    volume: float,
) -> Row:
    """A figure that is not simulated has no `mc_error`."""
    value, error = (
        (figure.value, figure.mc_error) if isinstance(figure, Estimate) else (figure, None)
    )
    return {
        "entity": entity,
        "scenario": scenario,
        "method": method,
        "basis": basis,
        "measure": measure,
        "value": value,
        "volume": volume,
        "ratio": value / volume if volume else None,
        "mc_error": error,
    }


def distribution_rows(entity: str, method: str, basis: str, sample: LossSample) -> Iterator[Row]:
    losses, errors = sample.quantiles(LEVELS, less_mean=basis == "unexpected")
    for values in zip(LEVELS, losses, errors, strict=True):
        yield dict(zip(DISTRIBUTION_COLUMNS.split(), (entity, method, basis, *values), strict=True))


def few_draws_notices(draws: int, simulated: bool) -> list[Notice]:
    text = f"With under {FEW_DRAWS:,} draws, a Monte Carlo error can be twice what its ± says."
    return [warning(text)] * (simulated and draws < FEW_DRAWS)
