"""Counterparty default risk: Articles 189-202."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scrflow.models.standard_formula.company import (
    REINSURANCE_KINDS,
    TYPE_1_KINDS,
    Counterparty,
    Credit,
)
from scrflow.models.standard_formula.figures import DefaultFigures
from scrflow.models.standard_formula.trace import (
    UNTRACED,
    Amount,
    Untraced,
    has_paths,
    plain,
    share,
    total,
)

# V inter has a term for each pair of probabilities. Past this many, the pairs are not spelt out.
MAX_PAIRED_BUCKETS = 100


class Bucket(NamedTuple):
    """A probability of default, and the loss given default (LGD) of each name that has it."""

    probability: Amount
    losses: list[Amount]


def takers_of(reinsurer: str, exposures: Sequence[Counterparty]) -> list[int]:
    """The exposures that bear a reinsurer's effect. Without a name: those that state none."""
    return [
        index
        for index, each in enumerate(exposures)
        if each.kind in REINSURANCE_KINDS
        and (each.name == reinsurer if reinsurer else not np.any(each.risk_mitigation))
    ]


def with_mitigation(
    exposures: Sequence[Counterparty], effects: Mapping[str, Amount]
) -> list[Counterparty]:
    """Adds each reinsurer's effect. Several takers share it by their recoverables (Art. 107)."""
    result = list(exposures)
    for reinsurer, effect in effects.items():
        takers = takers_of(reinsurer, exposures)
        recoverables = total(exposures[index].value for index in takers)
        for index in takers:
            by_value = share(exposures[index].value, recoverables)
            weight = np.where(recoverables > 0, by_value, 1 / len(takers))[()]
            added = result[index].catastrophe_mitigation + weight * effect
            result[index] = replace(result[index], catastrophe_mitigation=added)
    return result


def loss_given_default(
    exposure: Counterparty, figures: DefaultFigures, trace: Untraced, property_shock: float = 0.0
) -> Amount:
    """Art. 192. A mortgaged property counts less its market risk, undiversified (Art. 198)."""
    place = f"{exposure.name}, {exposure.kind}"
    loss = value = trace(f"{place}: exposure", exposure.value)
    if exposure.kind == "mortgage":
        adjusted = (1 - property_shock) * trace(f"{place}: collateral", exposure.collateral)
        adjusted = trace(f"{place}: risk-adjusted collateral", adjusted, "Art. 198")
        security = figures.mortgage_share * adjusted
        loss = np.maximum(value - security, figures.mortgage_floor * value)
    elif exposure.kind == "defaulted_loan":
        security = trace(f"{place}: collateral", exposure.collateral)
        loss = np.maximum(value - security, (figures.defaulted_loan_floor or 0.0) * value)
    elif exposure.kind in REINSURANCE_KINDS:
        pledged = exposure.kind == "pledged_reinsurance"
        lost = figures.pledged_reinsurance_loss if pledged else figures.reinsurance_loss
        kept = figures.pledged_collateral_factor if pledged else figures.collateral_factor
        security = kept * trace(f"{place}: collateral", exposure.collateral)
        mitigation = trace(f"{place}: risk mitigation", exposure.risk_mitigation)
        mitigation = mitigation + exposure.catastrophe_mitigation
        loss = np.maximum(lost * (value + figures.mitigation_share * mitigation) - security, 0.0)
    return trace(f"{place}: LGD", loss, "Art. 192")


def default_probability(credit: Credit, figures: DefaultFigures) -> float:
    """Art. 199."""
    if credit.exempt:
        return 0.0
    if credit.step is not None:
        return figures.probabilities[credit.step]
    if credit.solvency_ratio is not None:
        return figures.probabilities_by_ratio(credit.solvency_ratio)
    return figures.unrated_probability


