"""Bonds at amortised cost, beside their market value."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from scrflow.studies.dfa.investments import Portfolio
from small_company import basis_of, projected, study_of

pytestmark = pytest.mark.usefixtures("here")


def test_a_bond_that_is_held_keeps_the_yield_that_it_was_bought_at():
    study = study_of(balance_sheet={"bonds": {2: 0, 6: 60}})
    portfolio = Portfolio(basis_of(study).plan, study.strategy, 1)
    year = SimpleNamespace(returns=dict.fromkeys(["equities", "property"], 0), cash_return=0)
    curves = [(1 + rate) ** -np.arange(7.0)[:, None] for rate in (0.03, 0.06, 0.01, 0.05, 0.02)]
    face = 60 * 1.03**6
    for age in range(1, 5):
        portfolio.ladder = {7 - age: 1.0}
        portfolio.values["bonds"] = face * curves[age - 1][7 - age]
        portfolio.earn(year, curves[age - 1], curves[age])
        assert face * curves[age][6 - age] - portfolio.deferred[0] == approx(60 * 1.03**age)
    deferred = portfolio.deferred[0].item()
    portfolio.mix["bonds"] = 0.25 * (portfolio.values["bonds"] / portfolio.total).item()
    portfolio.rebalance()
    assert portfolio.deferred[0] == approx(0.25 * deferred)


def test_the_statutory_books_close_and_a_rise_in_rates_passes_them_by():
    calm, shocked = (projected(stress=stress) for stress in ({}, {"short_rate": 0.03}))
    f = shocked
    assert f["statutory_assets"] - f["total_liabilities"] == approx(f["statutory_own_funds"])
    change = f["statutory_net_income"] + f["statutory_unrealised_gains"] - f["dividends"]
    assert np.diff(f["statutory_own_funds"], axis=0) == approx(change[1:])
    assert (f["deferred_bond_gains"][0] == 0).all()
    assert f["deferred_bond_gains"][1].mean() < calm["deferred_bond_gains"][1].mean() - 2
