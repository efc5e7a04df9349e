"""A vine's inverse Rosenblatt transform: that of pyvinecopulib, on faster h-functions."""

from dataclasses import dataclass

import numpy as np
import pyvinecopulib as pv

from scrflow.models.copulas.h_functions import FAMILIES, Family

# As in pyvinecopulib, levels stay this far from 0 and 1.
EDGE = 1e-10
# Draws at a time: few enough for the processor's cache, and enough to outweigh Python.
BATCH = 8192


@dataclass(frozen=True)
class _Rotated:
    family: Family
    flips_v: bool
    flips_u: bool

    def h(self, v: np.ndarray, u: np.ndarray) -> np.ndarray:
        level = self.family.h(_flipped(v, self.flips_v), _flipped(u, self.flips_u))
        return _flipped(level, self.flips_v).clip(EDGE, 1 - EDGE)

    def inverse(self, level: np.ndarray, u: np.ndarray) -> np.ndarray:
        v = self.family.inverse(_flipped(level, self.flips_v), _flipped(u, self.flips_u))
        return _flipped(v, self.flips_v).clip(EDGE, 1 - EDGE)


def _flipped(levels: np.ndarray, flips: bool) -> np.ndarray:
    return 1 - levels if flips else levels


@dataclass(frozen=True)
class _ByLibrary:
    pair: pv.Bicop
    given_first: bool

    def h(self, v: np.ndarray, u: np.ndarray) -> np.ndarray:
        function = self.pair.hfunc1 if self.given_first else self.pair.hfunc2
        return function(self._points(v, u)).clip(EDGE, 1 - EDGE)

    def inverse(self, level: np.ndarray, u: np.ndarray) -> np.ndarray:
        function = self.pair.hinv1 if self.given_first else self.pair.hinv2
        return function(self._points(level, u)).clip(EDGE, 1 - EDGE)

    def _points(self, v: np.ndarray, u: np.ndarray) -> np.ndarray:
        return np.array([u, v] if self.given_first else [v, u]).T


def conditionals(pair: pv.Bicop) -> tuple[Family, Family]:
    """The distribution of the first variable given the second, and that of the second."""
    name, parameters = pair.family.name, pair.parameters.ravel().tolist()
    # The formulas divide by zero at these limits.
    at_limit = name in ("gaussian", "student") and abs(parameters[0]) == 1
    at_limit |= name in ("frank", "bb1") and parameters[0] == 0
    if name not in FAMILIES or at_limit:
        return _ByLibrary(pair, given_first=False), _ByLibrary(pair, given_first=True)
    rotation = pair.rotation
    if name == "frank" and parameters[0] < 0:
        rotation, parameters = 90, [-parameters[0]]
    family = FAMILIES[name](*parameters)
    flips_first, flips_second = rotation in (90, 180), rotation in (180, 270)
    return _Rotated(family, flips_first, flips_second), _Rotated(family, flips_second, flips_first)


def second_given_first(pair: pv.Bicop, uniforms: np.ndarray) -> np.ndarray:
    """The pair's `hinv1`: its second variable, from independent uniforms (draw, 2)."""
    first, level = uniforms.T.clip(EDGE, 1 - EDGE)
    return conditionals(pair)[1].inverse(level, first)


# A variable, and those that its distribution is conditional on.
Conditional = tuple[int, frozenset[int]]


@dataclass(frozen=True)
class _Edge:
    variable: int
    partner: int  # is drawn before the variable
    given: frozenset[int]
    conditionals: tuple[Family, Family] | None  # None if they are independent


class InverseRosenblatt:
    """Turns independent uniforms (draw, variable) into draws from the vine."""

    def __init__(self, copula: pv.Vinecop) -> None:
        matrix, size = (copula.matrix.astype(int) - 1).tolist(), copula.dim
        # In the order of drawing: the columns of the R-vine matrix from the last, and a column's
        # edges from its highest tree.
        self.starts: list[Conditional] = []
        self.edges: list[_Edge] = []
        for column in reversed(range(size)):
            variable, trees = matrix[size - 1 - column][column], size - 1 - column
            partners = [row[column] for row in matrix[: min(trees, copula.trunc_lvl)]]
            self.starts.append((variable, frozenset(partners)))
            for tree in reversed(range(len(partners))):
                pair = copula.get_pair_copula(tree, column)
                both = None if pair.family == pv.families.indep else conditionals(pair)
                self.edges.append(_Edge(variable, partners[tree], frozenset(partners[:tree]), both))
        # Most edges of a fitted vine are independent, so many conditionals are never asked for.
        self.needed: set[Conditional] = set()
        for edge in reversed(self.edges):
            if edge.conditionals or (edge.partner, edge.given | {edge.variable}) in self.needed:
                self.needed.add((edge.partner, edge.given))

    def __call__(self, uniforms: np.ndarray) -> np.ndarray:
        draws = np.empty(uniforms.shape)
        for first in range(0, len(uniforms), BATCH):
            levels = self._levels(uniforms[first : first + BATCH])
            for variable in range(uniforms.shape[1]):
                draws[first : first + BATCH, variable] = levels[variable, frozenset()]
        return draws

    def _levels(self, uniforms: np.ndarray) -> dict[Conditional, np.ndarray]:
        """F(variable | given), which is the draw itself where nothing is given."""
        levels = {start: uniforms[:, start[0]].clip(EDGE, 1 - EDGE) for start in self.starts}
        for edge in self.edges:
            own, partners = (edge.variable, edge.given), (edge.partner, edge.given)
            level = levels[edge.variable, edge.given | {edge.partner}]
            if edge.conditionals:
                level = edge.conditionals[0].inverse(level, levels[partners])
            levels[own] = level
            if (onward := (edge.partner, edge.given | {edge.variable})) in self.needed:
                levels[onward] = levels[partners]
                if edge.conditionals:
                    levels[onward] = edge.conditionals[1].h(levels[partners], level)
        return levels
