"""The regulatory figures that a calibration holds. They are data: see resources/calibrations."""

from typing import Annotated, Literal

from pydantic import Field

from scrflow.segments import Segment
from scrflow.settings.schema import Settings
from scrflow.standard_formula.correlation import Correlation

Fraction = Annotated[float, Field(ge=0, le=1)]


class RegulatoryFigures(Settings):
    premium_reserve_charge: Literal["three_sigma", "lognormal"]
    premium_sigma: dict[Segment, Fraction]
    non_proportional_factor: dict[Segment, Fraction] = {}
    non_life_correlation: Correlation
    health_correlation: Correlation | None = None
    module_correlation: Correlation | None = None
