"""The catastrophe figures that a calibration holds. They are data: see resources/calibrations."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from scrflow.core.schema import Settings
from scrflow.models.standard_formula.catastrophe.exposures import Peril
from scrflow.models.standard_formula.correlation import Correlation

Fraction = Annotated[float, Field(ge=0, le=1)]
Factor = Annotated[float, Field(ge=0)]
# pydantic checks these keys against their lists, while the formulas may look them up by any text.
if TYPE_CHECKING:
    PerilKey = str
    SumKey = str
    InjuryKey = str
    CareKey = str
else:
    PerilKey, SumKey = Peril, Literal["fire", "onshore", "motor"]
    InjuryKey = Literal["death", "permanent_disability", "temporary_disability", "medical"]
    CareKey = Literal["hospital", "consultation", "no_formal_care"]


class PerilFigures(Settings):
    """`factors` are Q by region, and `sequences` each scenario's events as shares of the loss."""

    factors: dict[str, Fraction]
    weights: dict[SumKey, Factor]
    sequences: dict[str, Annotated[list[Factor], Field(min_length=1)]] = Field(min_length=1)
    premium_factor: Factor | None = None


class MotorFigures(Settings):
    """Amounts are in euros."""

    least_loss: Factor
    loss_per_root: Factor
    high_limit: Factor
    low_limit_weight: Fraction
    first_vehicles: Factor
    first_vehicles_weight: Fraction


class GroupFigures(Settings):
    factors: dict[str, Factor]
    correlation: Correlation

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        if set(self.factors) != set(self.correlation.names):
            raise ValueError("`factors` and `correlation` must name the same groups")
        return self


class HealthFigures(Settings):
    injuries: dict[InjuryKey, Fraction]
    affected: dict[str, Fraction]
    pandemic_disabled: Fraction
    pandemic_infected: Fraction
    pandemic_care: dict[CareKey, Fraction]


class CatastropheFigures(Settings):
    """`tables` are editions in resources/catastrophe; the first that has a table supplies it."""

    perils: dict[PerilKey, PerilFigures]
    tables: list[Literal["2020", "2027"]] = Field(min_length=1)
    diversifiable_share: Fraction
    np_property_factor: Factor
    motor: MotorFigures
    smallest_vessel: Factor
    homes_in_fire: Factor
    least_market_share: Fraction
    liability: GroupFigures
    claim_over_limit: float = Field(gt=0)
    credit_default_loss: Fraction
    recession_loss: Factor
    other: GroupFigures
    health: HealthFigures
