import numpy as np
import pytest
from pytest import approx
from scipy import stats

from scrflow.studies.dfa.basis import prepare
from scrflow.studies.dfa.catastrophes import year_from_largest_event, year_of_events
from scrflow.studies.dfa.drivers import Drivers
from scrflow.studies.dfa.first_year import simulate_falls
from scrflow.studies.dfa.fitting import fit
from scrflow.studies.dfa.projection import Projection, project, risk_margin_scale
from scrflow.studies.dfa.settings_parts import ExcessOfLoss, Peril, Stress
from small_company import OWN, basis_of, study_of, write_triangle

pytestmark = pytest.mark.usefixtures("here")
# A peril too rare for a pilot's regression to see, which still makes much of the tail.
QUAKE = {"Quake": {"frequency": 0.004, "mean": 80, "cv": 1, "lines": {"Fire": 1}}}


@pytest.mark.parametrize("frequency", [0.05, 3])
def test_events_drawn_from_the_largest_have_the_distribution_of_plain_ones(frequency):
    peril = Peril(frequency=frequency, mean=10, cv=1.5, lines={"Fire": 1})
    cover, stream = ExcessOfLoss(retention=8, limit=20, loading=0), np.random.default_rng(0)
    ours = year_from_largest_event(peril, cover, 100_000, stream)
    assert ours[0].mean() == approx(10 * frequency, abs=4 * stats.sem(ours[0]))
    for found, plain in zip(ours, year_of_events(peril, cover, 100_000, stream), strict=True):
        assert stats.ks_2samp(found, plain, method="asymp").pvalue > 0.001


def test_the_first_own_funds_are_those_of_the_whole_projection_before_dividends():
    write_triangle()
    study = study_of(
        triangles="paid.csv",
        lines={"Fire": OWN},
        catastrophes=QUAKE,
        balance_sheet={"risk_margin": 2, "own_funds": 58},
        strategy={"dividends": 0.5, "quota_share": 0.2, "mix": {"bonds": 0.5, "equities": 0.5}},
    )
    basis = basis_of(study)
    short, whole = (
        Projection(basis, study.strategy, Stress(claims=1.1), 50, Drivers(1, (), 50).stream)
        for _ in range(2)
    )
    scale = risk_margin_scale(basis)
    years = whole.years(scale)
    _, first = next(years), next(years)
    assert short.first_own_funds(scale) == approx(first["above_zero"], rel=1e-12)


def test_the_var_is_that_of_plain_paths_and_its_error_is_the_spread_over_seeds():
    study = study_of(years=1, catastrophes=QUAKE, degrees_of_freedom=4)
    settings, model, seeds = study.for_simulation(), fit(None, study.for_fit())[0], 20
    samples = [
        simulate_falls(basis, {"": Stress()}, 1000)[""]
        for seed in range(seeds)
        for basis in [prepare(settings.model_copy(update={"seed": seed}), model, [])]
    ]
    for measure, less_mean in (("tvar", False), ("var", True), ("var", False)):
        found = [sample.measure(measure, less_mean=less_mean) for sample in samples]
        values, errors = np.array([(each.value, each.mc_error) for each in found]).T
        # The range that holds the ratio of a deviation to its true value 999 times in 1,000.
        low, high = np.sqrt(np.array(stats.chi2.interval(0.999, seeds - 1)) / (seeds - 1))
        assert low < values.std(ddof=1) / np.sqrt(np.mean(errors**2)) < high
    plain = 60 - project(basis_of(study), study.strategy, Stress(), 120_000, 1)["above_zero"][1]
    assert (plain > values.mean()).mean() == approx(0.005, abs=3.5 * (0.005 / len(plain)) ** 0.5)
    # As many plain paths would do far worse.
    plain_spread = np.quantile(plain.reshape(-1, 8000), 0.995, axis=1).std(ddof=1)
    assert values.std(ddof=1) < plain_spread / 2


def test_scenarios_share_their_paths():
    stresses = {"base": Stress(), "same": Stress(), "worse": Stress(claims=1.001)}
    falls = simulate_falls(basis_of(study_of(catastrophes=QUAKE)), stresses, 1000)
    base, same, worse = (fall.measure("tvar", less_mean=False) for fall in falls.values())
    assert same == base
    # The claims of a bad year are about 100, of which tax takes nothing.
    assert 0.05 < worse.value - base.value < 0.15
