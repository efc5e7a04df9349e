"""Market risk concentration: Articles 182-187."""

from collections.abc import Sequence

import numpy as np

from scrflow.models.standard_formula.company import Credit, Holding
from scrflow.models.standard_formula.figures import ConcentrationFigures, by_step
from scrflow.models.standard_formula.trace import Amount, Untraced, share, total

# Covered bonds of these credit quality steps have a threshold of their own.
BEST_COVERED_STEPS = (0, 1)
# Keeps a weighted mean of equal steps from being rounded up to the next.
ROUNDING = 1e-9


def _treatment(holding: Holding) -> str:
    if holding.kind == "government_bond" or holding.credit.exempt or holding.diversified:
        return "exempt"
    if holding.kind == "covered_bond" and holding.credit.step in BEST_COVERED_STEPS:
        return "covered bonds"
    if holding.kind == "other_government_bond":
        return "government"
    return "property" if holding.kind == "property" else "exposure"


def _step(credit: Credit, figures: ConcentrationFigures) -> float:
    if credit.step is not None:
        return credit.step
    if credit.solvency_ratio is not None and figures.steps_by_ratio:
        return figures.steps_by_ratio(credit.solvency_ratio)
    return figures.unrated_step


def _threshold_and_factor(
    place: str,
    holdings: list[Holding],
    exposure: Amount,
    figures: ConcentrationFigures,
    trace: Untraced,
) -> tuple[Amount, Amount]:
    treatment = _treatment(holdings[0])
    if treatment == "property":
        return figures.property_threshold, figures.property_factor
    mean = share(total(_step(each.credit, figures) * each.value for each in holdings), exposure)
    step = trace(f"{place}: step", np.ceil(mean - ROUNDING), "Art. 182(4)")
    covered = treatment == "covered bonds"
    threshold = figures.covered_threshold if covered else by_step(step, figures.thresholds)
    if treatment == "government":
        return threshold, by_step(step, figures.other_government_factors)
    ratios = [h.credit.solvency_ratio for h in holdings if h.credit.step is None]
    known = [ratio for ratio in ratios if ratio is not None]
    if figures.factors_by_ratio and len(known) == len(holdings):
        return threshold, figures.factors_by_ratio(min(known))
    return threshold, by_step(step, figures.factors)


def concentration_risk(
    holdings: Sequence[Holding], figures: ConcentrationFigures, trace: Untraced
) -> Amount:
    """`holdings` are without what the default module covers."""
    assets = trace("concentration: assets", total(each.value for each in holdings), "Art. 184(2)")
    names: dict[str, list[Holding]] = {}
    for holding in holdings:
        if (treatment := _treatment(holding)) != "exempt":
            names.setdefault(f"{holding.name}, {treatment}", []).append(holding)
    charges = []
    for place, group in sorted(names.items()):
        exposure = trace(f"{place}: total", total(each.value for each in group), "Art. 182")
        threshold, factor = _threshold_and_factor(place, group, exposure, figures, trace)
        excess = np.maximum(exposure - threshold * assets, 0.0)
        charges.append(trace(f"{place}: concentration", factor * excess, "Art. 183-187"))
    return np.sqrt(total(charge**2 for charge in charges))
