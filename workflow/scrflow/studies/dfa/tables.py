"""The rows of a dfa study's result tables; docs/results.md explains their columns."""

from scrflow.core.tables import Row
from scrflow.studies.common.tables import Fan


class PatternRow(Row, table="patterns"):
    entity: str
    line: str
    source: str
    development_year: int
    factor: float
    paid_share: float


class ProjectionRow(Row, table="projection"):
    entity: str
    scenario: str
    statement: str
    item: str
    year: int
    mean: float
    mc_error: float
    quantiles: Fan


class BreachRow(Row, table="breaches"):
    entity: str
    scenario: str
    threshold: str
    year: int
    probability: float
    so_far: float
    mc_error: float
    so_far_mc_error: float


class StrategyRow(Row, table="strategies"):
    entity: str
    strategy: str
    mean_return: float
    return_mc_error: float
    threshold: str
    probability: float
    mc_error: float
    solvency_ratio: float
    duration_gap: float
    frontier: bool
    irr: float
    irr_mc_error: float
    rank: int
    opening_scr: float


class ReserveRow(Row, table="reserves"):
    entity: str
    line: str
    segment: str
    booked: float
    chain_ladder: float
    undiscounted: float
    reserve_cv: float
    payment_noise: float
    one_year_cv: float | None


class ParameterRow(Row, table="parameters"):
    entity: str
    model: str
    parameter: str
    value: float
    source: str
