"""Counterparty default risk: Articles 189-202."""

from collections.abc import Sequence

import numpy as np

from scrflow.models.standard_formula.company import TYPE_1_KINDS, Counterparty, Credit
from scrflow.models.standard_formula.figures import DefaultFigures
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Untraced, share, total


def loss_given_default(exposure: Counterparty, figures: DefaultFigures, trace: Untraced) -> Amount:
    """Art. 192."""
    place = f"{exposure.name}, {exposure.kind}"
    loss = value = trace(f"{place}: exposure", exposure.value)
    if exposure.kind in ("reinsurance", "pledged_reinsurance", "mortgage", "defaulted_loan"):
        collateral = trace(f"{place}: collateral", exposure.collateral)
        if exposure.kind == "mortgage":
            loss = np.maximum(
                value - figures.mortgage_share * collateral, figures.mortgage_floor * value
            )
        elif exposure.kind == "defaulted_loan":
            loss = np.maximum(value - collateral, (figures.defaulted_loan_floor or 0.0) * value)
        else:
            pledged = exposure.kind == "pledged_reinsurance"
            lost = figures.pledged_reinsurance_loss if pledged else figures.reinsurance_loss
            kept = figures.pledged_collateral_factor if pledged else figures.collateral_factor
            mitigation = figures.mitigation_share * trace(
                f"{place}: risk mitigation", exposure.risk_mitigation
            )
            loss = np.maximum(lost * (value + mitigation) - kept * collateral, 0.0)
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


def type_1_variance(
    exposures: Sequence[Counterparty], figures: DefaultFigures, trace: Untraced = UNTRACED
) -> tuple[Amount, Amount]:
    """Art. 201: the variance of the loss, and the total LGD."""
    names: dict[str, list[tuple[float, Amount]]] = {}
    for exposure in exposures:
        entry = (
            default_probability(exposure.credit, figures),
            loss_given_default(exposure, figures, trace),
        )
        names.setdefault(exposure.name, []).append(entry)
    # Names that share a probability form one bucket; a name with several ratings has its own.
    buckets: dict[float | str, tuple[Amount, list[Amount]]] = {}
    for name, own in sorted(names.items()):
        loss = total(lgd for _, lgd in own)
        if len({probability for probability, _ in own}) == 1:
            buckets.setdefault(own[0][0], (own[0][0], []))[1].append(loss)
        else:
            mean = share(total(probability * lgd for probability, lgd in own), loss)
            buckets[name] = trace(f"{name}: PD", mean, "Art. 199(1)"), [loss]
    sums = [
        (
            p,
            trace(
                f"default: LGD with PD {'of ' * isinstance(key, str)}{key}",
                total(losses),
                "Art. 201",
            ),
        )
        for key, (p, losses) in buckets.items()
    ]
    between = total(
        share(p * (1 - p) * q * (1 - q), 1.25 * (p + q) - p * q) * first * second
        for p, first in sums
        for q, second in sums
    )
    within = total(
        1.5 * p * (1 - p) / (2.5 - p) * total(lgd**2 for lgd in own) for p, own in buckets.values()
    )
    variance = trace("default: V inter", between, "Art. 201(2)") + trace(
        "default: V intra", within, "Art. 201(3)"
    )
    return variance, trace("default: total LGD", total(loss for _, loss in sums), "Art. 200")


def default_risks(
    exposures: Sequence[Counterparty], figures: DefaultFigures, trace: Untraced = UNTRACED
) -> tuple[Amount, Amount]:
    """The charges for type 1 (Art. 200) and type 2 (Art. 202)."""
    variance, loss = type_1_variance(
        [e for e in exposures if e.kind in TYPE_1_KINDS], figures, trace
    )
    deviation = trace("default: deviation", np.sqrt(variance), "Art. 200")
    larger = np.where(deviation <= figures.large_deviation * loss, 5 * deviation, loss)
    type_1 = np.where(deviation <= figures.small_deviation * loss, 3 * deviation, larger)
    shocks = {"overdue_intermediary": figures.overdue_shock, "defaulted_loan": 1.0}
    type_2 = total(
        shocks.get(exposure.kind, figures.other_shock)
        * loss_given_default(exposure, figures, trace)
        for exposure in exposures
        if exposure.kind not in TYPE_1_KINDS
    )
    return trace("default_type_1", type_1, "Art. 200"), trace("default_type_2", type_2, "Art. 202")
