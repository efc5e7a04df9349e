import numpy as np
import pytest
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.studies.dfa.projection import project
from scrflow.studies.dfa.settings_parts import Strategy, Stress
from small_company import FIRE, basis_of, projected, study_of

pytestmark = pytest.mark.usefixtures("here")
STORM = {"Storm": {"frequency": 0.1, "mean": 60, "cv": 1, "lines": {"Fire": 1}}}
QUAKE = {"peril": "earthquake", "region": 5, "premium": 50}  # 120% of it, by Art. 122
SECOND = FIRE | {"reserve": 0, "segment": "fire"}


def charge(fire, paths=4, others=None, **changes):
    lines = {"Fire": fire} | (others or {})
    figures = projected(paths, lines=lines, catastrophes=STORM, **changes)
    return figures["scr_non_life_catastrophe"]


def test_spanish_windstorm_by_zone_is_the_formula_by_hand():
    sums = {8: 30e6, 28: 40e6, 46: 20e6}
    rows = [{"peril": "windstorm", "region": "ES", "zone": z, "fire": s} for z, s in sums.items()]
    a, b, c = 1e-4 * np.array([1.3 * 30e6, 1.1 * 40e6, 0.8 * 20e6])
    loss = np.sqrt(a**2 + b**2 + c**2 + 2 * (0.5 * a * b + 0.5 * a * c + 0.75 * b * c))
    assert charge({"exposures": rows})[0] == approx(1.2 * loss)
    # The worse sequence is a full loss, which exhausts the layer, and a fifth, which misses it.
    covered = {"excess_of_loss": {"retention": 2000, "limit": 5000}, "quota_share": 0.25}
    assert charge({"exposures": rows}, strategy=covered)[0] == approx(0.75 * (1.2 * loss - 5000))


def test_it_follows_each_paths_exposure_and_prices():
    f = projected(50, lines={"Fire": {"exposures": [QUAKE]}}, strategy={"growth": 0.1})
    growth = np.cumprod(1.1 * (1 + f["inflation"][1:]), axis=0)
    assert f["scr_non_life_catastrophe"][1:] == approx(60 * growth)
    assert growth[-1].std() > 0.01


def test_each_line_cedes_its_own_share_of_a_joint_event():
    strategy = {"quota_share": {"Homes": 0.5}, "excess_of_loss": {"retention": 20, "limit": 200}}
    homes = {"Homes": SECOND | {"exposures": [QUAKE | {"premium": 150}]}}
    net = charge({"exposures": [QUAKE]}, others=homes, strategy=strategy)
    assert net[0] == approx((240 - 200) * (0.25 + 0.75 * 0.5))


def test_a_cover_responds_only_to_the_scenarios_that_it_names():
    fire = {"exposures": [QUAKE], "scenario_losses": {"man_made_fire": 30}}
    cover = {"retention": 10, "limit": 100}
    assert charge(fire, strategy={"excess_of_loss": cover})[0] == approx(np.hypot(10, 30))
    cover["scenarios"] = ["man_made_fire"]
    assert charge(fire, strategy={"excess_of_loss": cover})[0] == approx(np.hypot(60, 10))


def test_full_cession_leaves_no_charge_but_the_reinsurers_default():
    lines, strategy = {"Fire": {"exposures": [QUAKE]}}, {"quota_share": 1}
    exposed, bare = projected(4, lines=lines, strategy=strategy), projected(4, strategy=strategy)
    assert not exposed["scr_non_life_catastrophe"].any()
    assert (exposed["scr_default"] > bare["scr_default"]).all()


def test_a_given_charge_stays_constant():
    strategy = {"growth": 0.1, "quota_share": 0.5}
    assert (charge({}, catastrophe_charge=7, strategy=strategy) == 7).all()


@pytest.mark.parametrize("seed", range(6))
def test_less_cover_or_more_exposure_never_lowers_the_charge(seed):
    stream = np.random.default_rng(seed)

    def basis(sizes):
        wind = [
            {"peril": "windstorm", "region": region, "zone": zone, "fire": 1e5 * size}
            for region, zone, size in zip(("ES", "ES", "FR"), (8, 28, 3), sizes[:3], strict=True)
        ]
        fire = {"exposures": wind[:2], "scenario_losses": {"man_made_fire": 30 * sizes[3]}}
        homes = SECOND | {"exposures": [*wind[1:], QUAKE | {"premium": 50 * sizes[4]}]}
        return basis_of(study_of(lines={"Fire": fire, "Homes": homes}, years=2))

    def net(company, retention, limit, fire, homes, growth):
        strategy = Strategy(
            excess_of_loss={"retention": 40 * retention, "limit": 60 * limit},
            quota_share={"Fire": fire, "Homes": homes},
            growth=0.2 * growth,
        )
        return project(company, strategy, Stress(), 8, seed)["scr_non_life_catastrophe"]

    sizes = stream.random(5).tolist()
    names = ("retention", "limit", "fire", "homes", "growth")
    company, terms = basis(sizes), dict(zip(names, stream.random(5).tolist(), strict=True))
    before = net(company, **terms)
    for name, factor in zip(names, (1.5, 0.5, 0.5, 0.5, 1.5), strict=True):
        assert (net(company, **terms | {name: factor * terms[name]}) >= before - 1e-9).all(), name
    # With unequal quota shares, a line's exposure also shifts who bears a joint retention.
    terms["homes"] = terms["fire"]
    before = net(company, **terms)
    for index in range(5):
        larger = basis([size + (place == index) for place, size in enumerate(sizes)])
        assert (net(larger, **terms) >= before - 1e-9).all()


@pytest.mark.parametrize(
    ("fire", "changes", "message"),
    [
        ({"exposures": [QUAKE]}, {"catastrophe_charge": 5}, "remove `catastrophe_charge`"),
        ({"exposures": [QUAKE]}, {"calibration": "2015"}, "Set `calibration: 2020`"),
        ({"exposures": [QUAKE | {"region": "TR"}]}, {}, "Turkey is in 5"),
        ({"exposures": [QUAKE | {"fire": 9}]}, {}, "no zones or sums insured"),
        ({"exposures": [QUAKE | {"peril": "subsidence"}]}, {}, "no subsidence charge in '5'"),
        ({"exposures": [{"peril": "flood", "region": "ES"}]}, {}, "no flood charge in 'ES'"),
        ({"exposures": [{"peril": "hail", "region": "ES", "zone": 99}]}, {}, "Fire.*zone 99"),
        ({"exposures": [{"peril": "windstorm", "region": "ES", "motor": 1}]}, {}, "`motor`"),
        ({"scenario_losses": {"man_made_fier": 1}}, {}, "Did you mean 'man_made_fire'"),
        ({"scenario_losses": {"flood": 1}}, {}, "under `exposures`"),
    ],
)
def test_what_the_formula_would_pass_over_is_refused(fire, changes, message):
    with pytest.raises(ScrflowError, match=message):
        charge(fire, **changes)
