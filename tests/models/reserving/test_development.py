import chainladder
import numpy as np
import pytest
from pytest import approx

from scrflow.models.reserving.development import fit_development
from scrflow.models.reserving.prediction_errors import mack_error, merz_wuthrich_error

pytestmark = pytest.mark.filterwarnings("ignore:::chainladder")


def sample(name):
    return chainladder.load_sample(name).values[0, 0]


@pytest.mark.parametrize("name", ["genins", "raa", "mw2014"])
def test_factors_and_macks_error_are_the_chainladder_packages(name):
    developed = chainladder.Development(sigma_interpolation="mack").fit_transform(
        chainladder.load_sample(name)
    )
    theirs, ours = chainladder.MackChainladder().fit(developed), fit_development(sample(name))
    assert ours.factors == approx(developed.ldf_.values.ravel())
    assert ours.reserve == approx(theirs.ibnr_.sum())
    assert mack_error(ours) == approx(theirs.total_mack_std_err_.to_numpy().item())


def test_the_published_one_year_errors():
    # Merz and Wüthrich (2008), Table 4.
    theirs = fit_development(sample("mw2008"))
    assert [theirs.reserve, merz_wuthrich_error(theirs)] == approx([2_237_826, 81_080], abs=1)
    assert merz_wuthrich_error(fit_development(sample("genins"))) == approx(1.78e6, abs=5e3)


@pytest.mark.parametrize(("tail", "rate"), [(1, 0), (1.05, 0.04)])
def test_reserving_anew_on_drawn_diagonals_has_the_one_year_error(tail, rate):
    development = fit_development(sample("genins")).with_tail(tail)
    prices, paths = (1 + rate) ** -np.arange(13.0), 40_000
    shocks = np.random.default_rng(1).standard_normal((len(development.factors), paths))
    run_off = development.run_off(development.draw_diagonal(shocks), prices)
    error = merz_wuthrich_error(development, prices)
    assert run_off.mean() == approx(0, abs=4 * error / paths**0.5)
    assert run_off.std() == approx(error, rel=4 / (2 * paths) ** 0.5)


def test_a_year_later_is_the_fit_of_the_longer_triangle():
    paid = sample("genins")[:, :6]
    earlier = np.where(np.add.outer(np.arange(10), np.arange(6)) < 9, paid, np.nan)[:9]
    diagonal = np.array([[paid[8 - age, age + 1]] for age in range(5)])
    later = fit_development(earlier).a_year_later(diagonal, paid[9, 0])
    assert later.factors[:, 0] == approx(fit_development(paid).factors)
    assert later.reserve[0] == approx(fit_development(paid).reserve)


def test_a_tail_adds_to_every_origin():
    plain = fit_development(sample("genins"))
    assert plain.with_tail(1.1).reserve == approx(plain.reserve + 0.1 * plain.ultimates.sum())
