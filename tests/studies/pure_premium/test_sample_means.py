import numpy as np
import pytest
from pytest import approx
from scipy import stats

from scrflow.models.copulas.named import Copula
from scrflow.models.margins.distributions.families import Distribution
from scrflow.studies.pure_premium.model import ClaimModel
from scrflow.studies.pure_premium.sample_means import mean_of_claims, sample_mean_rows
from scrflow.studies.pure_premium.settings import SimulationSettings

DELAY = Distribution("lognormal", [4.3, 1.0])


def measures(size, copula=None, **keys):
    """By basis and measure, for one expected claim."""
    keys = {"seed": 0, "draws": 2**14, "samples": 2, "level": 0.95, "discount_rate": 0} | keys
    model = ClaimModel(size, DELAY, copula or Copula("independent"))
    rows = sample_mean_rows(model, 1.0, 1.0, SimulationSettings.model_construct(**keys))
    return {(row.basis, row.measure): row for row in rows if hasattr(row, "basis")}


@pytest.mark.parametrize(("count", "level"), [(10, 0.5), (10, 0.999), (300, 0.95), (10_000, 0.99)])
def test_the_mean_of_gamma_claims_is_gamma(count, level):
    found = measures(Distribution("gamma", [0.5, 0.01]), sample_size=count, level=level)
    means = stats.gamma(0.5 * count, scale=100 / count)
    var = means.ppf(level)
    tvar = 50 * stats.gamma(0.5 * count + 1, scale=100 / count).sf(var) / (1 - level)
    assert found["mean_present_value", "sd"].value == approx(means.std(), rel=1e-3)
    for measure, exact in (("var", var), ("tvar", tvar)):
        row = found["unexpected", measure]
        assert row.value == approx(exact - 50, abs=4 * row.mc_error)
        assert row.mc_error < 0.01 * means.std()
        assert found["mean_present_value", measure].value == approx(exact, abs=0.01 * means.std())


@pytest.mark.parametrize("chance", [1e-4, 0.02, 0.5, 0.9999])
@pytest.mark.parametrize("count", [10, 1000])
def test_claims_of_two_sizes_give_the_binomial(chance, count):
    """The grid blurs single values, so it is made fine. The bounds must hold at any skew."""
    claims, chances = np.array([1.0, 2.0]), np.array([1 - chance, chance])
    found = mean_of_claims(claims, chances, count, 0.95, fineness=16)
    large = stats.binom(count, chance)
    var = large.ppf(0.95)
    tvar = var + large.pmf(np.arange(count + 1)) @ (np.arange(count + 1) - var).clip(0) / 0.05
    totals = [count * (found[measure] - 1) for measure in ("var", "tvar")]
    assert totals == approx([var, tvar], abs=0.01 * large.std())


def test_equal_claims_need_no_capital():
    found = measures(Distribution("empirical", [7.0]), sample_size=100)
    assert found["unexpected", "tvar"].value == approx(0)


@pytest.mark.parametrize(
    "size", [Distribution("lognormal", [6.9, 1.25]), Distribution("pareto", [1.5, 1000])]
)
def test_heavy_dependent_claims_have_the_var_of_simulated_samples(size):
    copula, samples = Copula("clayton", [2.0]), 20_000
    found = measures(size, copula, sample_size=50, discount_rate=0.5)
    sizes, delays = ClaimModel(size, DELAY, copula).claims(
        np.random.default_rng(0).random((50 * samples, 2))
    )
    means = (sizes / (1 + 0.5 * delays / 365)).reshape(samples, -1).mean(axis=1)
    beyond = (means > found["mean_present_value", "var"].value).mean()
    assert beyond == approx(0.05, abs=3.5 * (0.05 * 0.95 / samples) ** 0.5)


def test_the_error_covers_the_sizes_too_rare_to_draw():
    for shape, measure in ((1.2, "mean"), (2.2, "sd")):
        size = Distribution("pareto", [shape, 1000])
        row = measures(size, sample_size=100)["mean_present_value", measure]
        exact = size.mean if measure == "mean" else size.scipy.std() / 10
        assert exact - row.value == approx(row.mc_error, rel=0.2)


def test_the_error_covers_the_spread_over_seeds():
    size = Distribution("lognormal", [6.9, 2.0])
    found = [measures(size, sample_size=100, draws=1024, seed=seed) for seed in range(20)]
    rows = [each["unexpected", "tvar"] for each in found]
    values, errors = np.array([(row.value, row.mc_error) for row in rows]).T
    low, high = np.sqrt(np.array(stats.chi2.interval(0.999, 19)) / 19)
    assert low < values.std(ddof=1) / np.sqrt(np.mean(errors**2)) < high
