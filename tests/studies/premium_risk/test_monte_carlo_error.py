"""The stated error must match the spread over seeds, under heavy tails too."""

import numpy as np
import pytest

from scrflow.core.periods import Period
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.history import History
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import LossSample, standard_error
from scrflow.studies.common.dependence import method_vine
from scrflow.studies.common.draws import replicates
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.premium_risk.simulation import simulate_steps

LINES, SEEDS = ["a", "b"], 60


@pytest.fixture(scope="module")
def book():
    ratios = 0.8 + 0.1 * np.random.default_rng(0).standard_t(3, (30, 2))
    histories = [
        History("A", line, Period(1991, 1, 1), [1.0] * 30, losses.tolist())
        for line, losses in zip(LINES, ratios.T, strict=True)
    ]
    margins = {"all": [line.margin() for line in fit_calibrated(histories, 1).lines]}
    vine = method_vine(margins["all"], "calibrated", "A", {})
    exposure = Exposure("A", histories[0].end, dict.fromkeys(LINES, 1.0), {n: [1.0] for n in LINES})
    return margins, vine, exposure


@pytest.fixture(scope="module")
def samples(book):
    return [simulate_steps(*book, 2**15, seed)["all"] for seed in range(SEEDS)]


@pytest.mark.parametrize("measure", ["var", "tvar"])
def test_the_error_matches_the_spread_over_seeds(samples, measure):
    estimates = [sample.measure(measure, less_mean=True) for sample in samples]
    stated = np.sqrt(np.mean([each.mc_error**2 for each in estimates]))
    # The deviation of 60 values is itself uncertain by 9%; this allows three times that.
    assert 0.73 < np.std([each.value for each in estimates], ddof=1) / stated < 1.27


def test_importance_sampling_changes_no_figure_and_cuts_the_error(book, samples):
    margins, vine, _ = book
    drawn = replicates(margins["all"], vine, 2**21, 0, "plain")
    plain = LossSample.of([condense(d.ratios(margins["all"]).sum(axis=(1, 2))) for d in drawn])
    for measure in ("var", "tvar"):
        shifted = np.array([sample.measure(measure, less_mean=True).value for sample in samples])
        truth = plain.measure(measure, less_mean=True)
        assert abs(shifted.mean() - truth.value) < 3 * np.hypot(
            truth.mc_error, standard_error(shifted)
        )
        # The plain sample has 64 times the draws, so an eighth of its error at equal size.
        assert shifted.std() < 8 * truth.mc_error / 2
