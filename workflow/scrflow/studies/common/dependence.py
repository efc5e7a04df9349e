"""The vine that joins a method's margins, and whether its draws have their dependence."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np
from scipy.stats import kendalltau

from scrflow.core.notices import warning
from scrflow.models.copulas.blended import (
    blended_correlations,
    fit_blended_vines,
    prior_correlation,
)
from scrflow.models.copulas.histories import lengths, shared_periods
from scrflow.models.copulas.ranks import kendall_taus, tie_notices, with_near_ties
from scrflow.models.copulas.results import KendallCheck, Vine
from scrflow.models.copulas.vine import fit_vine, sampler
from scrflow.models.margins.calibrated.book import say_of
from scrflow.models.margins.margin import Margin
from scrflow.models.risk.measures import standard_error
from scrflow.models.risk.sobol import MIN_REPLICATES, sobol_replicates

# Gives tau to about 0.003, and a report shows two decimals.
KENDALL_DRAWS = MIN_REPLICATES * 256


def aligned(series: Sequence[Sequence[float] | np.ndarray], periods: int) -> np.ndarray:
    """The last periods (period, line) of series that end together, with NaN before a start."""
    table = np.full((periods, len(series)), np.nan)
    for line, values in enumerate(series):
        count = min(len(values), periods)
        table[periods - count :, line] = values[len(values) - count :]
    return table


def residuals_for(margins: Sequence[Margin], method: str) -> tuple[np.ndarray, np.ndarray]:
    """The residuals that the vine is fitted to, and what was observed in their periods.

    The calibrated model takes each pair's own history, and the others that of all lines.
    """
    counts = [len(margin.residuals) for margin in margins]
    periods = max(counts) if method == "calibrated" else min(counts)
    residuals = aligned([margin.residuals for margin in margins], periods)
    return residuals, aligned([margin.observed for margin in margins], periods)


def method_vine(
    margins: Sequence[Margin],
    method: str,
    entity: str,
    segments: Mapping[str, str],
    independence_test: float | None = None,
) -> Vine:
    (residuals, observed), lines = residuals_for(margins, method), [each.line for each in margins]
    if method == "calibrated":
        sizes, tied = [margin.size for margin in margins], with_near_ties(residuals, observed)
        vine = fit_blended_vines(
            tied, lines, segments, say_of(sizes), sizes, margins[0].origin.per_year
        )
        seen = lengths(tied) > 0
        seen_lines = [line for line, is_seen in zip(lines, seen, strict=True) if is_seen]
        notices = tie_notices(tied[:, seen], seen_lines, entity) if len(lines) > 1 else []
        return replace(vine, notices=notices)
    vine = fit_vine(residuals, lines, entity, observed, independence_test=independence_test)
    periods = [len(margin.observed) for margin in margins]
    if min(periods) < max(periods):
        notice = warning(
            "young_line_cuts_history",
            "{entity}: {method} fits its vine on the {shared} residuals that all lines have, so "
            "the late start of '{line}' leaves {lost} periods of the others unused.",
            entity=entity,
            line=lines[periods.index(min(periods))],
            method=method,
            shared=len(residuals),
            lost=max(periods) - min(periods),
        )
        vine.notices.append(notice)
    return vine


def vine_to_draw_from(margins: Sequence[Margin], segments: Mapping[str, str]) -> Vine:
    """The calibrated `method_vine` without its edges and notices, which a refit does not show."""
    tied = with_near_ties(*residuals_for(margins, "calibrated"))
    lines, sizes = [each.line for each in margins], [each.size for each in margins]
    vine = Vine(lines, len(tied), None, [], [])
    if len(lines) == 1:
        return vine
    prior, per_year = prior_correlation(lines, segments), margins[0].origin.per_year
    matrices, _ = blended_correlations(tied, prior, say_of(sizes), sizes, per_year)
    return replace(vine, correlations=np.array(matrices).tolist())


def check_kendall(
    margins: Sequence[Margin], vine: Vine, seed: int, entity: str, method: str
) -> list[KendallCheck]:
    """Kendall's tau of each pair of lines, in the residuals and in draws from the vine."""
    residuals, make_dependent = residuals_for(margins, method)[0], sampler(vine)
    uniforms = sobol_replicates(KENDALL_DRAWS, len(margins), seed, "kendall", entity, method)
    simulated = np.array([kendall_taus(make_dependent(replicate)) for replicate in uniforms])
    checks = []
    for i, j in combinations(range(len(margins)), 2):
        taus = simulated[:, i, j]
        shared = shared_periods(residuals[:, [i, j]])
        observed = float(kendalltau(*shared.T).statistic) if len(shared) > 2 else None
        pair = (margins[i].line, margins[j].line)
        checks.append(KendallCheck(pair, observed, float(taus.mean()), standard_error(taus)))
    return checks
