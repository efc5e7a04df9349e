import numpy as np
import pytest
import yaml
from pytest import approx

import scrflow
from scrflow.studies.dfa.strategies import internal_rate_of_return
from support import CHECKOUT

pytestmark = pytest.mark.usefixtures("here")


def shipped(grid):
    study = yaml.safe_load((CHECKOUT / "config/studies/dahamani2016.yaml").read_text())
    study |= {"draws": 1000, "scenarios": {}, "grid": grid(study["grid"])}
    return scrflow.run_study(study)


@pytest.mark.parametrize(
    ("receipts", "rate"),
    [
        ([7, 7, 107], 0.07),  # a bond at par
        ([0, 121], 0.1),
        ([50], -0.5),
        ([230, -132], 0.2),  # 10% solves it too
        ([0, -5], -1),
        ([10, -50], -1),
        ([0, 0], -1),
    ],
)
def test_the_rate_of_known_cash_flows(receipts, rate):
    assert internal_rate_of_return(100, np.outer(receipts, [1.0, 1.0])).value == approx(rate)


def test_the_rates_error_is_its_spread_between_samples():
    samples = np.random.default_rng(0).normal([[20], [20], [100]], 30, (2000, 3, 200))
    rates = [internal_rate_of_return(100, receipts) for receipts in samples]
    # A deviation from 2,000 samples has an error of 1.6%.
    spread = np.std([rate.value for rate in rates])
    assert np.mean([rate.mc_error for rate in rates]) == approx(spread, rel=0.05)


def test_paying_out_beats_retaining_in_all_four_pairs():
    def without_growth(grid):
        del grid["policy"]["grow"]
        return grid

    strategies = shipped(without_growth).strategies
    retain, pay = (strategies[strategies.strategy.str.endswith(end)] for end in ("retain", "out"))
    assert len(retain) == len(pay) == 4
    assert (pay.irr.to_numpy() > retain.irr.to_numpy()).all()
    assert (pay["rank"].to_numpy() < retain["rank"].to_numpy()).all()
    assert (pay.mean_return.to_numpy() < retain.mean_return.to_numpy()).all()
    assert retain.irr.tolist() == approx(retain.mean_return.tolist())
    assert strategies.sort_values("rank").irr.is_monotonic_decreasing
    assert strategies.sort_values("rank").frontier.iloc[0]


def test_dropping_the_shipped_cover_raises_the_scr_and_the_chance_of_a_breach():
    results = shipped(lambda _: {"cover": {"none": {"excess_of_loss": None}}})
    covered, bare = results.strategies.itertuples()
    opening = results.projection.query("year == 2015").set_index("item")["mean"]
    # The earthquake's net loss goes from the retention to more than 40,000, beside man-made
    # losses of 7,600 and premium and reserve risk of 40,000. By Art. 114 and 119 the non-life
    # module rises by over 20,000, and more than three quarters of that reach the SCR.
    assert opening["non_life_catastrophe"] == approx(1000 * np.linalg.norm([5, 5, 4, 3, 2, 2]))
    assert bare.opening_scr - covered.opening_scr > 15_000
    assert bare.probability > covered.probability + 0.1
    assert opening["concentration"] == approx(3679, abs=0.5)
