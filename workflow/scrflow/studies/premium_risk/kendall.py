"""Whether a vine's draws have the dependence of the residuals."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from scipy.stats import kendalltau

from scrflow.models.copulas.results import KendallCheck, Vine
from scrflow.models.copulas.vine import sampler
from scrflow.models.margins.projection import Projection
from scrflow.models.risk.measures import standard_error
from scrflow.models.risk.sobol import MIN_REPLICATES, sobol_replicates
from scrflow.studies.premium_risk.margins import common_residuals

KENDALL_DRAWS = MIN_REPLICATES * 512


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
