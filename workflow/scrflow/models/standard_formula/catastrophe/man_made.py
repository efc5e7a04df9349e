"""Man-made and other non-life catastrophes: Articles 90c and 128-135."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.models.standard_formula.catastrophe.exposures import (
    Catastrophe,
    CreditBook,
    Fleet,
    LiabilityBook,
    SingleRisk,
)
from scrflow.models.standard_formula.catastrophe.figures import CatastropheFigures, MotorFigures
from scrflow.models.standard_formula.catastrophe.reinsurance import Event, Loss, single_event
from scrflow.models.standard_formula.trace import Amount, Untraced, total

# Keeps a ratio that is whole, or an amount at a threshold, from falling to the wrong side of it.
ROUNDING = 1e-9
SIMPLIFIED_FIRE = "buildings or homes"


def man_made_losses(
    given: Catastrophe, figures: CatastropheFigures, trace: Untraced
) -> Iterator[Loss]:
    if given.motor is not None:
        yield motor_loss(given.motor, given.euro, figures.motor, trace)
    if given.vessels is not None:
        smallest = figures.smallest_vessel * (given.euro or 0.0)
        vessels = [_if_at_least(vessel, smallest) for vessel in given.vessels]
        yield _largest_loss("man_made_marine", "vessel", vessels, trace)
    if given.platforms is not None:
        yield _largest_loss("man_made_marine", "platform", given.platforms, trace)
    if given.aircraft is not None:
        yield _largest_loss("man_made_aviation", "aircraft", given.aircraft, trace)
    if given.fire is not None or given.homes:
        yield fire_loss(given, figures, trace)
    for group, book in (given.liability or {}).items():
        yield liability_loss(group, book, figures, trace)
    if given.credit:
        yield from credit_losses(given.credit, figures, trace)


def motor_loss(
    fleets: Sequence[Fleet], euro: float | None, figures: MotorFigures, trace: Untraced
) -> Loss:
    """Art. 129. Without vehicles there is no loss, whatever the floor."""
    scenario = "man_made_motor"
    if not fleets:
        return single_event(scenario, "", 0.0)
    if euro is None:
        raise ScrflowError(
            "The motor catastrophe scenario is set in euros. Give the study a `unit` such as "
            "`thousand EUR`, or one such as `thousand TRY` and its `euro_rate`."
        )
    threshold = figures.high_limit * euro * (1 + ROUNDING)
    high = total(f.vehicles for f in fleets if f.limit is None or f.limit > threshold)
    low = total(f.vehicles for f in fleets if f.limit is not None and f.limit <= threshold)
    high = trace(f"{scenario}: vehicles with a high limit or none", high)
    low = trace(f"{scenario}: other vehicles", low)
    first = figures.first_vehicles_weight * np.minimum(low, figures.first_vehicles)
    by_count = figures.loss_per_root * np.sqrt(high + figures.low_limit_weight * low + first)
    in_euros = np.where(high + low > 0, np.maximum(figures.least_loss, by_count), 0.0)
    loss = in_euros * trace("one euro", euro)
    return single_event(scenario, "", trace(f"{scenario}: loss", loss, "Art. 129"))


def _net(risk: SingleRisk) -> Amount:
    return risk.gross if risk.net is None else risk.net


def _if_at_least(risk: SingleRisk, smallest: float) -> SingleRisk:
    counts = risk.gross >= smallest * (1 - ROUNDING)
    return SingleRisk(counts * risk.gross, counts * _net(risk))


def _two_largest(amounts: Sequence[Amount]) -> tuple[Amount, Amount]:
    first: Amount = 0.0
    second: Amount = 0.0
    for amount in amounts:
        first, second = np.maximum(first, amount), np.maximum(second, np.minimum(first, amount))
    return first, second


def _largest_loss(scenario: str, part: str, risks: Sequence[SingleRisk], trace: Untraced) -> Loss:
    """Art. 130-132. The largest net risk need not be the largest gross one."""
    place = f"{scenario}, {part}"
    gross = trace(f"{place}: largest gross sum", _two_largest([r.gross for r in risks])[0])
    net = trace(f"{place}: largest sum before treaties", _two_largest([_net(r) for r in risks])[0])
    return Loss(scenario, part, gross, {"": [Event(net)]})


def fire_loss(given: Catastrophe, figures: CatastropheFigures, trace: Untraced) -> Loss:
    """Art. 132, and with `homes` at least the residential amount of Art. 90c."""
    loss = _largest_loss("man_made_fire", "buildings", given.fire or (), trace)
    if given.homes is None:
        return loss
    mean = trace(f"{loss.place}: mean sum insured of homes", given.homes.mean_sum_insured)
    market_share = trace(f"{loss.place}: market share", given.homes.market_share)
    homes = figures.homes_in_fire * mean * np.maximum(figures.least_market_share, market_share)
    homes = trace(f"{loss.place}: homes", homes, "Art. 90c")
    largest = Event(np.maximum(loss.sequences[""][0].amount, homes))
    return Loss(loss.scenario, SIMPLIFIED_FIRE, np.maximum(loss.gross, homes), {"": [largest]})


def liability_loss(
    group: str, book: LiabilityBook, figures: CatastropheFigures, trace: Untraced
) -> Loss:
    """Art. 133: equal claims, as many as the smallest whole number above loss / (1.15 · limit)."""
    place = f"man_made_liability, {group}"
    loss = figures.liability.factors[group] * trace(f"{place}: premium", book.premium)
    loss = trace(f"{place}: gross", loss, "Art. 133, Annex XI")
    claims: Amount = 1.0
    if book.limit:
        largest_claim = figures.claim_over_limit * trace(f"{place}: largest limit", book.limit)
        claims = trace(f"{place}: claims", np.ceil(loss / largest_claim + ROUNDING), "Art. 133")
    return Loss("man_made_liability", group, loss, {"": [Event(loss / claims, claims)]})


def credit_losses(book: CreditBook, figures: CatastropheFigures, trace: Untraced) -> Iterator[Loss]:
    """Art. 134: the default of the two largest exposures, and a recession."""
    scenario, lost = "man_made_credit", figures.credit_default_loss
    place = f"{scenario}, default"
    largest = total(_two_largest([exposure.gross for exposure in book.exposures]))
    gross = lost * trace(f"{place}: two largest gross exposures", largest)
    defaults = [
        Event(lost * trace(f"{place}: exposure {rank} before treaties", amount))
        for rank, amount in enumerate(_two_largest([_net(e) for e in book.exposures]), start=1)
    ]
    yield Loss(scenario, "default", trace(f"{place}: gross", gross, "Art. 134"), {"": defaults})
    recession = figures.recession_loss * trace(f"{scenario}: premium", book.premium)
    recession = trace(f"{scenario}, recession: gross", recession, "Art. 134")
    yield Loss(scenario, "recession", recession, {"": [Event(recession)]}, attritional=True)


def other_losses(
    premiums: Mapping[str, Amount], figures: CatastropheFigures, trace: Untraced
) -> Iterator[Loss]:
    """Art. 135."""
    for group, premium in premiums.items():
        place = f"other_catastrophe, {group}"
        loss = figures.other.factors[group] * trace(f"{place}: premium", premium)
        loss = trace(f"{place}: gross", loss, "Art. 135, Annex XII")
        yield single_event("other_catastrophe", group, loss)
