"""R-vine copulas: Dissmann's selection (Hasgül's Algorithms 2 and 3), and their use."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pyvinecopulib as pv
from scipy.special import ndtr, ndtri

from scrflow.core.notices import Notice, warning
from scrflow.models.copulas.histories import lengths, shared_periods
from scrflow.models.copulas.ranks import pseudo_observations, tie_notices, with_near_ties
from scrflow.models.copulas.results import Contour, Edge, Vine
from scrflow.models.copulas.rosenblatt import InverseRosenblatt

# All that Hasgül's rvinecopulib 0.5.5 offered; Tawn's family came later.
FAMILIES = [family for family in pv.families.all if family != pv.families.tawn]
# With fewer, pyvinecopulib returns independence without a word.
MIN_VINE_PERIODS = 10
# Keeps the correlation matrix of a very short sample invertible.
SHRINKAGE = 0.02


def fit_vine(
    residuals: np.ndarray,
    lines: Sequence[str],
    entity: str,
    observed: np.ndarray | None = None,
    oldest_pair: pv.Bicop | None = None,
    independence_test: float | None = None,
) -> Vine:
    """Fit to the ranks of residuals (period, line), which are NaN before a line's start.

    `observed` shows which residuals are tied: see `with_near_ties`. `oldest_pair` is an
    exchangeable copula to use for the two lines that are older than all others. With the level
    `independence_test`, an edge stays independent unless its Kendall's tau is significant.
    """
    periods = len(residuals)
    if len(lines) == 1:
        return Vine(list(lines), periods, None, [], [])
    residuals = with_near_ties(residuals, observed)
    ranks, notices = pseudo_observations(residuals), tie_notices(residuals, lines, entity)
    counts = lengths(ranks)
    if periods < MIN_VINE_PERIODS:
        notices.append(
            warning(
                "too_few_residuals_for_vine",
                "{entity}: the lines share only {periods} residuals, too few to select a vine. "
                "A Gaussian copula on their rank correlations is used.",
                entity=entity,
                periods=periods,
            )
        )
    elif short := [line for line, n in zip(lines, counts, strict=True) if n < MIN_VINE_PERIODS]:
        notices.append(
            warning(
                "too_few_residuals_for_pairs",
                "{entity}: too few residuals to select copulas for {lines:30}. Gaussian copulas "
                "on rank correlations join them to the other lines.",
                entity=entity,
                lines=short,
            )
        )
    if independence_test and counts.min() < max(periods, MIN_VINE_PERIODS):
        notices.append(
            warning(
                "independence_not_tested",
                "{entity}: `independence_test` is not applied, since it needs {minimum} residuals "
                "or more, and the same periods in all lines.",
                entity=entity,
                minimum=MIN_VINE_PERIODS,
            )
        )
        independence_test = None
    if counts.min() < periods:
        copula = _vine_by_age(ranks, oldest_pair)
    elif periods < MIN_VINE_PERIODS:
        copula = gaussian_copula(_score_correlation(ranks))
    else:
        threshold = critical_tau(periods, independence_test) if independence_test else 0.0
        copula = pv.Vinecop.from_data(ranks, _controls(len(lines), threshold))
    return replace(describe(copula, lines, periods, notices), independence_test=independence_test)


def critical_tau(count: int, level: float) -> float:
    """The |τ| from which a two-sided test rejects independence, by τ's normal approximation."""
    variance = 2 * (2 * count + 5) / (9 * count * (count - 1))
    return min(float(ndtri(1 - level / 2) * variance**0.5), 1.0)


def _controls(size: int, threshold: float = 0.0) -> pv.FitControlsVinecop:
    return pv.FitControlsVinecop(
        family_set=FAMILIES,
        allow_rotations=True,
        preselect_families=True,
        parametric_method="mle",
        nonparametric_method="constant",
        nonparametric_mult=1.0,
        nonparametric_grid_size=30,
        selection_criterion="aic",
        tree_criterion="tau",
        tree_algorithm="mst_prim",
        trunc_lvl=size - 1,
        threshold=threshold,
        select_trunc_lvl=False,
        select_threshold=False,
        num_threads=1,
    )


def _vine_by_age(ranks: np.ndarray, oldest_pair: pv.Bicop | None) -> pv.Vinecop:
    """pyvinecopulib fits each edge on the periods that all its lines have."""
    counts, structure = lengths(ranks), _structure_by_age(ranks)
    oldest = set(np.argsort(-counts, kind="stable")[:2] + 1)
    fitted = pv.Vinecop.from_data(ranks, _controls(len(counts)), structure=structure)
    matrix = structure.matrix.astype(int)

    def pair(tree: int, edge: int) -> pv.Bicop:
        members = [matrix[-1 - edge, edge], matrix[tree, edge], *matrix[:tree, edge]]
        shared = shared_periods(ranks[:, np.array(members) - 1])
        if oldest_pair is not None and set(members) == oldest:
            return oldest_pair
        if len(shared) < MIN_VINE_PERIODS:
            return _gaussian_pair(_score_correlation(shared))
        return fitted.get_pair_copula(tree, edge)

    trees = len(counts) - 1
    pairs = [[pair(tree, edge) for edge in range(trees - tree)] for tree in range(trees)]
    return pv.Vinecop.from_structure(structure, pair_copulas=pairs)


