"""A book of jointly normal lines, whose capital is known in closed form."""

import numpy as np
from scipy import stats

from scrflow.core.periods import Period
from scrflow.models.copulas.vine import describe, fit_vine, gaussian_copula
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.thesis import SarimaMargin
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.premium_risk.scenario_settings import ScenarioSettings
from scrflow.studies.premium_risk.simulation import simulate_losses

Z = stats.norm.ppf(0.995)
CORRELATION = np.array([[1, 0.5, 0.1], [0.5, 1, -0.2], [0.1, -0.2, 1]])
SIGMAS, VOLUMES = np.array([0.05, 0.1, 0.2]), np.array([500.0, 200.0, 100.0])
ORIGIN = Period(2020, 4, 4)


def normal_book(persistence, forecast, lines="abc", shares=(0.25,) * 4, scenarios=(), mix=None):
    margins = [
        Margin(line, ORIGIN, 4, SarimaMargin(forecast, (sigma * persistence).tolist(), [*range(9)]))
        for line, sigma in zip(lines, SIGMAS, strict=False)
    ]
    gaussian = describe(gaussian_copula(CORRELATION), "abc", 0, [])
    vine = gaussian if len(lines) > 1 else fit_vine(np.zeros((9, 1)), lines, "")
    volumes = dict(zip(lines, VOLUMES, strict=False))
    exposure = Exposure("Acme", ORIGIN, volumes, dict.fromkeys(lines, shares))
    scenarios = {name: ScenarioSettings(**keys) for name, keys in dict(scenarios).items()}
    return simulate_losses(
        lambda premiums: margins,
        vine,
        exposure,
        "test",
        draws=2**17,
        seed=1,
        shock=0.05,
        scenarios=scenarios,
        mix=mix,
    )


def assert_within_error(estimate, exact):
    assert abs(estimate.value - exact) < 4 * estimate.mc_error < 0.03 * exact
