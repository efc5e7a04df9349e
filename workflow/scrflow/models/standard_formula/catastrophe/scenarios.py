"""Every catastrophe scenario, from the exposures to its charge before and after reinsurance."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from scrflow.models.standard_formula.catastrophe.exposures import (
    PERILS,
    SCENARIOS,
    Catastrophe,
    Treaty,
)
from scrflow.models.standard_formula.catastrophe.figures import CatastropheFigures
from scrflow.models.standard_formula.catastrophe.health import health_losses
from scrflow.models.standard_formula.catastrophe.man_made import man_made_losses, other_losses
from scrflow.models.standard_formula.catastrophe.natural import natural_losses, np_property_loss
from scrflow.models.standard_formula.catastrophe.reinsurance import NetLoss, net_loss
from scrflow.models.standard_formula.catastrophe.tables import region_correlation
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Untraced, total

SCENARIO_ARTICLES = dict(
    zip(SCENARIOS, (*range(121, 126), 127, *range(129, 136), 161, 162, 163), strict=True)
)


@dataclass(frozen=True)
class ScenarioCharges:
    """`gross` and `net` hold each scenario that was assessed, and `parts` what they are made of."""

    gross: dict[str, Amount]
    net: dict[str, Amount]
    parts: list[NetLoss]


def assessed_scenarios(given: Catastrophe) -> list[str]:
    inputs = {
        **dict.fromkeys(PERILS, (given.natural,)),
        "np_property_catastrophe": (given.np_property,),
        "man_made_motor": (given.motor,),
        "man_made_marine": (given.vessels, given.platforms),
        "man_made_aviation": (given.aircraft,),
        "man_made_fire": (given.fire, given.homes),
        "man_made_liability": (given.liability,),
        "man_made_credit": (given.credit,),
        "other_catastrophe": (given.other,),
        "mass_accident": (given.mass_accident,),
        "accident_concentration": (given.accident_concentration,),
        "pandemic": (given.pandemic,),
    }
    return [name for name, parts in inputs.items() if any(part is not None for part in parts)]


def scenario_charges(
    given: Catastrophe,
    figures: CatastropheFigures,
    trace: Untraced = UNTRACED,
    left_out: Collection[str] = (),
) -> ScenarioCharges:
    losses = list(natural_losses(given.natural or (), figures, trace))
    if given.np_property:
        losses.append(np_property_loss(given.np_property, figures, trace))
    losses += man_made_losses(given, figures, trace)
    losses += other_losses(given.other or {}, figures, trace)
    losses += health_losses(given, figures.health, trace)
    parts = [net_loss(x, given.treaties, trace) for x in losses if x.scenario not in left_out]
    gross, net = {}, {}
    for scenario in assessed_scenarios(given):
        if scenario not in left_out:
            own = [part for part in parts if part.loss.scenario == scenario]
            article = f"Art. {SCENARIO_ARTICLES[scenario]}"
            before = _combined(scenario, {x.loss.part: x.loss.gross for x in own}, figures)
            gross[scenario] = trace(f"{scenario}: gross", before, article)
            after = _combined(scenario, {x.loss.part: x.net for x in own}, figures)
            net[scenario] = trace(scenario, after, article)
    return ScenarioCharges(gross, net, parts)


def net_of_treaties(
    charges: ScenarioCharges,
    treaties: Sequence[Treaty],
    figures: CatastropheFigures,
    trace: Untraced = UNTRACED,
) -> dict[str, Amount]:
    """The same scenarios under another programme of reinsurance."""
    nets: dict[str, dict[str, Amount]] = {scenario: {} for scenario in charges.net}
    for part in charges.parts:
        nets[part.loss.scenario][part.loss.part] = net_loss(part.loss, treaties, trace).net
    return {
        name: trace(name, _combined(name, parts, figures), f"Art. {SCENARIO_ARTICLES[name]}")
        for name, parts in nets.items()
    }


def _correlation(scenario: str, first: str, second: str, figures: CatastropheFigures) -> float:
    if scenario in PERILS:
        return region_correlation(scenario, first, second, figures)
    if scenario == "man_made_liability":
        return figures.liability.correlation.between(first, second)
    if scenario == "other_catastrophe":
        return figures.other.correlation.between(first, second)
    return 0.0


def _combined(scenario: str, parts: Mapping[str, Amount], figures: CatastropheFigures) -> Amount:
    if len(parts) < 2:
        return total(parts.values())
    terms = [amount**2 for amount in parts.values()]
    for first, second in combinations(parts, 2):
        if correlation := _correlation(scenario, first, second, figures):
            terms.append(2 * correlation * parts[first] * parts[second])
    return np.sqrt(total(terms))
