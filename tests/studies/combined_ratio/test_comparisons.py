"""The copula at the reference correlation, and Turkey's two known factors."""

import pytest
from pytest import approx
from scipy import stats

from fitted_studies import Z, assert_within_error, capital, run
from scrflow.models.copulas.named import Copula
from scrflow.studies.combined_ratio.simulation import at_correlation
from support import said

pytestmark = pytest.mark.usefixtures("here")
NORMAL = {"family": "normal", "parameters": [1, 0.1], "reserve": 0}
COMPANY = {
    "lines": {"MTPL": NORMAL | {"premium": 300}, "Motor": NORMAL | {"premium": 500}},
    "copula": {"family": "gaussian", "parameter": -0.2},
}


def test_the_same_family_at_a_correlation_of_a_half():
    _, results = run("combined_ratio", parameters={"Acme": COMPANY})
    row = (
        results.tables["reference_capital"]
        .query("basis == 'net_loss' and measure == 'var'")
        .iloc[0]
    )
    assert_within_error(row, Z * 70)  # 30² + 50² + 30·50 = 70²
    draws = results.tables["copula_draws"].infer_objects().query("method == 'copula_reference'")
    assert stats.kendalltau(draws["first"], draws["second"]).statistic == approx(1 / 3, abs=0.1)
    assert at_correlation(Copula("t", [-0.3, 4]), 0.5).parameters == [0.5, 4]
    assert at_correlation(Copula("clayton", [0.2]), 0.5).parameters == approx([1])


def test_turkeys_factors_are_dated_and_give_way_to_the_studys():
    def charge(**keys):
        _, results = run("combined_ratio", parameters={"A": COMPANY}, turkish_factors=True, **keys)
        assert "second-hand" in said(results, "warning") and "2022" in said(results, "warning")
        return capital(results, method="factor_based").value

    assert charge() == approx(0.21 * 300 + 0.15 * 500)
    assert charge(factors={"premium": {"other_motor": 0.1}}) == approx(0.21 * 300 + 50)
