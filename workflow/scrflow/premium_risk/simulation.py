"""Hasgül's Algorithm 5: dependent shocks, loss ratios, and the loss on each basis."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from scipy.special import ndtri
from scipy.stats import kendalltau

from scrflow.capital.measures import LossSample, condense, standard_error
from scrflow.capital.sobol import MIN_REPLICATES, sobol_replicates
from scrflow.dependence.results import KendallCheck, Vine
from scrflow.dependence.vine import sampler
from scrflow.premium_risk.exposure import SCENARIOS, Exposure
from scrflow.premium_risk.margins import common_residuals
from scrflow.timeseries.margin import Margin

KENDALL_DRAWS = MIN_REPLICATES * 512
# The numerical inverses inside a vine can return exactly 0 or 1.
EDGE = 1e-10


def simulate_ratios(
    margins: Sequence[Margin], vine: Vine, draws: int, seed: int, *names: str
) -> Iterator[np.ndarray]:
    """Loss ratios (draw, period ahead, line), one replicate at a time."""
    make_dependent = sampler(vine)
    lines, shocks_per_line = len(margins), margins[0].loadings.shape[1]
    for uniforms in sobol_replicates(draws, shocks_per_line * lines, seed, *names):
        dependent = make_dependent(uniforms.reshape(-1, lines)).clip(EDGE, 1 - EDGE)
        shocks = ndtri(dependent).reshape(len(uniforms), shocks_per_line, lines)
        yield np.stack([m.ratios(shocks[:, :, i]) for i, m in enumerate(margins)], axis=2)


def simulate_losses(
    margins: Sequence[Margin],
    vine: Vine,
    exposure: Exposure,
    method: str,
    *,
    draws: int,
    seed: int,
    shock: float,
) -> dict[str, LossSample]:
    """The loss under each 'scenario/basis'. All scenarios share their draws."""
    shares = exposure.shares_after(margins[0].origin)
    replicates = defaultdict(list)
    for ratios in simulate_ratios(margins, vine, draws, seed, "losses", exposure.entity, method):
        for scenario in SCENARIOS:
            volumes = exposure.scenario_volumes(scenario)
            overrun = ratios * (1 + shock if scenario.endswith("shock") else 1) - 1
            year = (overrun * (shares * volumes)).sum(axis=(1, 2))
            # Eq. 4.6: each period counts as a year of its own, and no line offsets another.
            periods = (np.maximum(overrun, 0) * volumes).sum(axis=2)
            replicates[f"{scenario}/unexpected"].append(condense(year))
            replicates[f"{scenario}/excess"].append(condense(periods))
    return {key: LossSample.of(condensed) for key, condensed in replicates.items()}


def check_kendall(
    margins: Sequence[Margin], vine: Vine, seed: int, *names: str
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
