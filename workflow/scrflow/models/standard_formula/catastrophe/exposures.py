"""What the catastrophe scenarios need to know. Any amount may be an array of paths.

Amounts are gross of reinsurance. A premium is that to be earned in the next twelve months. None
means that something was not given, and its scenario is then not assessed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

from scrflow.models.standard_formula.trace import Amount

Peril = Literal["windstorm", "earthquake", "flood", "hail", "subsidence"]
LiabilityGroup = Literal["professional", "employers", "directors", "other", "non_proportional"]
OtherGroup = Literal["transport", "np_transport", "miscellaneous", "np_casualty", "np_credit"]
PERILS: tuple[str, ...] = get_args(Peril)
MAN_MADE = tuple(
    f"man_made_{name}" for name in "motor marine aviation fire liability credit".split()
)
HEALTH_SCENARIOS = ("mass_accident", "accident_concentration", "pandemic")
SCENARIOS = (*PERILS, "np_property_catastrophe", *MAN_MADE, "other_catastrophe", *HEALTH_SCENARIOS)
# The regions of Annex III where natural catastrophe is charged on premiums, and their joint name.
PREMIUM_REGIONS = tuple(str(number) for number in range(5, 19))
OTHER_REGIONS = "other"


@dataclass(frozen=True)
class Exposure:
    """Sums insured in a region of the annexes (`ES`), or a premium in one of `PREMIUM_REGIONS`.

    Several `zones` are a group under Art. 90b, and none is the whole region as one group. `limit`
    is the most that the policies could pay.
    """

    peril: str
    region: str
    zones: tuple[int, ...] = ()
    fire: Amount = 0.0
    onshore: Amount = 0.0
    motor: Amount = 0.0
    premium: Amount = 0.0
    limit: Amount | None = None


@dataclass(frozen=True)
class Fleet:
    """Vehicles with one limit of liability; None is unlimited."""

    vehicles: Amount
    limit: float | None = None


@dataclass(frozen=True)
class SingleRisk:
    """A sum insured, and what covers of that risk alone leave of it. Treaties apply to the rest."""

    gross: Amount
    net: Amount | None = None


@dataclass(frozen=True)
class Homes:
    """For the simplified fire scenario, Art. 90c."""

    mean_sum_insured: Amount
    market_share: float = 0.0


@dataclass(frozen=True)
class LiabilityBook:
    """`limit` is the group's largest; None if any cover is unlimited."""

    premium: Amount
    limit: float | None = None


@dataclass(frozen=True)
class CreditBook:
    premium: Amount
    exposures: Sequence[SingleRisk] = ()


@dataclass(frozen=True)
class Building:
    """The most insured people who work in one building, and their mean benefit for each injury."""

    people: Amount
    benefits: Mapping[str, Amount]


@dataclass(frozen=True)
class MedicalCover:
    """The people covered in a country, and the cost of one case under each kind of care."""

    people: Amount
    costs: Mapping[str, Amount]


@dataclass(frozen=True)
class Pandemic:
    income_protection: Amount = 0.0
    medical: Mapping[str, MedicalCover] = field(default_factory=dict)


@dataclass(frozen=True)
class Layer:
    """`limit` above `retention` for each event, of which `share` is placed.

    `reinstatement_premium` is what the company pays for one full reinstatement.
    """

    retention: Amount
    limit: Amount | None = None
    reinstatements: int = 0
    reinstatement_premium: Amount = 0.0
    share: Amount = 1.0


@dataclass(frozen=True)
class Treaty:
    """A quota share of the gross loss, or layers on what all quota shares leave, or both."""

    ceded_share: Amount = 0.0
    layers: Sequence[Layer] = ()
    scenarios: Sequence[str] = SCENARIOS
    # Of the natural perils: codes of the annexes or `OTHER_REGIONS`. None is everywhere.
    regions: Sequence[str] | None = None
    reinsurer: str = ""


@dataclass(frozen=True)
class Catastrophe:
    natural: Sequence[Exposure] | None = None
    # Premiums by region of Annex III.
    np_property: Mapping[str, Amount] | None = None
    motor: Sequence[Fleet] | None = None
    vessels: Sequence[SingleRisk] | None = None
    platforms: Sequence[SingleRisk] | None = None
    aircraft: Sequence[SingleRisk] | None = None
    fire: Sequence[SingleRisk] | None = None
    homes: Homes | None = None
    liability: Mapping[str, LiabilityBook] | None = None
    credit: CreditBook | None = None
    # Premiums by `OtherGroup`.
    other: Mapping[str, Amount] | None = None
    # By country: the total of the benefits for each injury.
    mass_accident: Mapping[str, Mapping[str, Amount]] | None = None
    accident_concentration: Mapping[str, Building] | None = None
    pandemic: Pandemic | None = None
    treaties: Sequence[Treaty] = ()
    # One euro in the company's unit of money: 0.001 if that is a thousand euros.
    euro: float | None = None
