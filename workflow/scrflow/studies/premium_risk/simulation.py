"""The simulated loss on each basis and in each scenario (Hasgül's Algorithm 5)."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.models.copulas.results import Vine
from scrflow.models.margins.projection import Projection
from scrflow.models.risk.allocation import Allocator
from scrflow.models.risk.best_mix import least_capital_mix
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import LossSample
from scrflow.studies.premium_risk.draws import replicates
from scrflow.studies.premium_risk.exposure import Exposure, SimulatedBook
from scrflow.studies.premium_risk.importance_shifts import aim_at_tail
from scrflow.studies.premium_risk.scenarios import by_line, scenario_of, standard_scenarios

MIX_DRAWS = 2**16


def simulate_losses(
    margins: Sequence[Projection],
    vine: Vine,
    exposure: Exposure,
    method: str,
    *,
    draws: int,
    seed: int,
    shock: float,
    scenarios: Mapping[str, Any] | None = None,
    mix: Mapping[str, Any] | None = None,
) -> tuple[dict[str, LossSample], SimulatedBook]:
    """The loss under each 'scenario/basis'. All scenarios share their draws."""
    shares, entity = exposure.shares_after(margins[0].origin), exposure.entity
    stated = standard_scenarios(shock) | dict(scenarios or {})
    if mix is not None:
        # Found on draws of its own, so that its capital is not flattered by the search.
        years = [
            (each.ratios(margins) * shares).sum(axis=1)
            for each in replicates(margins, vine, MIX_DRAWS, seed, "mix", entity)
        ]
        stated["best_mix"] = {"volumes": _best_volumes(np.concatenate(years), exposure, mix)}
    cases = {name: scenario_of(exposure, settings) for name, settings in stated.items()}
    centres, allocator = np.column_stack([margin.centre for margin in margins]), Allocator()
    condensed, tilt = defaultdict(list), aim_at_tail(margins, vine, exposure, seed)
    for replicate in replicates(margins, vine, draws, seed, "losses", entity, method, tilt=tilt):
        weights = replicate.weights
        drawn = {
            dependence: replicate.ratios(margins, dependence)
            for dependence in {c.dependence for c in cases.values()}
        }
        for name, case in cases.items():
            ratios = case.stressed(drawn[case.dependence], centres)
            year = (case.retained(np.einsum("dhl,hl->dl", ratios, shares)) - 1) * case.volumes
            # Eq. 4.6: each period counts as a year of its own, and no line offsets another.
            periods = np.einsum("dhl,l->dh", np.maximum(case.retained(ratios) - 1, 0), case.volumes)
            condensed[f"{name}/unexpected"].append(condense(year.sum(axis=1), weights))
            condensed[f"{name}/excess"].append(condense(periods, weights))
            if name == "base":
                allocator.add(year, weights)
    samples = {key: LossSample.of(own) for key, own in condensed.items()}
    allocation = allocator.shares(samples["base/unexpected"])
    return samples, SimulatedBook(
        method, {name: case.volumes.tolist() for name, case in cases.items()}, allocation
    )


def _best_volumes(
    year_ratios: np.ndarray, exposure: Exposure, mix: Mapping[str, Any]
) -> dict[str, float]:
    """A line without bounds keeps its share."""
    total = sum(exposure.volumes.values())
    given = by_line(mix, exposure.lines, None)
    lowest, highest = np.array(
        [own or [v / total] * 2 for own, v in zip(given, exposure.volumes.values(), strict=True)]
    ).T
    if not lowest.sum() - 1e-9 <= 1 <= highest.sum() + 1e-9:
        raise ScrflowError(
            f"{exposure.entity}: no mix adds up to 100%, since `mix` allows totals of "
            f"{lowest.sum():.0%} to {highest.sum():.0%}. Widen the bounds; a line without any "
            "keeps its share."
        )
    return dict(
        zip(
            exposure.lines,
            (total * least_capital_mix(year_ratios, lowest, highest)).tolist(),
            strict=True,
        )
    )


def simulate_steps(
    steps: Mapping[str, Sequence[Projection]], vine: Vine, exposure: Exposure, draws: int, seed: int
) -> dict[str, LossSample]:
    """The year's loss under several sets of margins, on the same draws of one vine.

    The draws aim at the tail of the last set.
    """
    *_, last = steps.values()
    volumes = exposure.shares_after(last[0].origin) * list(exposure.volumes.values())
    condensed, tilt = defaultdict(list), aim_at_tail(last, vine, exposure, seed)
    for replicate in replicates(last, vine, draws, seed, "bridge", exposure.entity, tilt=tilt):
        for step, margins in steps.items():
            losses = np.einsum("dhl,hl->d", replicate.ratios(margins) - 1, volumes)
            condensed[step].append(condense(losses, replicate.weights))
    return {step: LossSample.of(own) for step, own in condensed.items()}
