"""The rows of a net_result study's tables."""

from scrflow.core.tables import Row
from scrflow.studies.common.tables import CapitalRow


class ComponentRow(Row, table="components"):
    """Given parameters have no `slope` and no `prediction_deviation`."""

    entity: str
    line: str
    component: str
    prediction: float
    deviation: float
    slope: float | None = None
    prediction_deviation: float | None = None


class TrendRow(Row, table="trends"):
    entity: str
    line: str
    component: str
    period: str
    observed: float | None
    fitted: float


class GridCapitalRow(CapitalRow):
    """`copula` and `margins` are `gaussian` or `t`, and empty for the standard formula."""

    copula: str | None = None
    margins: str | None = None
    df: float | None = None


class LineRow(Row, table="lines"):
    entity: str
    calibration: str
    line: str
    segment: str
    mean: float
    deviation: float
    premium_volume: float
    reserve_volume: float
    sigma: float
    diversification: float  # W in Bermúdez et al.
    volume: float  # premium and reserve volume, times the geographical factor


class CorrelationRow(Row, table="correlations"):
    entity: str
    scenario: str
    line: str
    other_line: str
    correlation: float


class SensitivityRow(Row, table="sensitivities"):
    entity: str
    line: str
    other_line: str
    correlation: float
    raised_to: float
    change: float
