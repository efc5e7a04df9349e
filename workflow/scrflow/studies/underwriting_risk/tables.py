"""The rows of an underwriting_risk study's tables."""

from scrflow.core.tables import Row
from scrflow.studies.common.tables import CapitalRow, LossQuantileRow


class RiskCapitalRow(CapitalRow):
    """`low` and `high` are those of the calibrated model's base scenario."""

    risk: str
    low: float | None = None
    high: float | None = None
    expected_result: float | None = None  # what the unexpected loss is measured from
    expected_result_mc_error: float | None = None


class RiskQuantileRow(LossQuantileRow):
    risk: str


class AllocationRow(Row, table="allocation"):
    entity: str
    method: str
    line: str
    risk: str
    volume: float
    standalone: float
    standalone_mc_error: float
    allocated: float
    allocated_mc_error: float


class RunOffModelRow(Row, table="run_off_models"):
    """A line's run-off next year, in money."""

    entity: str
    method: str
    line: str
    reserve: float
    mean: float
    mean_mc_error: float
    p995: float
    p995_mc_error: float


class ReserveRow(Row, table="reserves"):
    """All but `reserve`, on which the capital rests, are undiscounted."""

    entity: str
    line: str
    segment: str | None
    valuation_year: int
    origins: int
    quantity: str
    reserve: float
    booked: float | None
    chain_ladder: float | None
    mack_error: float | None
    one_year_error: float | None
    tail_factor: float
    discount_factor: float


class VolumeRow(Row, table="volumes"):
    entity: str
    line: str
    segment: str | None
    last_year: float
    volume: float
    basis: str
    loss_ratio: float  # the central forecast


class RunOffRow(Row, table="run_offs"):
    entity: str
    line: str
    year: int
    opening_reserve: float
    run_off: float
    ratio: float


class FactorRow(Row, table="development"):
    """Ages count from 1. The factor leads to the next."""

    entity: str
    line: str
    age: int
    paid_share: float
    factor: float | None
    sigma: float | None


class ResidualRow(Row, table="residuals"):
    """Of the payments in the calendar year `year`."""

    entity: str
    line: str
    origin: int
    age: int
    year: int
    residual: float


class CorrelationRow(Row, table="correlations"):
    entity: str
    line: str
    risk: str
    other_line: str
    other_risk: str
    prior: float
    correlation: float


class BacktestRow(Row, table="backtest"):
    """The run-off ratio of `year`, and its forecast from the triangles of a year before."""

    entity: str
    method: str
    line: str
    year: int
    observed: float
    pit: float
    p05: float
    p50: float
    p95: float
    p995: float


class CellRow(Row, table="triangles"):
    """An origin's premium stands with its first amounts."""

    entity: str
    line: str
    origin: int
    age: int
    valued: int
    paid: float
    incurred: float | None
    earned_premium: float | None