def _buckets(
    exposures: Sequence[Counterparty], figures: DefaultFigures, trace: Untraced
) -> dict[str, Bucket]:
    """Names that share a probability form one bucket; a name with several ratings has its own."""
    names: dict[str, list[tuple[float, Amount]]] = {}
    for exposure in exposures:
        probability = default_probability(exposure.credit, figures)
        lgd = loss_given_default(exposure, figures, trace)
        names.setdefault(exposure.name, []).append((probability, lgd))
    buckets: dict[str, Bucket] = {}
    for name, parts in sorted(names.items()):
        loss, first = total(lgd for _, lgd in parts), parts[0][0]
        if all(probability == first for probability, _ in parts):
            buckets.setdefault(f"PD {first}", Bucket(first, [])).losses.append(loss)
        else:
            mean = share(total(probability * lgd for probability, lgd in parts), loss)
            buckets[f"PD of {name}"] = Bucket(trace(f"{name}: PD", mean, "Art. 199(1)"), [loss])
    return buckets


def _variance_between(
    labels: list[str], sums: list[tuple[Amount, Amount]], trace: Untraced
) -> Amount:
    """Art. 201(2): V inter, from each bucket's probability and total LGD."""

    def term(p: Amount, first: Amount, q: Amount, second: Amount) -> Amount:
        return share(p * (1 - p) * q * (1 - q), 1.25 * (p + q) - p * q) * first * second

    figures = [plain(figure) for bucket in sums for figure in bucket]
    if len(sums) <= MAX_PAIRED_BUCKETS or has_paths(figures):
        return total(term(*first, *second) for first in sums for second in sums)
    probabilities, losses = np.array(figures[::2]), np.array(figures[1::2])
    parts = []
    for label, (p, loss) in zip(labels, sums, strict=True):
        per_unit = float(np.sum(term(plain(p), 1.0, probabilities, losses)))
        source = "Art. 201(2), summed over all PDs"
        parts.append(loss * trace(f"default: V inter per LGD with {label}", per_unit, source))
    return total(parts)


def type_1_variance(
    exposures: Sequence[Counterparty], figures: DefaultFigures, trace: Untraced = UNTRACED
) -> tuple[Amount, Amount]:
    """Art. 201: the variance of the loss, and the total LGD."""
    buckets = _buckets(exposures, figures, trace)
    sums = [
        (probability, trace(f"default: LGD with {label}", total(losses), "Art. 201"))
        for label, (probability, losses) in buckets.items()
    ]
    between = _variance_between(list(buckets), sums, trace)
    within = total(
        1.5 * p * (1 - p) / (2.5 - p) * total(lgd**2 for lgd in losses)
        for p, losses in buckets.values()
    )
    between = trace("default: V inter", between, "Art. 201(2)")
    within = trace("default: V intra", within, "Art. 201(3)")
    return between + within, trace("default: total LGD", total(lgd for _, lgd in sums), "Art. 200")


def default_risks(
    exposures: Sequence[Counterparty],
    figures: DefaultFigures,
    trace: Untraced = UNTRACED,
    property_shock: float = 0.0,
) -> tuple[Amount, Amount]:
    """The charges for type 1 (Art. 200) and type 2 (Art. 202)."""
    of_type_1 = [exposure for exposure in exposures if exposure.kind in TYPE_1_KINDS]
    variance, loss = type_1_variance(of_type_1, figures, trace)
    deviation = trace("default: deviation", np.sqrt(variance), "Art. 200")
    larger = np.where(deviation <= figures.large_deviation * loss, 5 * deviation, loss)
    type_1 = np.where(deviation <= figures.small_deviation * loss, 3 * deviation, larger)
    shocks = {"overdue_intermediary": figures.overdue_shock, "defaulted_loan": 1.0}
    type_2 = total(
        shocks.get(exposure.kind, figures.other_shock)
        * loss_given_default(exposure, figures, trace, property_shock)
        for exposure in exposures
        if exposure.kind not in TYPE_1_KINDS
    )
    return type_1, type_2
