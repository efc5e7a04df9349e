from itertools import islice

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from scrflow.core.streams import random_stream
from scrflow.studies.dfa.calibration import fit_inflation, fit_short_rate
from scrflow.studies.dfa.catastrophes import cover_price, year_of_events
from scrflow.studies.dfa.economy import bond_prices, economic_years, next_rate
from scrflow.studies.dfa.settings_parts import (
    EconomySettings,
    ExcessOfLoss,
    Interest,
    Peril,
    Stress,
)

PATHS = 40_000


def years(count, **economy):
    made = economic_years(
        EconomySettings(**economy), Stress(), PATHS, lambda n: random_stream(1, n)
    )
    return list(islice(made, count))


def assert_mean(values, exact):
    assert abs(values.mean() - exact) < 4 * stats.sem(values)


@pytest.mark.parametrize("sigma", [0.045, 0.2], ids=["thesis", "touches zero"])
def test_the_short_rate_has_its_closed_forms(sigma):
    model = {"volatility": sigma}
    made, (a, mu, start) = years(5, interest=model), (0.12, 0.042, 0.009)
    rates, kept = made[-1].short_rate, np.exp(-5 * a)
    mean = mu + (start - mu) * kept
    assert_mean(rates, mean)
    assert_mean(
        (rates - mean) ** 2, sigma**2 / a * (start * (kept - kept**2) + mu * (1 - kept) ** 2 / 2)
    )
    discounts = 1 / np.cumprod([1 + year.cash_return for year in made], axis=0)
    for discount, price in zip(
        discounts, bond_prices(np.array([start]), 5, Interest(**model))[1:, 0], strict=True
    ):
        assert_mean(discount, price)


def test_bond_prices_are_continuous_at_no_volatility():
    rate = np.array([0.03])
    still, nearly = (bond_prices(rate, 50, Interest(volatility=v)) for v in (0, 2e-5))
    assert nearly == approx(still, rel=1e-5)


def test_the_cycle_reaches_its_stationary_distribution():
    transitions = [[0.9, 0.1, 0], [0.2, 0.6, 0.2], [0, 0.5, 0.5]]
    states = years(25, cycle={"transitions": transitions}, interest={"volatility": 0})[-1].states
    # By detailed balance: 0.1·π₁ = 0.2·π₂, and 0.2·π₂ = 0.5·π₃.
    for state, share in enumerate(np.array([2, 1, 0.4]) / 3.4):
        assert_mean(states == state, share)


def test_equities_earn_the_capm_return():
    (year,) = years(1, equities={"beta": 1.5, "volatility": 0.2, "income": 0})
    assert_mean(
        year.returns["equities"], 1 / bond_prices(np.array([0.009]), 1, Interest())[1, 0] - 1 + 0.06
    )
    logs = np.log1p([year.returns["equities"], year.returns["property"]])
    assert [logs[0].std(), np.corrcoef(logs)[0, 1]] == approx([0.2, 0.5], rel=0.03)


def test_a_cover_without_a_loading_costs_what_it_pays():
    peril = Peril(frequency=2, mean=10, cv=1.5, lines={"a": 1})
    cover = ExcessOfLoss(retention=8, limit=20, loading=0)
    gross, net = year_of_events(peril, cover, PATHS, np.random.default_rng(0))
    assert_mean(gross, 20)
    assert_mean(gross - net, cover_price(peril, cover))


def test_calibration_recovers_known_parameters():
    truth, stream, rates = (
        Interest(reversion=0.5, volatility=0.08),
        np.random.default_rng(0),
        [np.array([0.04])],
    )
    for _ in range(8000):
        rates.append(next_rate(rates[-1], 0.25, truth, stream))
    rates = np.concatenate(rates)
    assert fit_short_rate(rates, 0.25) == approx(dict(truth) | {"start": rates[-1]}, rel=0.12)
    inflation = 0.01 + 0.6 * rates + 0.005 * stream.normal(size=len(rates))
    assert list(fit_inflation(rates, inflation).values()) == approx([0.01, 0.6, 0.005], rel=0.05)
