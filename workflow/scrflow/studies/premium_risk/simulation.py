"""The simulated loss on each basis and in each scenario (Hasgül's Algorithm 5)."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase
from scrflow.models.copulas.results import Vine
from scrflow.models.margins.calibrated.model import CalibratedModel
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.thesis import with_fresh_shocks
from scrflow.models.risk.allocation import Allocator
from scrflow.models.risk.best_mix import least_capital_mix
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import LossSample
from scrflow.models.risk.sobol import MIN_DRAWS
from scrflow.studies.common.dependence import check_kendall
from scrflow.studies.common.draws import replicates
from scrflow.studies.common.exposure import Exposure, SimulatedBook
from scrflow.studies.common.importance_shifts import find_shifts
from scrflow.studies.premium_risk.scenario_settings import Bounds, ScenarioSettings
from scrflow.studies.premium_risk.scenarios import (
    BASES,
    Scenario,
    by_line,
    scenario_of,
    standard_scenarios,
)

# Leaves about 300 draws near the VaR, which the search for the best mix averages over.
MIX_DRAWS = 2**16


def simulate_losses(
    margins_for: Callable[[Sequence[float]], Sequence[Margin]],
    vine: Vine,
    exposure: Exposure,
    method: str,
    *,
    draws: int,
    seed: int,
    shock: float,
    scenarios: Mapping[str, ScenarioSettings],
    mix: Mapping[str, Bounds] | None,
) -> tuple[dict[str, LossSample], SimulatedBook]:
    """The loss under each 'scenario/basis'. All scenarios share their draws.

    `margins_for` gives the margins for next year's premium by line.
    """
    margins = with_fresh_shocks(margins_for(list(exposure.volumes.values())))
    shares, entity = exposure.shares_after(margins[0].origin), exposure.entity
    cases = standard_scenarios(exposure, shock)
    cases |= {name: scenario_of(exposure, settings) for name, settings in scenarios.items()}
    if mix is not None:
        # Found on draws of its own, so that its capital is not flattered by the search.
        searched = replicates(margins, vine, MIX_DRAWS, seed, "mix", entity)
        annual = np.concatenate([(each.ratios(margins) * shares).sum(axis=1) for each in searched])
        cases["best_mix"] = replace(cases["base"], volumes=_best_volumes(annual, exposure, mix))
    samples, allocator = simulate_cases(margins_for, vine, exposure, method, cases, draws, seed)
    volumes = {name: case.volumes.tolist() for name, case in cases.items()}
    formula_volumes = {name: case.formula_volumes.tolist() for name, case in cases.items()}
    allocation = allocator.shares(samples["base/unexpected"])
    kendall = check_kendall(margins, vine, seed, entity, method)
    return samples, SimulatedBook(method, volumes, formula_volumes, allocation, kendall)


def simulate_cases(
    margins_for: Callable[[Sequence[float]], Sequence[Margin]],
    vine: Vine,
    exposure: Exposure,
    method: str,
    cases: Mapping[str, Scenario],
    draws: int,
    seed: int,
) -> tuple[dict[str, LossSample], Allocator]:
    """The loss under each 'scenario/basis', and the lines' parts of the base scenario's.

    A hybrid is simulated twice: with Hasgül's single shock for the excess basis, and with a
    fresh shock each period for the year's total.
    """
    sized = {case.premiums: margins_for(case.premiums) for case in cases.values()}
    fresh = {premiums: with_fresh_shocks(margins) for premiums, margins in sized.items()}
    base = cases["base"].premiums
    runs: list[tuple[Mapping[tuple[float, ...], Sequence[Margin]], Sequence[str]]]
    if fresh[base][0].shock_count == sized[base][0].shock_count:
        runs = [(sized, BASES)]
    else:
        runs = [(fresh, ["unexpected"]), (sized, ["excess"])]
    shares, entity = exposure.shares_after(sized[base][0].origin), exposure.entity
    variants = {(case.premiums, case.dependence) for case in cases.values()}
    allocator, condensed = Allocator(), defaultdict(list)
    for margins, bases in runs:
        shifts, names = find_shifts(margins[base], vine, exposure, seed), ("losses", entity, method)
        for drawn in replicates(margins[base], vine, draws, seed, *names, shifts=shifts):
            unstressed = {key: drawn.ratios(margins[key[0]], key[1]) for key in variants}
            for name, case in cases.items():
                centres = np.column_stack([margin.centre for margin in margins[case.premiums]])
                ratios = case.stressed(unstressed[case.premiums, case.dependence], centres)
                if "unexpected" in bases:
                    annual_ratios = case.retained(np.einsum("dhl,hl->dl", ratios, shares))
                    year = (annual_ratios - 1) * case.volumes
                    total = year.sum(axis=1)
                    condensed[f"{name}/unexpected"].append(condense(total, drawn.weights))
                    if name == "base":
                        allocator.add(year, drawn.weights)
                if "excess" in bases:
                    # Eq. 4.6: each period counts as a year of its own, and no line offsets another.
                    excess = np.maximum(case.retained(ratios) - 1, 0)
                    periods = np.einsum("dhl,l->dh", excess, case.volumes)
                    condensed[f"{name}/excess"].append(condense(periods, drawn.weights))
    return {key: LossSample.of(parts) for key, parts in condensed.items()}, allocator


def _best_volumes(
    annual_ratios: np.ndarray, exposure: Exposure, mix: Mapping[str, Bounds]
) -> np.ndarray:
    """A line without bounds keeps its share."""
    total = sum(exposure.volumes.values())
    stated = by_line(mix, exposure.lines)
    unchanged = {line: (volume / total,) * 2 for line, volume in exposure.volumes.items()}
    lowest, highest = np.array([stated.get(line, unchanged[line]) for line in exposure.lines]).T
    if not lowest.sum() - 1e-9 <= 1 <= highest.sum() + 1e-9:
        raise ScrflowError(
            phrase(
                "{entity}: no mix adds up to 100%, since `mix` allows totals of {lowest:.0%} to "
                "{highest:.0%}. Widen the bounds; a line without any keeps its share.",
                entity=exposure.entity,
                lowest=lowest.sum(),
                highest=highest.sum(),
            )
        )
    return total * least_capital_mix(annual_ratios, lowest, highest)


def simulate_bridge(
    model: CalibratedModel, sarima_vine: Vine, exposure: Exposure, draws: int, seed: int
) -> dict[str, LossSample]:
    """The steps between the sarima figure and the calibrated one, with half the study's draws."""
    steps = {
        name: [line.margin(exposure.volumes[line.line], step) for line in model.lines]
        for name, step in (("model", "model"), ("parameter", "parameter"), ("tail", None))
    }
    return simulate_steps(steps, sarima_vine, exposure, max(draws // 2, MIN_DRAWS), seed)


def simulate_steps(
    steps: Mapping[str, Sequence[Margin]], vine: Vine, exposure: Exposure, draws: int, seed: int
) -> dict[str, LossSample]:
    """The year's loss under several sets of margins, on the same draws of one vine.

    All reuse the importance sampling of the last set.
    """
    *_, last = steps.values()
    volumes = exposure.shares_after(last[0].origin) * list(exposure.volumes.values())
    condensed, shifts = defaultdict(list), find_shifts(last, vine, exposure, seed)
    for drawn in replicates(last, vine, draws, seed, "bridge", exposure.entity, shifts=shifts):
        for step, margins in steps.items():
            losses = np.einsum("dhl,hl->d", drawn.ratios(margins) - 1, volumes)
            condensed[step].append(condense(losses, drawn.weights))
    return {step: LossSample.of(parts) for step, parts in condensed.items()}
