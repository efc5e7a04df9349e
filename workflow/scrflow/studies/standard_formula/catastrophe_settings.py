"""The keys of a company's catastrophe scenarios and of their reinsurance."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from scrflow.core.schema import Name, Settings, one_or_more
from scrflow.models.standard_formula.catastrophe.exposures import (
    HEALTH_SCENARIOS,
    SCENARIOS,
    LiabilityGroup,
    OtherGroup,
)
from scrflow.studies.common.values import Money

SCENARIO_GROUPS = ("all", "non_life_catastrophe", "natural", "man_made", "health_catastrophe")
Charge = Annotated[Money, Tag("[amount]")]
PARTS = Tag("[parts]")
AMOUNT_OR_PARTS = Discriminator(
    lambda given: "[parts]" if isinstance(given, dict | list | Settings) else "[amount]"
)


def _zero_is_nothing(given: object, nothing: dict[str, object]) -> object:
    """Lets 0 stand for the inputs of a scenario to which the company is not exposed."""
    if not isinstance(given, dict):
        return given
    return given | {key: empty for key, empty in nothing.items() if given.get(key) in (0, "0")}


class FleetSettings(Settings):
    vehicles: float = Field(ge=0)
    """A number of insured vehicles."""
    limit: Money | None = None
    """Their overall limit of liability, in the study's unit; by default unlimited."""


class RiskSettings(Settings):
    gross: Money
    """The sum insured. A risk that has no `net` can be written as just this number."""
    net: Money | None = None
    """The sum insured after reinsurance of this single risk. The treaties under `reinsurance` then
    apply to it."""

    @model_validator(mode="before")
    @classmethod
    def _from_amount(cls, given: object) -> object:
        return given if isinstance(given, dict | Settings) else {"gross": given}

    @model_validator(mode="after")
    def _check_net(self) -> Self:
        if self.net is not None and self.net > self.gross:
            raise ValueError("`net` cannot exceed `gross`")
        return self


Risks = Annotated[list[RiskSettings] | None, BeforeValidator(one_or_more)]


class HomesSettings(Settings):
    mean_sum_insured: Money
    """The mean sum insured of residential buildings, for the simplified fire scenario of Art.
    90c."""
    market_share: float = Field(default=0, ge=0, le=1)
    """The company's highest share of any country's residential market."""


class LiabilitySettings(Settings):
    premium: Money
    """The group's gross premium of the next twelve months."""
    limit: Annotated[float, Field(gt=0)] | None = None
    """The largest limit of its policies; by default unlimited."""


class CreditSettings(Settings):
    premium: Money
    """Gross premium of credit and suretyship in the next twelve months."""
    exposures: Annotated[list[RiskSettings], BeforeValidator(one_or_more)]
    """The largest exposures: at least the two largest gross, and the two largest net."""


class ManMadeSettings(Settings):
    motor: Annotated[list[FleetSettings] | None, BeforeValidator(one_or_more)] = None
    vessels: Risks = None
    platforms: Risks = None
    aircraft: Risks = None
    fire: Risks = None
    homes: HomesSettings | None = None
    liability: dict[LiabilityGroup, LiabilitySettings] | None = None
    credit: CreditSettings | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_zeros(cls, given: object) -> object:
        no_credit = {"premium": 0, "exposures": []}
        return _zero_is_nothing(given, {"motor": [], "liability": {}, "credit": no_credit})


class NonProportionalProperty(Settings):
    premium: Annotated[Charge | Annotated[dict[Name, Money], PARTS], AMOUNT_OR_PARTS]
    """Gross premium, without credit and suretyship: `{region of Annex III: premium}`, or one amount
    for no geographical diversification."""


class CatastropheParts(Settings):
    natural: Money | None = None
    """The charge for natural catastrophe, instead of `data.exposures`."""
    np_property: (
        Annotated[Charge | Annotated[NonProportionalProperty, PARTS], AMOUNT_OR_PARTS] | None
    ) = None
    man_made: Annotated[Charge | Annotated[ManMadeSettings, PARTS], AMOUNT_OR_PARTS] | None = None
    other: Annotated[Charge | Annotated[dict[OtherGroup, Money], PARTS], AMOUNT_OR_PARTS] | None = (
        None
    )
    """The charge, or gross premiums by group: `transport`, `np_transport`, `miscellaneous`,
    `np_casualty`, `np_credit`."""


class Benefits(Settings):
    death: Money = 0
    """The benefits on death: their total for a mass accident, their mean for a concentration."""
    permanent_disability: Money = 0
    """The benefits on permanent disability."""
    temporary_disability: Money = 0
    """The benefits on a disability of twelve months."""
    medical: Money = 0
    """The benefits for medical treatment."""


class BuildingSettings(Benefits):
    people: float = Field(ge=0)
    """The most insured people who work in one building."""


class MedicalSettings(Settings):
    people: float = Field(ge=0)
    """The number of people with medical cover for an infection."""
    hospital: Money
    """The cost of one stay in hospital."""
    consultation: Money
    """The cost of one consultation."""
    no_formal_care: Money = 0
    """The cost of one case without formal care."""


class PandemicSettings(Settings):
    income_protection: Money = 0
    """The total of the benefits on permanent disability from an infection."""
    medical: dict[Name, MedicalSettings] = {}


class HealthCatastrophe(Settings):
    mass_accident: dict[Name, Benefits] | None = None
    accident_concentration: dict[Name, BuildingSettings] | None = None
    pandemic: PandemicSettings | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_zeros(cls, given: object) -> object:
        return _zero_is_nothing(given, {scenario: {} for scenario in HEALTH_SCENARIOS})


class TreatySettings(Settings):
    covers: Annotated[
        list[Literal[*SCENARIO_GROUPS, *SCENARIOS]],  # type: ignore[valid-type]
        BeforeValidator(one_or_more),
        Field(min_length=1),
    ]
    """The catastrophe scenarios, or groups of them, to which the treaty responds."""
    regions: Annotated[list[Name], Field(min_length=1), BeforeValidator(one_or_more)] | None = None
    """The regions in which it covers natural perils: codes such as `ES`, or `other` for regions
    5-18. By default all."""
    reinsurer: Name | None = None
    """The reinsurer's name in `data.counterparties`. The treaty's risk-mitigating effect then
    counts in its default risk."""
    ceded_share: float = Field(default=0, ge=0, le=1)
    """A quota share of the gross loss."""
    retention: Money | None = None
    """Where a layer starts, in each event's loss after the quota shares."""
    limit: Money | None = None
    """The layer's width; by default unlimited."""
    share: float = Field(default=1, ge=0, le=1)
    """The part of the layer that is placed with this reinsurer."""
    reinstatements: int = Field(default=0, ge=0)
    """How often the limit is restored."""
    reinstatement_premium: Money = 0
    """What the company pays this reinsurer for one full reinstatement."""

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        reinstates = self.reinstatements or self.reinstatement_premium
        if self.retention is None and (self.limit is not None or self.share != 1 or reinstates):
            raise ValueError("a layer needs its `retention`; a quota share has `ceded_share` alone")
        if self.retention is None and "ceded_share" not in self.model_fields_set:
            raise ValueError("give `ceded_share` for a quota share, or `retention` for a layer")
        if reinstates and self.limit is None:
            raise ValueError("reinstatements need a `limit`")
        if self.reinstatement_premium and not self.reinstatements:
            raise ValueError("`reinstatement_premium` needs the number of `reinstatements`")
        return self