def _structure_by_age(ranks: np.ndarray) -> pv.RVineStructure:
    """Dissmann's for the oldest lines; each younger one is then a leaf of every tree.

    Otherwise older lines could be joined through a young one, and so on its periods alone.
    """
    counts = lengths(ranks)
    by_age, oldest = np.argsort(-counts, kind="stable"), int((counts == counts.max()).sum())
    # A column of the R-vine matrix: a line's partners in trees 1, 2 and so on, then the line.
    columns = [[by_age[0]]]
    if oldest > 1:
        matrix = pv.Vinecop.from_data(ranks[:, by_age[:oldest]], _controls(oldest)).matrix
        columns = [list(by_age[matrix[: oldest - i, i] - 1]) for i in range(oldest)]
    for line in by_age[oldest:]:
        pairs = [shared_periods(ranks[:, [line, other]]) for other in range(len(counts))]
        strengths = [abs(_score_correlation(pair)[0, 1]) for pair in pairs]
        # The proximity condition: the partners so far must be the lines of one node or edge.
        unions = [{*column[:size], column[-1]} for column in columns for size in range(len(column))]
        partners: list[int] = []
        for _ in columns:
            allowed = [column[-1] for column in columns if column[-1] not in partners]
            allowed = [other for other in allowed if {*partners, other} in unions]
            partners.append(max(allowed, key=strengths.__getitem__))
        columns.insert(0, [*partners, line])
    matrix = np.zeros((len(counts), len(counts)), dtype=np.uint64, order="F")
    for i, column in enumerate(columns):
        matrix[: len(column), i] = np.array(column) + 1
    return pv.RVineStructure.from_matrix(matrix)


def _score_correlation(ranks: np.ndarray) -> np.ndarray:
    correlation = np.corrcoef(ndtri(ranks), rowvar=False)
    return (1 - SHRINKAGE) * correlation + SHRINKAGE * np.eye(len(correlation))


def _gaussian_pair(correlation: np.ndarray) -> pv.Bicop:
    """Of the first two variables, given the others."""
    precision = np.linalg.inv(correlation)
    rho = -precision[0, 1] / np.sqrt(precision[0, 0] * precision[1, 1])
    return pv.Bicop(family=pv.families.gaussian, parameters=np.array([[rho]]))


def gaussian_copula(correlation: np.ndarray) -> pv.Vinecop:
    """The Gaussian copula as a vine, whose edges carry the partial correlations."""
    structure = pv.DVineStructure(list(range(1, len(correlation) + 1)))

    def pair(first: int, second: int, given: list[int]) -> pv.Bicop:
        members = np.array([first, second, *given]) - 1
        return _gaussian_pair(correlation[np.ix_(members, members)])

    pairs = [[pair(*edge) for edge in tree] for tree in structure.get_trees()]
    return pv.Vinecop.from_structure(structure, pair_copulas=pairs)


def describe(copula: pv.Vinecop, lines: Sequence[str], periods: int, notices: list[Notice]) -> Vine:
    edges = [edge for edge, _ in _edges(copula, lines)]
    return Vine(list(lines), periods, json.loads(copula.to_json()), edges, notices)


def _edges(copula: pv.Vinecop, lines: Sequence[str]) -> list[tuple[Edge, pv.Bicop]]:
    edges = []
    for level, tree in enumerate(copula.get_trees(), start=1):
        for link in tree:
            pair, (first, second) = link["pair_copula"], link["conditioned"]
            edge = Edge(
                tree=level,
                lines=(lines[first - 1], lines[second - 1]),
                given=[lines[number - 1] for number in link["conditioning"]],
                family=pair.family.name,
                rotation=pair.rotation,
                parameters=[] if pair.family.name == "tll" else pair.parameters.ravel().tolist(),
                degrees_of_freedom=pair.npars,
                tau=pair.tau,
            )
            edges.append((edge, pair))
    return edges


def sampler(vine: Vine) -> Callable[[np.ndarray], np.ndarray]:
    """The inverse Rosenblatt transform: independent uniforms (draw, line) to dependent ones."""
    if vine.correlations:
        return partial(_gaussian_draws, np.linalg.cholesky(vine.correlations))
    if vine.copula is None:
        return lambda uniforms: uniforms
    transforms = [
        InverseRosenblatt(pv.Vinecop.from_json(json.dumps(each)))
        for each in vine.bootstrap or [vine.copula]
    ]

    def make_dependent(uniforms: np.ndarray) -> np.ndarray:
        # Each vine takes a run of the points: runs of Sobol points are themselves evenly spread.
        runs = zip(transforms, np.split(uniforms, len(transforms)), strict=True)
        return np.concatenate([transform(run) for transform, run in runs])

    return make_dependent


def _gaussian_draws(factors: np.ndarray, uniforms: np.ndarray) -> np.ndarray:
    """A Gaussian vine's inverse Rosenblatt transform is its Cholesky factor, and far faster."""
    runs = ndtri(uniforms).reshape(len(factors), -1, uniforms.shape[1])
    return ndtr(runs @ factors.swapaxes(1, 2)).reshape(uniforms.shape)


def contours(vine: Vine, most: int = 15) -> list[Contour]:
    """Densities of the `most` strongest edges that are not independent, in the vine's order."""
    if vine.copula is None:
        return []
    edges = _edges(pv.Vinecop.from_json(json.dumps(vine.copula)), vine.lines)
    dependent = [(edge, pair) for edge, pair in edges if edge.family != "indep"]
    strongest = sorted((edge for edge, _ in dependent), key=lambda edge: -abs(edge.tau))[:most]
    grid = np.linspace(-3, 3, 41)
    points = np.column_stack([axis.ravel() for axis in np.meshgrid(grid, grid)])
    normal = np.exp(-(points**2).sum(axis=1) / 2) / (2 * np.pi)
    found = []
    for edge, pair in dependent:
        if edge in strongest:
            density = (pair.pdf(ndtr(points)) * normal).reshape(len(grid), -1)
            found.append(Contour(edge, grid.tolist(), density.round(5).tolist()))
    return found
