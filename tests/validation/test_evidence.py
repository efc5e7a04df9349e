import numpy as np
import pandas as pd
import pytest
from pytest import approx

from scrflow.validation.book_trials import clustered_rate, summarise_trials, try_forecasts
from scrflow.validation.known_truth import measure_truth
from scrflow.validation.real_books import forecasts_of, schedule_p_books
from scrflow.validation.worlds import DEVIATIONS, WORLDS, draw_world

pytestmark = pytest.mark.filterwarnings("ignore::scrflow.ScrflowWarning")


def test_the_bound_holds_on_markets_whose_truth_is_known():
    panels = measure_truth("normal", "calibrated", range(500, 512), draws=4096, futures=20_000)
    assert panels.exceedance.mean() < 0.008
    assert 1 < panels.capital_ratio.median() < 1.5


def test_the_bound_holds_on_real_companies_that_played_no_part_in_the_design():
    books = [book for book in schedule_p_books() if book.half == "trial"]
    trials = try_forecasts(each for book in books for each in list(forecasts_of(book))[-3:])
    summary = summarise_trials(trials).iloc[0]
    assert summary.forecasts > 150
    assert summary.above_995 < 0.015 and summary.median_capital < 0.5


@pytest.mark.parametrize("world", ["normal", "student", "skewed"])
def test_the_worlds_shocks_are_standard(world):
    shocks = WORLDS[world].shocks(np.random.default_rng(0), (100_000, len(DEVIATIONS)))
    assert [shocks.mean(), shocks.std()] == approx([0, 1], abs=0.02)
    market = draw_world(world, 0, 100)
    assert market.ratios.shape == (40, 6) and market.futures.shape == (100,)


def test_the_varied_worlds_vary_sizes_and_starts():
    market = draw_world("normal_varied", 0, 100)
    assert market.ratios.isna().any().sum() == 3 and market.volumes.nunique() == 6


def test_breaches_of_one_company_widen_the_interval():
    companies = pd.Series(np.repeat(np.arange(50), 10))
    together, apart = pd.Series(np.arange(500) < 10), pd.Series(np.arange(500) % 50 == 0)
    assert clustered_rate(together, companies) == approx((0.02, 0, 0.06))
    assert clustered_rate(apart, companies) == approx((0.02, 0.01, 0.032), abs=0.002)
