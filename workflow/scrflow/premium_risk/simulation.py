"""Dependent shocks, loss ratios, and the loss on each basis (Hasgül's Algorithm 5)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from scipy.special import ndtri
from scipy.stats import kendalltau

from scrflow.capital.allocation import Allocator
from scrflow.capital.best_mix import least_capital_mix
from scrflow.capital.measures import LossSample, condense, standard_error
from scrflow.capital.sobol import MIN_REPLICATES, sobol_replicates
from scrflow.dependence.results import KendallCheck, Vine
from scrflow.dependence.vine import sampler
from scrflow.errors import ScrflowError
from scrflow.premium_risk.exposure import Exposure, SimulatedBook
from scrflow.premium_risk.margins import common_residuals
from scrflow.premium_risk.scenarios import by_line, scenario_of, standard_scenarios
from scrflow.timeseries.projection import PICKS, Projection

KENDALL_DRAWS, MIX_DRAWS = MIN_REPLICATES * 512, 2**16
# The numerical inverses inside a vine can return exactly 0 or 1.
EDGE = 1e-10


@dataclass(frozen=True)
class Draws:
    """One replicate's normal scores (draw, shock, line) and what else it needs of chance."""

    scores: np.ndarray
    picks: np.ndarray
    common: np.ndarray

    def ratios(self, margins: Sequence[Projection], dependence: float = 0.0) -> np.ndarray:
        """Loss ratios (draw, period ahead, line). `dependence` is the weight of a shock that all
        lines share, which leaves each line's own distribution as it is."""
        scores = (1 - dependence) ** 0.5 * self.scores + dependence**0.5 * self.common
        return np.stack(
            [m.ratios(scores[:, :, i], self.picks[:, :, i]) for i, m in enumerate(margins)], axis=2
        )


def replicates(
    margins: Sequence[Projection], vine: Vine, draws: int, seed: int, *names: str
) -> Iterator[Draws]:
    make_dependent, lines, shocks = sampler(vine), len(margins), margins[0].shock_count
    for uniforms in sobol_replicates(draws, (shocks + PICKS) * lines + shocks, seed, *names):
        own, picks, common = np.split(uniforms, [shocks * lines, (shocks + PICKS) * lines], axis=1)
        scores = ndtri(make_dependent(own.reshape(-1, lines)).clip(EDGE, 1 - EDGE))
        yield Draws(
            scores.reshape(-1, shocks, lines),
            picks.reshape(-1, PICKS, lines),
            ndtri(common)[:, :, None],
        )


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
    condensed = defaultdict(list)
    for replicate in replicates(margins, vine, draws, seed, "losses", entity, method):
        drawn = {
            weight: replicate.ratios(margins, weight)
            for weight in {c.dependence for c in cases.values()}
        }
        for name, case in cases.items():
            ratios = case.stressed(drawn[case.dependence], centres)
            year = (case.retained(np.einsum("dhl,hl->dl", ratios, shares)) - 1) * case.volumes
            # Eq. 4.6: each period counts as a year of its own, and no line offsets another.
            periods = np.einsum("dhl,l->dh", np.maximum(case.retained(ratios) - 1, 0), case.volumes)
            condensed[f"{name}/unexpected"].append(condense(year.sum(axis=1)))
            condensed[f"{name}/excess"].append(condense(periods))
            if name == "base":
                allocator.add(year)
    samples = {key: LossSample.of(own) for key, own in condensed.items()}
    allocation = allocator.shares(samples["base/unexpected"].measure("var", less_mean=True).value)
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
            f"{lowest.sum():.0%} "
            f"to {highest.sum():.0%}. Widen the bounds; a line without any keeps its share."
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
    """The year's loss under several sets of margins, on the same draws of one vine."""
    first = next(iter(steps.values()))
    weights = exposure.shares_after(first[0].origin) * list(exposure.volumes.values())
    condensed = defaultdict(list)
    for replicate in replicates(first, vine, draws, seed, "bridge", exposure.entity):
        for step, margins in steps.items():
            condensed[step].append(
                condense(np.einsum("dhl,hl->d", replicate.ratios(margins) - 1, weights))
            )
    return {step: LossSample.of(own) for step, own in condensed.items()}


def check_kendall(
    margins: Sequence[Projection], vine: Vine, seed: int, *names: str
) -> list[KendallCheck]:
    """Kendall's tau of each pair of lines, in the residuals and in draws from the vine."""
    residuals, make_dependent = common_residuals(margins), sampler(vine)
    uniforms = sobol_replicates(KENDALL_DRAWS, len(margins), seed, "kendall", *names)
    samples = [make_dependent(replicate) for replicate in uniforms]
    checks = []
    for i, j in combinations(range(len(margins)), 2):
        taus = np.array([kendalltau(sample[:, i], sample[:, j]).statistic for sample in samples])
        observed = float(kendalltau(residuals[:, i], residuals[:, j]).statistic)
        pair = (margins[i].line, margins[j].line)
        checks.append(KendallCheck(pair, observed, float(taus.mean()), standard_error(taus)))
    return checks
