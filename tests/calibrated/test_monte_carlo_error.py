"""The stated error must match the spread over seeds, under heavy tails too."""

import numpy as np
import pytest

from scrflow.calibrated.dependence import fit_blended_vines
from scrflow.calibrated.model import fit_calibrated
from scrflow.periods import Period
from scrflow.premium_risk.exposure import Exposure
from scrflow.premium_risk.simulation import simulate_steps
from scrflow.timeseries.series import checked_series

LINES, SEEDS = ["a", "b"], 60


@pytest.fixture(scope="module")
def samples():
    ratios = 0.8 + 0.1 * np.random.default_rng(0).standard_t(3, (30, 2))
    series = [
        checked_series("A", n, Period(1991, 1, 1), r) for n, r in zip(LINES, ratios.T, strict=True)
    ]
    margins = {"all": [line.margin() for line in fit_calibrated(series, 1, evidence=False).lines]}
    vine = fit_blended_vines(ratios, LINES, {})
    exposure = Exposure("A", series[0].end, dict.fromkeys(LINES, 1.0), {n: [1.0] for n in LINES})
    return [simulate_steps(margins, vine, exposure, 2**15, seed)["all"] for seed in range(SEEDS)]


@pytest.mark.parametrize("measure", ["var", "tvar"])
def test_the_error_matches_the_spread_over_seeds(samples, measure):
    estimates = [sample.measure(measure, less_mean=True) for sample in samples]
    stated = np.sqrt(np.mean([each.mc_error**2 for each in estimates]))
    # The deviation of 60 values is itself uncertain by 9%; this allows three times that.
    assert 0.73 < np.std([each.value for each in estimates], ddof=1) / stated < 1.27
