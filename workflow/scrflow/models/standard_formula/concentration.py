"""Market risk concentration: Articles 182-187."""

from collections.abc import Sequence

import numpy as np

from scrflow.models.standard_formula.company import Holding
from scrflow.models.standard_formula.figures import ConcentrationFigures, by_step
from scrflow.models.standard_formula.trace import Amount, Untraced, share, total

# Covered bonds of these credit quality steps have a threshold of their own.
BEST_COVERED_STEPS = (0, 1)
# Keeps a weighted mean of equal steps from being rounded up to the next.
ROUNDING = 1e-9


def _treatment(holding: Holding, figures: ConcentrationFigures) -> str:
    """All of a counterparty's exposures are one name, but for its covered bonds (Art. 187(1))."""
    step = holding.credit.step
    if holding.kind == "government_bond" or holding.credit.exempt or holding.diversified:
        return "exempt"
    if holding.kind == "covered_bond":
        return "covered bonds" if step in BEST_COVERED_STEPS else "other covered bonds"
    if _has_relief(holding, figures) and not figures.other_government_factors[step or 0]:
        return "exempt"
    return "property" if holding.kind == "property" else "exposure"


def _is_rated_government(holding: Holding) -> bool:
    return holding.kind == "other_government_bond" and holding.credit.step is not None


def _has_relief(holding: Holding, figures: ConcentrationFigures) -> bool:
    """From 2027 a state's bonds in its own currency get a better step, not a table of their own."""
    return _is_rated_government(holding) and figures.government_step_relief > 0


def _step(holding: Holding, figures: ConcentrationFigures) -> float:
    credit = holding.credit
    if credit.step is not None:
        relief = figures.government_step_relief if _has_relief(holding, figures) else 0
        return credit.step - relief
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
    treatment = _treatment(holdings[0], figures)
    if treatment == "property":
        return figures.property_threshold, figures.property_factor
    mean = share(total(_step(each, figures) * each.value for each in holdings), exposure)
    step = trace(f"{place}: step", np.ceil(mean - ROUNDING), "Art. 182(4)")
    covered = treatment == "covered bonds"
    threshold = figures.covered_threshold if covered else by_step(step, figures.thresholds)
    ratios = [h.credit.solvency_ratio for h in holdings if h.credit.step is None]
    known = [ratio for ratio in ratios if ratio is not None]
    if figures.factors_by_ratio and len(known) == len(holdings):
        return threshold, figures.factors_by_ratio(min(known))
    factor = by_step(step, figures.factors)
    of_state = [h.value for h in holdings if _is_rated_government(h)]
    if not of_state or figures.government_step_relief:
        return threshold, factor
    # The text does not say how a state's two tables mix. We weight their factors by value.
    weight = share(total(of_state), exposure)
    mixed = weight * by_step(step, figures.other_government_factors) + (1 - weight) * factor
    return threshold, trace(f"{place}: factor", mixed, "Art. 186, 187(4)")


def concentration_risk(
    holdings: Sequence[Holding], figures: ConcentrationFigures, trace: Untraced
) -> Amount:
    """`holdings` are without what the default module covers."""
    assets = trace("concentration: assets", total(each.value for each in holdings), "Art. 184(2)")
    names: dict[str, list[Holding]] = {}
    for holding in holdings:
        if (treatment := _treatment(holding, figures)) != "exempt":
            names.setdefault(f"{holding.name}, {treatment}", []).append(holding)
    charges = []
    for place, group in sorted(names.items()):
        exposure = trace(f"{place}: total", total(each.value for each in group), "Art. 182")
        threshold, factor = _threshold_and_factor(place, group, exposure, figures, trace)
        excess = np.maximum(exposure - threshold * assets, 0.0)
        charges.append(trace(f"{place}: concentration", factor * excess, "Art. 183-187"))
    return np.sqrt(total(charge**2 for charge in charges))
