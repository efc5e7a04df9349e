"""The rows of premium_risk's result tables. docs/results.md says what the columns mean."""

from dataclasses import dataclass

from scrflow.core.tables import Row, prefixed
from scrflow.models.margins.calibrated.model import PosteriorSummary
from scrflow.models.margins.hybrid.nnar import Shape
from scrflow.models.margins.sarima.results import (
    Accuracy,
    Coefficient,
    Diagnostics,
    Order,
    Stationarity,
)
from scrflow.studies.common.tables import CapitalRow, Fan


class RuinRow(Row, table="ruin"):
    entity: str
    scenario: str
    method: str
    measure: str
    world: str
    basis: str
    capital: float
    probability: float
    mc_error: float


class VolumeRow(Row, table="volumes"):
    entity: str
    line: str
    segment: str
    volume: float
    calibration: str
    standard_sigma: float
    own_sigma: float
    best_mix: float | None
    basis: str
    last_year: float
    formula_volume: float


class RangedCapitalRow(CapitalRow):
    """`low` and `high` are those of the base scenario, by the calibrated model and the hybrids."""

    low: float | None = None
    high: float | None = None
    expected_result: float | None = None  # what the unexpected loss is measured from
    expected_result_mc_error: float | None = None


class SensitivityRow(Row, table="sensitivity"):
    entity: str
    case: str  # a year that is left out, or `unmarked`
    measure: str
    value: float
    change: float
    mc_error: float  # of `change`


class AllocationRow(Row, table="allocation"):
    entity: str
    method: str
    line: str
    standalone: float
    allocated: float
    standalone_mc_error: float
    mc_error: float


class BridgeRow(Row, table="bridge"):
    entity: str
    step: str
    value: float
    change: float
    mc_error: float  # of `value`


class TransformedLine(Row):
    entity: str
    line: str
    transform: str


@dataclass(frozen=True)
class Criteria:
    loglik: float
    aic: float
    bic: float
    aicc: float


class SarimaRow(TransformedLine, table="sarima"):
    order: Order
    criteria: Criteria | None
    periods: int
    sigma: float
    lambda_: float | None
    diagnostics: Diagnostics


class CoefficientRow(TransformedLine, table="sarima_coefficients"):
    coefficient: Coefficient


class CandidateRow(TransformedLine, table="sarima_candidates"):
    order: Order
    criteria: Criteria | None
    diagnostics: Diagnostics | None
    holdout_rmse: float | None
    origin: str
    outcome: str


class StationarityRow(TransformedLine, table="stationarity"):
    series: str
    tests: Stationarity


class CorrelogramRow(TransformedLine, table="correlograms"):
    series: str
    lag: int
    acf: float
    pacf: float
    band: float


@dataclass(frozen=True)
class Errors:
    training: Accuracy = prefixed()
    holdout: Accuracy = prefixed()
    shapiro_wilk_p: float | None = None


class NetworkRow(TransformedLine, table="networks"):
    shape: Shape | None
    best: bool
    kept: bool
    reason: str | None
    sarima: Errors | None = prefixed()
    hybrid: Errors | None = prefixed()
    iterations: int | None = None


class CalibratedRow(Row, table="calibrated"):
    entity: str
    line: str
    summary: PosteriorSummary


class OfMethod(Row):
    entity: str
    method: str


class ResidualRow(OfMethod, table="residuals"):
    line: str
    period: str
    residual: float


class ForecastRow(OfMethod, table="forecasts"):
    line: str
    period: str
    quantiles: Fan


class EdgeRow(OfMethod, table="vine"):
    tree: int
    line: str
    other_line: str
    given: str
    family: str
    rotation: int
    parameters: str
    df: float
    tau: float
    periods: int
    data_weight: float


class KendallRow(OfMethod, table="kendall"):
    line: str
    other_line: str
    residuals: float | None
    simulated: float
    mc_error: float


class PastForecastRow(OfMethod, table="backtest_forecasts"):
    line: str
    origin: str
    period: str
    observed: float
    pit: float
    p50: float
    p75: float
    p90: float
    p95: float
    p99: float
    p995: float


class PastTotalRow(PastForecastRow, table="backtest_total"):
    """Of the whole book, so without a line, over the twelve months that end with `period`."""


class BacktestRow(OfMethod, table="backtest"):
    level: float
    forecasts: int
    breaches: int
    pinball: float
    rate_low: float
    rate_high: float
    common_pinball: float
    observations: int  # each forecast once, one period ahead
    observed_breaches: int
    observed_rate_low: float
    observed_rate_high: float
