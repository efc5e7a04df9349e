import chainladder
import numpy as np
import pytest
from pytest import approx
from scipy import stats

from scrflow.models.reserving.bootstrap import (
    bootstrap_run_offs,
    fit_poisson,
    resampled_triangles,
)
from scrflow.models.reserving.claims import Claims
from scrflow.models.reserving.development import fit_development
from scrflow.models.reserving.distributions import TwoPieceT, quantiles
from scrflow.models.reserving.methods import ReserveRisk
from scrflow.models.reserving.prediction_errors import merz_wuthrich_error
from triangle_books import triangle_rows, wide

pytestmark = pytest.mark.filterwarnings("ignore:::chainladder")
NAN = np.nan


def sample(name):
    return chainladder.load_sample(name).values[0, 0]


def test_the_resampling_is_the_chainladder_packages():
    paid, count = sample("genins"), 2000
    theirs = chainladder.BootstrapODPSample(n_sims=count, random_state=1)
    theirs.fit(chainladder.load_sample("genins"))
    fit = fit_poisson(paid, fit_development(paid))
    assert fit.dispersion == approx(theirs.scale_)
    ours = resampled_triangles(fit, count, np.random.default_rng(1))[:, 4, 5]
    cells = theirs.resampled_triangles_.values[:, 0, 4, 5]
    assert ours.mean() == approx(cells.mean(), abs=4 * cells.std() * (2 / count) ** 0.5)
    assert ours.std() == approx(cells.std(), rel=4 / count**0.5)


@pytest.mark.parametrize("name", ["genins", "mw2008"])
def test_the_bootstrap_is_merz_and_wuthrichs_error_under_its_own_variances(name):
    """It is a third above theirs. With the Poisson model's σ², their formula closes the gap."""
    paid = sample(name)
    development = fit_development(paid)
    deviation = bootstrap_run_offs(paid, development, 20_000, np.random.default_rng(1)).std()
    assert 1 < deviation / merz_wuthrich_error(development) < 1.4
    # An increment's variance about its chain-ladder forecast is φ f (f − 1) C.
    factors = development.factors
    development.variances[:] = fit_poisson(paid, development).dispersion * factors * (factors - 1)
    assert deviation == approx(merz_wuthrich_error(development), rel=0.04)


def test_booked_run_offs_by_hand():
    paid = np.array([[40, 70, 90], [50, 80, NAN], [45, NAN, NAN]])
    incurred = np.array([[100, 106, 103], [120, 110, NAN], [115, NAN, NAN]])
    claims = Claims(paid, incurred, 2)
    assert claims.reserve == 13 + 30 + 70
    assert [(e.opening, e.amount) for e in claims.past_run_offs] == [(60, 6), (36 + 70, -3 - 10)]


def test_a_paid_run_off_is_the_change_of_the_chain_ladders_ultimates():
    paid = sample("genins")[:, :6]
    claims = Claims(paid, None, 9)
    before, after = claims.as_at(8).development, claims.development
    change = after.ultimates[1:].sum() - before.ultimates.sum()
    assert claims.past_run_offs[-1].amount == approx(change)


def test_the_two_piece_t_has_students_quantiles():
    expected = [0.01 + 0.1 * stats.t.ppf(0.05, 4), 0.01, 0.01 + 0.1 * stats.t.ppf(0.995, 3), -1]
    found = quantiles(TwoPieceT(0.01, 0.1, 4, 3), (0.05, 0.5, 0.995, 1e-8))
    assert found == approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_the_calibrated_ratio_ignores_the_unit_and_follows_the_last_run_off(seed):
    rows = triangle_rows("Fire", seed=seed)
    paid, incurred = wide(rows).to_numpy(), wide(rows, "incurred").to_numpy()

    def forecast(paid, incurred):
        return ReserveRisk(Claims(paid, incurred, 7), "fire").calibrated()

    plain = forecast(paid, incurred)
    assert vars(forecast(1e6 * paid, 1e6 * incurred)) == approx(vars(plain))
    # The same reserve today, after a year of strengthening.
    is_past = np.add.outer(np.arange(8), np.arange(8)) < 7
    strengthened = forecast(paid, np.where(is_past, paid + 0.7 * (incurred - paid), incurred))
    assert strengthened.median > plain.median and strengthened.scale > plain.scale
