"""What the standard formula needs to know of a company. Any amount may be an array of paths.

None means that something was not given, and its module is then not assessed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

from scrflow.models.standard_formula.catastrophe.exposures import Catastrophe
from scrflow.models.standard_formula.trace import Amount

EquityKind = Literal[
    "equity_type_1",
    "equity_type_2",
    "strategic_type_1",
    "strategic_type_2",
    "long_term_type_1",
    "long_term_type_2",
    "infrastructure",
    "infrastructure_corporate",
]
# `government_bond` is one that Art. 180(2) exempts; `other_government_bond` is in its own currency.
BOND_KINDS = ("government_bond", "other_government_bond", "covered_bond", "bond", "defaulted_loan")
HOLDING_KINDS = (*BOND_KINDS, *get_args(EquityKind), "property", "cash")
REINSURANCE_KINDS = ("reinsurance", "pledged_reinsurance")
TYPE_1_KINDS = (*REINSURANCE_KINDS, "cash", "other_type_1")
COUNTERPARTY_KINDS = (*TYPE_1_KINDS, "overdue_intermediary", "receivable", "mortgage")
Undertaking = Literal["non_life", "liability", "reinsurer", "captive_reinsurer"]


@dataclass(frozen=True)
class PremiumParts:
    """Art. 116(3). A stated volume is all `next_year`."""

    next_year: Amount
    last_year: Amount = 0.0
    future_existing: Amount = 0.0
    future_new: Amount = 0.0
    future_new_multi_year: Amount = 0.0


@dataclass(frozen=True)
class Volume:
    """One segment in one region. `written_premium` and `provisions` serve the MCR."""

    segment: str
    premium: PremiumParts
    reserve: Amount
    region: str = ""
    written_premium: Amount | None = None
    provisions: Amount | None = None


@dataclass(frozen=True)
class Credit:
    """A credit quality step; or for an unrated insurer or bank its solvency ratio; or exempt."""

    step: int | None = None
    solvency_ratio: float | None = None
    exempt: bool = False


@dataclass(frozen=True)
class Holding:
    """`flows` are a bond's payments as (years from now, amount); only their shape matters."""

    name: str
    kind: str
    value: Amount
    credit: Credit = Credit()
    duration: float = 0.0
    flows: Sequence[tuple[float, float]] = ()
    currency: str = ""
    collateral: Amount = 0.0
    # Stands for many issuers, none of which reaches a threshold of concentration.
    diversified: bool = False


@dataclass(frozen=True)
class CashFlow:
    """A payment on the liabilities, net of reinsurance."""

    years: float
    amount: Amount
    currency: str = ""


@dataclass(frozen=True)
class Curve:
    """Risk-free spot rates with annual compounding, at rising maturities."""

    maturities: Sequence[float]
    rates: Sequence[Amount]


@dataclass(frozen=True)
class Counterparty:
    name: str
    kind: str
    value: Amount
    credit: Credit = Credit()
    risk_mitigation: Amount = 0.0
    collateral: Amount = 0.0
    currency: str = ""
    # The assessment fills this in from the treaties. It comes on top of `risk_mitigation`.
    catastrophe_mitigation: Amount = 0.0


@dataclass(frozen=True)
class Business:
    """Gross figures for operational risk, Art. 204."""

    premium: Amount = 0.0
    previous_premium: Amount = 0.0
    provisions: Amount = 0.0


@dataclass(frozen=True)
class Operations:
    non_life: Business
    life: Business = Business()
    unit_linked: Business = Business()
    unit_linked_expenses: Amount = 0.0


@dataclass(frozen=True)
class AdverseDevelopmentCover:
    attachment: float
    size: float
    ceded_share: float = 1.0
    extra_premium: float = 0.0
    nominal_reserve: float | None = None


@dataclass(frozen=True)
class OwnDeviation:
    """An undertaking-specific σ before its blend with the standard one."""

    sigma: float
    years: int
    gross: bool = False


@dataclass(frozen=True)
class LapseGroup:
    """Like policies, with their net provisions without risk margin now and if they all ended."""

    name: str
    provisions: Amount
    provisions_if_ended: Amount


@dataclass(frozen=True)
class DeferredTaxes:
    """`cap` is the most relief that the company can show it would get."""

    rate: Amount
    cap: Amount


@dataclass(frozen=True)
class Company:
    """The reporting currency is the empty string."""

    volumes: Sequence[Volume]
    non_proportional: bool | Sequence[str] = True
    covers: Mapping[str, AdverseDevelopmentCover] = field(default_factory=dict)
    # By (segment, "premium" or "reserve").
    own_deviations: Mapping[tuple[str, str], OwnDeviation] = field(default_factory=dict)
    # Charges that are inputs, by their names in `charges.PARTS`. Each replaces its parts.
    charges: Mapping[str, Amount] = field(default_factory=dict)
    holdings: Sequence[Holding] | None = None
    liabilities: Sequence[CashFlow] = ()
    curves: Mapping[str, Curve] = field(default_factory=dict)
    symmetric_adjustment: Amount = 0.0
    counterparties: Sequence[Counterparty] | None = None
    intangibles: Amount | None = None
    operations: Operations | None = None
    adjustment: Amount | None = None
    life_linear_mcr: Amount = 0.0
    mcr_floor: Amount = 0.0
    catastrophe: Catastrophe | None = None
    # By module: `non_life` or `health`.
    lapse_groups: Mapping[str, Sequence[LapseGroup]] = field(default_factory=dict)
    deferred_taxes: DeferredTaxes | None = None
    # Whether a given interest charge is that of a rise.
    rates_up: bool = False
    # The reporting currency's curve without the volatility adjustment, for the risk margin.
    basic_curve: Curve | None = None

    @property
    def segments(self) -> set[str]:
        return {volume.segment for volume in self.volumes}
