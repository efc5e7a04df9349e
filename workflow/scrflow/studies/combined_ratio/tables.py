"""The rows of the tables that only a combined_ratio study writes."""

from scrflow.core.tables import Row
from scrflow.studies.common.tables import CapitalRow


class RatioRow(Row, table="ratios"):
    entity: str
    line: str
    period: str
    ratio: float


class SegmentRow(Row, table="segments"):
    entity: str
    calibration: str
    segment: str
    premium_volume: float
    reserve_volume: float
    volume: float
    sigma: float


class AssociationRow(Row, table="associations"):
    entity: str
    line: str
    other_line: str
    coefficient: str
    observed: float | None
    simulated: float
    mc_error: float


class DrawRow(Row, table="draws"):
    """`sample` is `simulated` or `observed`."""

    entity: str
    sample: str
    draw: int
    line: str
    ratio: float


class ReferenceCapitalRow(CapitalRow, table="reference_capital"):
    """By the same family of copula at the study's `reference_correlation`."""


class CopulaDrawRow(Row, table="copula_draws"):
    """The two lines' levels under the method `copula` or `copula_reference`."""

    entity: str
    method: str
    family: str
    parameter: float
    draw: int
    first: float
    second: float
