"""The book's risk capital, the ultimate frequency, and the premium that moves through the year."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

import scrflow
from fitted_studies import capital, correlated, run
from scrflow.core.errors import ScrflowError
from scrflow.models.risk.compound import compound_poisson_capital

pytestmark = pytest.mark.usefixtures("here")
# Gamma claims of mean 1,000, each settled after 182 days.
GIVEN = {
    "size": {"family": "gamma", "parameters": [4, 0.004]},
    "delay": {"family": "lognormal", "parameters": [float(np.log(182)), 1e-9]},
    "copula": {"family": "independent"},
}


def priced(**keys):
    keys = {"frequency": 0.1, "discount_rate": 0, "samples": 100, "sample_size": 10} | keys
    return run("pure_premium", **{"parameters": GIVEN} | keys)[1]


def exact_capital(expected):
    """The sum of n gamma claims is gamma."""
    counts = np.arange(1, int(expected + 12 * expected**0.5 + 20))
    chances = stats.poisson.pmf(counts, expected)
    var = optimize.brentq(
        lambda x: chances @ stats.gamma.sf(x, 4 * counts, scale=250) - 0.05, 0, 1e9
    )
    tail = chances @ (1000 * counts * stats.gamma.sf(var, 4 * counts + 1, scale=250))
    return [var - 1000 * expected, tail / 0.05 - 1000 * expected]


@pytest.mark.parametrize("policies", [1, 1000, 260_000])
def test_the_books_capital_is_that_of_the_compound_distribution(policies):
    results = priced(policy_count=policies)
    ours = [capital(results, basis="book", measure=name).value for name in ("var", "tvar")]
    assert ours == approx(exact_capital(0.1 * policies), rel=0.003)


def test_heavy_tails():
    def book(size, policies):
        results = priced(parameters=GIVEN | {"size": size}, policy_count=policies)
        return capital(results, basis="book", measure="var")

    # A large book is nearly normal: the normal power approximation, from the lognormal's moments.
    second, third = (1e5 * np.exp((k * 1.25) ** 2 / 2) for k in (2, 3))
    z = stats.norm.ppf(0.95)
    row = book({"family": "lognormal", "parameters": [0, 1.25]}, 1e6)
    assert row.value == approx(z * second**0.5 + third / second * (z**2 - 1) / 6, rel=0.005)
    assert row.mc_error < 0.002 * row.value
    # Without a finite variance: plain simulation, within four of its standard errors.
    rng = np.random.default_rng(0)
    books = np.repeat(np.arange(100_000), rng.poisson(20, 100_000))
    totals = np.bincount(books, rng.pareto(1.5, len(books)))
    var = book({"family": "pareto", "parameters": [1.5, 1]}, 200).value + 20 * 2
    assert (totals > var).mean() == approx(0.05, abs=4 * (0.05 * 0.95 / 100_000) ** 0.5)


def test_the_book_has_the_classes_of_its_policies():
    Path("policies.csv").write_text("class,gross_premium\n" + "van,1\n" * 30 + "all,1\n" * 10)
    row = capital(
        priced(policies="policies.csv", classes={"Van": 0.3}), basis="book", measure="tvar"
    )
    assert [row.value, row.volume] == approx([exact_capital(10)[1], 10_000], rel=0.003)


def test_the_board_paper_prices_each_policy_by_its_class():
    Path("policies.csv").write_text("class,gross_premium\n" + "van,450\n" * 30 + "all,150\n" * 10)
    study = {"model": "pure_premium", "parameters": GIVEN, "frequency": 0.1, "discount_rate": 0}
    study |= {"policies": "policies.csv", "classes": {"Van": 0.3}, "loading": 1.5}
    results = scrflow.run_study(study | {"samples": 100, "sample_size": 10, "draws": 2**14})
    capital, ratio, expected = (figure.value for figure in results._document.figures)
    # The policies pay 15,000 for ten claims of 1,000.
    assert [ratio, expected] == approx([capital / 15_000, 5_000], rel=0.003)


def test_very_small_and_very_large_books():
    def of(expected):
        return compound_poisson_capital(np.array([2.0]), np.array([expected]), 0.95)

    assert of(0.01) == approx({"var": -0.02, "tvar": 0.02 / 0.05 - 0.02})
    assert of(1e10)["var"] == approx(2e5 * stats.norm.ppf(0.95), rel=0.003)


def test_copulas_csv_has_the_parameter_that_is_simulated():
    size, delay = np.exp(5 + correlated(300, 0.4)).round(2)
    claims = pd.DataFrame({"claim_size": size, "delay_days": delay})
    keys = {"frequency": 0.1, "discount_rate": 0, "samples": 100, "sample_size": 10}
    row = run("pure_premium", claims, **keys)[1].tables["copulas"].query("chosen").iloc[0]
    tau = stats.kendalltau(size, delay).statistic
    assert [row.parameter, row.tau] == approx([2 * tau / (1 - tau), tau])
    assert row.likelihood_parameter != approx(row.parameter, rel=0.01)


def by_years(*claims, **keys):
    years = {2013 + n: {"policies": 1000, "claims": each} for n, each in enumerate(claims)}
    return priced(**{"frequency": None, "underwriting_years": years} | keys)


def test_the_ultimate_frequency_by_hand():
    assert by_years(120, 100, 40, mature_years=2).tables["premium"].frequency[0] == approx(0.11)
    # The factors are 210/120 and 110/100.
    results = by_years([50, 100, 110], [70, 110], [80])
    assert results.tables["underwriting_years"].ultimate_claims.tolist() == approx([110, 121, 154])
    assert results.tables["premium"].pure_premium[0] == approx(385 / 3, rel=1e-3)


@pytest.mark.parametrize(
    ("claims", "keys", "message"),
    [
        ((120, 100), {}, "is 4 years old"),
        (([50, 100, 110], [70], [80]), {}, "2014.claims` has 1 counts"),
        (([80, 20, 5], [70, 20], [80]), {}, "Give cumulative counts"),
        (([0, 10], [5]), {}, "cannot be developed"),
        ((0,), {"mature_years": 1}, "have no claims"),
        ((5,), {"frequency": 0.1}, "either `frequency` or"),
        ((), {}, "either `frequency` or"),
    ],
)
def test_bad_underwriting_years(claims, keys, message):
    with pytest.raises(ScrflowError, match=message):
        by_years(*claims, **keys)


def test_the_moving_premium_by_hand():
    Path("policies.csv").write_text("unloaded_premium\n50\n")
    keys = {"moving_premium": True, "premium_revisions": {300: 1.2}, "discount_rate": 0.365}
    reserves = priced(policies="policies.csv", **keys).tables["reserve_run_off"].set_index("day")
    by_hand = [100 / 1.182 - 50, 100 / 1.091 - 50 * 1.091, 100 - 50 * 1.182, 120 * 1.183 - 68.25]
    assert reserves.reserve[[0, 91, 182, 365]].tolist() == approx(by_hand, rel=1e-3)
