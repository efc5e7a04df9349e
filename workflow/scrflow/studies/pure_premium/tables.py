"""The rows of a pure_premium study's tables. Where they have an `entity`, it is a class."""

from scrflow.core.tables import Row
from scrflow.studies.common.fit_tables import DescriptiveRow
from scrflow.studies.common.tables import CapitalRow


class ClaimDescriptiveRow(DescriptiveRow):
    """Adds the coefficients of association between size and delay."""

    pearson: float
    spearman: float
    kendall: float


class ObservedRow(Row, table="observed"):
    """A claim. Its levels are its ranks, as shares of all claims."""

    size: float
    delay: float
    size_level: float
    delay_level: float


class DrawRow(ObservedRow, table="draws"):
    """A simulated claim."""


class PremiumRow(Row, table="premium"):
    class_: str
    frequency: float
    mean_present_value: float
    pure_premium: float
    gross_premium: float
    mc_error: float
    observed_present_value: float | None


class RiskCapitalRow(CapitalRow):
    level: float


class SampleMeanRow(Row, table="sample_means"):
    sample: int
    mean_present_value: float
