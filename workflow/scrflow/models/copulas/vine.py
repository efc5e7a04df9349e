"""R-vine copulas: Dissmann's selection (Hasgül's Algorithms 2 and 3), and their use."""

import json
from collections.abc import Callable, Sequence

import numpy as np
import pyvinecopulib as pv
from scipy.special import ndtr, ndtri

from scrflow.core.notices import Notice, warning
from scrflow.models.copulas.results import Contour, Edge, Vine

# All that the thesis's rvinecopulib 0.5.5 offered; Tawn's family came later.
FAMILIES = [family for family in pv.families.all if family != pv.families.tawn]
# With fewer, pyvinecopulib returns independence without a word.
MIN_VINE_PERIODS = 10
# Keeps the correlation matrix of a very short sample invertible.
SHRINKAGE = 0.02


def fit_vine(residuals: np.ndarray, lines: Sequence[str], entity: str) -> Vine:
    """Fit to the ranks of residuals (period, line)."""
    periods = len(residuals)
    if len(lines) == 1:
        return Vine(list(lines), periods, None, [], [])
    ranks = pv.to_pseudo_obs(residuals, ties_method="average")
    if periods < MIN_VINE_PERIODS:
        correlation = np.corrcoef(ndtri(ranks), rowvar=False)
        copula = gaussian_copula((1 - SHRINKAGE) * correlation + SHRINKAGE * np.eye(len(lines)))
        notice = warning(
            "too_few_residuals_for_vine",
            "{entity}: the lines share only {periods} residuals, too few to select a vine. "
            "A Gaussian copula on their rank correlations is used.",
            entity=entity,
            periods=periods,
        )
        return describe(copula, lines, periods, [notice])
    controls = pv.FitControlsVinecop(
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
        trunc_lvl=len(lines) - 1,
        threshold=0.0,
        select_trunc_lvl=False,
        select_threshold=False,
        num_threads=1,
    )
    return describe(pv.Vinecop.from_data(ranks, controls), lines, periods, [])


def gaussian_copula(correlation: np.ndarray) -> pv.Vinecop:
    """The Gaussian copula as a vine, whose edges carry the partial correlations."""
    structure = pv.DVineStructure(list(range(1, len(correlation) + 1)))

    def pair(first: int, second: int, given: list[int]) -> pv.Bicop:
        members = np.array([first, second, *given]) - 1
        precision = np.linalg.inv(correlation[np.ix_(members, members)])
        partial = -precision[0, 1] / np.sqrt(precision[0, 0] * precision[1, 1])
        return pv.Bicop(family=pv.families.gaussian, parameters=np.array([[partial]]))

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
    if vine.copula is None:
        return lambda uniforms: uniforms
    copulas = [pv.Vinecop.from_json(json.dumps(each)) for each in vine.bootstrap or [vine.copula]]

    def make_dependent(uniforms: np.ndarray) -> np.ndarray:
        # Each vine takes a run of the points: runs of Sobol points are themselves evenly spread.
        runs = zip(copulas, np.split(uniforms, len(copulas)), strict=True)
        return np.concatenate(
            [c.inverse_rosenblatt(np.asfortranarray(u), num_threads=1) for c, u in runs]
        )

    return make_dependent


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
