"""Hasgül's recursive sampler (eq. 4.3), to set beside the inverse Rosenblatt transform (eq. 4.2).

The two are one map: the recursion is how the transform's conditional distributions are computed.
"""

from functools import cache

import numpy as np
import pyvinecopulib as pv


def recursive_draws(copula: pv.Vinecop, uniforms: np.ndarray) -> np.ndarray:
    """Independent uniforms (draw, variable) to dependent ones, from the pair copulas alone."""
    # For a variable and its conditions: the edge that adds the last condition, and which that is.
    edges: dict[tuple[int, frozenset[int]], tuple[pv.Bicop, int, bool]] = {}
    for tree in copula.get_trees():
        for edge in tree:
            (first, second), given = edge["conditioned"], frozenset(edge["conditioning"])
            edges[first, given | {second}] = edge["pair_copula"], second, True
            edges[second, given | {first}] = edge["pair_copula"], first, False
    drawn: dict[int, np.ndarray] = {}

    def through_edge(
        variable: int, given: frozenset[int], levels: np.ndarray, inverse: bool
    ) -> np.ndarray:
        """The edge's h-function, or its inverse."""
        pair, partner, is_first = edges[variable, given]
        of_partner = conditional(partner, given - {partner})
        if is_first:
            return (pair.hinv2 if inverse else pair.hfunc2)(np.column_stack([levels, of_partner]))
        return (pair.hinv1 if inverse else pair.hfunc1)(np.column_stack([of_partner, levels]))

    @cache
    def conditional(variable: int, given: frozenset[int]) -> np.ndarray:
        """F(variable | given), by eq. 4.3."""
        if not given:
            return drawn[variable]
        fewer = given - {edges[variable, given][1]}
        return through_edge(variable, given, conditional(variable, fewer), inverse=False)

    for variable in reversed(copula.order):
        # All that were drawn before it, or fewer where the vine's last trees are independent.
        known = [others for each, others in edges if each == variable and others <= set(drawn)]
        levels, given = uniforms[:, variable - 1], max(known, key=len, default=frozenset())
        while given:
            levels = through_edge(variable, given, levels, inverse=True)
            given -= {edges[variable, given][1]}
        drawn[variable] = levels
    return np.column_stack([drawn[variable] for variable in sorted(drawn)])
