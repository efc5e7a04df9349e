"""The vine that joins a method's margins, and whether its draws have their dependence."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np
from scipy.stats import kendalltau

from scrflow.models.copulas.blended import fit_blended_vines
from scrflow.models.copulas.results import KendallCheck, Vine
from scrflow.models.copulas.vine import fit_vine, sampler
from scrflow.models.margins.margin import Margin
from scrflow.models.risk.measures import standard_error
from scrflow.models.risk.sobol import MIN_REPLICATES, sobol_replicates

# Gives tau to about 0.002.
KENDALL_DRAWS = MIN_REPLICATES * 512


def common_residuals(margins: Sequence[Margin]) -> np.ndarray:
    """Residuals (period, line) of the periods that all lines have. They end together."""
    periods = min(len(margin.residuals) for margin in margins)
    return np.column_stack([margin.residuals[-periods:] for margin in margins])


def method_vine(
    margins: Sequence[Margin], method: str, entity: str, segments: Mapping[str, str]
) -> Vine:
    residuals, lines = common_residuals(margins), [margin.line for margin in margins]
    if method == "calibrated":
        return fit_blended_vines(residuals, lines, segments)
    return fit_vine(residuals, lines, entity)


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
