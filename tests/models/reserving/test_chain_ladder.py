import numpy as np
from pytest import approx

from scrflow.models.reserving.chain_ladder import chain_ladder_of_pattern, chain_ladder_of_triangle
from scrflow.models.reserving.development import fit_development


def test_a_triangle_with_more_origins_than_ages_has_macks_error():
    rows = [[30, 48, 57, 60], [31, 50, 58, 62], [29, 47, 56], [33, 51], [30]]
    paid = np.array([row + [np.nan] * (4 - len(row)) for row in rows])
    history = chain_ladder_of_triangle(paid, fit_development(paid))
    # Mack's (1993) formulas: process and estimation error by age, for the open years together.
    factors, expected, variance = np.divide(history.numerators, history.denominators), 0.0, 0.0
    for age, factor in enumerate(factors):
        before, after = paid[: 4 - age, age], paid[: 4 - age, age + 1]
        spread = (before * (after / before - factor) ** 2).sum() / (len(before) - 1)
        expected += paid[4 - age, age]
        variance = variance * factor**2 + spread * expected * (1 + expected / before.sum())
        expected *= factor
    assert history.reserve_cv == approx(variance**0.5 / (expected - 56 - 51 - 30))


def test_a_pattern_pays_the_rest_of_each_past_year():
    payments = chain_ladder_of_pattern([0.5, 0.3, 0.2]).future_payments()
    assert payments[:, 0] == approx([0.3 + 0.2, 0.2])
