"""The thesis's further steps, the hybrids' shocks, and the range over their networks' seeds."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import scrflow
from scrflow.core.periods import Period
from scrflow.models.copulas.vine import critical_tau, fit_vine
from scrflow.models.margins.hybrid.selection import select_network
from scrflow.models.margins.options import NetworkOptions, SarimaOptions
from scrflow.models.margins.sarima.results import Order
from scrflow.models.margins.sarima.selection import select_sarima
from scrflow.models.margins.series import checked_series
from support import synthetic_panel, synthetic_ratios

pytestmark = pytest.mark.filterwarnings("ignore::scrflow.ScrflowWarning")
Z = stats.norm.ppf(0.995)


def hybrid(line, **keys):
    study = {"model": "premium_risk", "methods": "hybrid", "draws": 8192, "lines": {"Fire": line}}
    return scrflow.run_study(study | keys, panel=synthetic_panel(["Fire"], periods=28))


def var(results, basis):
    rows = results.capital.query("scenario == 'base' and method == 'hybrid' and measure == 'var'")
    return rows.set_index("basis").loc[basis]


def annual(values, **options):
    series = checked_series("Acme", "Fire", Period.parse("1900"), list(values))
    return select_sarima(series, 1, SarimaOptions(**options))


def test_the_year_gets_fresh_shocks_and_the_thesis_basis_one():
    results = hybrid({"sarima": [0, 0, 0], "network": "none"})
    ratios, premiums = results.loss_ratios.loss_ratio, results.panel.earned_premium[-4:]
    year, excess = var(results, "unexpected"), var(results, "excess")
    assert abs(year.value - Z * ratios.std() * np.hypot.reduce(premiums)) < 4 * year.mc_error
    above = (ratios.mean() + Z * ratios.std() - 1) * premiums.sum()
    assert abs(excess.value - above) < 4 * excess.mc_error
    assert np.isnan(year.low)  # no network, so no seed matters


def test_a_fresh_shock_to_a_random_walk_stays_for_the_rest_of_the_year():
    results = hybrid({"sarima": [0, 1, 0], "network": "none"})
    deviation, premiums = results.loss_ratios.loss_ratio.diff().std(), results.panel.earned_premium
    still_to_earn = premiums[-4:][::-1].cumsum()
    year = var(results, "unexpected")
    assert abs(year.value - Z * deviation * np.hypot.reduce(still_to_earn)) < 4 * year.mc_error


def test_paths_can_have_fresh_shocks():
    history = synthetic_ratios(["a"], 14, "Y")
    paths = scrflow.forecast_loss_ratios(history, method="hybrid", draws=100, fresh_shocks=True)
    assert (paths[:, 3] - paths[:, 0]).std() > 0.5 * paths[:, 0].std()


def test_the_range_is_that_of_separate_runs_with_each_seed():
    line = {"sarima": [0, 0, 0], "network": [1, 1, 3]}
    ranged = hybrid(line, network={"starts": 1, "seeds": 3})
    alone = [hybrid(line, network={"starts": 1, "seeds": 1, "seed": n}) for n in (1, 2, 3)]
    for basis in ("unexpected", "excess"):
        values, row = [var(each, basis).value for each in alone], var(ranged, basis)
        assert [row.value, row.low, row.high] == approx([values[0], min(values), max(values)])
        assert row.low < row.high and np.isnan(var(alone[0], basis).low)
    assert "Range: " in repr(ranged) and "random starts" in ranged._document.certainty


def test_the_critical_tau_is_that_of_kendalls_test():
    pairs = np.random.default_rng(0).normal(size=(2, 40))
    test = stats.kendalltau(*pairs, method="asymptotic")
    assert critical_tau(40, test.pvalue) == approx(abs(test.statistic))


def test_an_edge_stays_only_if_its_tau_is_significant():
    pairs = synthetic_ratios(periods=30).to_numpy()
    p_value = stats.kendalltau(*pairs.T, method="asymptotic").pvalue

    def family(level):
        return fit_vine(pairs, ["a", "b"], "Acme", independence_test=level).edges[0].family

    assert family(0.9 * p_value) == "indep" != family(1.1 * p_value) == family(None)
    short = fit_vine(pairs[:8], ["a", "b"], "Acme", independence_test=0.05)
    assert "independence_not_tested" in [notice.kind for notice in short.notices]


def test_the_search_finds_the_iterations_that_learn_the_logistic_map():
    chaos = [0.3]
    for _ in range(59):
        chaos.append(3.9 * chaos[-1] * (1 - chaos[-1]))
    model = annual(chaos, fixed=Order(0, 0, 0, constant=True), holdout=2)
    choice = select_network(model, NetworkOptions(fixed=[1, 0, 3], iterations=(2, 200)))
    short, long = (trial.hybrid.training.rmse for trial in choice.trials)
    assert long < short / 20
    # Normal residuals come first in the thesis's rule, then the held-out error.
    assert choice.network.iterations == choice.best.iterations == 200
    residuals = np.array(model.final.residuals)
    ahead = model.final.forecast[0] + choice.network.forecast(residuals, 1)[0]
    assert ahead == approx(3.9 * chaos[-1] * (1 - chaos[-1]), abs=0.02)


def test_a_coefficient_that_aic_accepts_and_the_z_test_does_not_is_dropped():
    # An AR(1) term gains about z² of deviance: AIC wants 2, and the test 3.84.
    noise = np.random.default_rng(0).normal(size=201)
    mixes = [noise[1:] + weight * noise[:-1] for weight in np.linspace(-0.3, 0.3, 601)]
    z_values = [stats.pearsonr(x[1:180], x[:179]).statistic * 180**0.5 for x in mixes]
    values = 0.8 + 0.05 * mixes[np.abs(np.array(z_values) - 1.75).argmin()]
    named = {"named": [Order(1, 0, 0, constant=True)], "criterion": "aic"}
    plain, tested = annual(values, **named), annual(values, significant_coefficients=True, **named)
    outcomes = {str(each.order): each.outcome for each in tested.candidates}
    assert outcomes["(1,0,0) with mean"] == "has a coefficient that is not significant"
    assert max(term.p_value for term in plain.training.coefficients) > 0.05
    assert max(term.p_value for term in tested.training.coefficients) < 0.05
