"""Interest, inflation, returns and the underwriting cycle (Dahamani's 4.2.2-4.2.4)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import get_args

import numpy as np

from scrflow.studies.dfa.settings_parts import (
    ClaimsInflation,
    Cycle,
    EconomySettings,
    Inflation,
    Interest,
    State,
    Stress,
)

# A named stream for each source of chance, so that all variants of a study share their numbers.
Streams = Callable[..., np.random.Generator]
STATES = get_args(State)
# The transition is exact at any step; the steps serve the integral of the rate.
STEPS = 12
# Below this the bond price's formula loses more to rounding than its limit does to volatility.
MIN_VOLATILITY = 1e-5


def bond_prices(rate: np.ndarray, longest: int, model: Interest) -> np.ndarray:
    """Cox-Ingersoll-Ross prices A·exp(−B·rate) of zero-coupon bonds: (maturity from 0, path).

    Eq. 1.2, with the 2θ that A lacks in print.
    """
    years = np.arange(longest + 1.0)
    a, mu, sigma = model.reversion, model.mean, model.volatility
    if sigma < MIN_VOLATILITY:
        b = -np.expm1(-a * years) / a
        log_a = mu * (b - years)
    else:
        theta = np.sqrt(a**2 + 2 * sigma**2)
        grown = -np.expm1(-theta * years)
        divisor = (a + theta) * grown + 2 * theta * (1 - grown)
        b = 2 * grown / divisor
        log_a = 2 * a * mu / sigma**2 * (np.log(2 * theta / divisor) + (a - theta) * years / 2)
    return np.exp(log_a[:, None] - b[:, None] * rate)


def next_rate(
    rate: np.ndarray, step: float, model: Interest, stream: np.random.Generator
) -> np.ndarray:
    """The short rate `step` years on, from its exact transition: a scaled non-central χ²."""
    decay = np.exp(-model.reversion * step)
    if model.volatility < MIN_VOLATILITY:
        return model.mean + decay * (rate - model.mean)
    scale = model.volatility**2 * (1 - decay) / (4 * model.reversion)
    degrees = 4 * model.reversion * model.mean / model.volatility**2
    noncentrality = decay * rate / scale
    if degrees <= 1:
        return scale * stream.noncentral_chisquare(degrees, noncentrality)
    # In this form the random numbers do not depend on the rate.
    shifted = stream.standard_normal(len(rate)) + np.sqrt(noncentrality)
    return scale * (shifted**2 + stream.chisquare(degrees - 1, len(rate)))


def next_state(states: np.ndarray, cycle: Cycle, stream: np.random.Generator) -> np.ndarray:
    """One step of the underwriting cycle's Markov chain; a state is an index into STATES."""
    bounds = np.cumsum(cycle.transitions, axis=1)[states, :-1]
    return (stream.random((len(states), 1)) >= bounds).sum(axis=1)


def inflation_at(
    driver: np.ndarray | float, model: Inflation | ClaimsInflation, noise: np.ndarray | float
) -> np.ndarray:
    """Inflation, linear in its driver (eq. 1.4). Prices are assumed never to more than halve."""
    return np.maximum(model.intercept + model.slope * driver + model.volatility * noise, -0.5)


def lognormal_factor(scores: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
    """A lognormal variable with mean 1 and this variance, from standard normal scores."""
    log_variance = np.log1p(variance)
    return np.exp(np.sqrt(log_variance) * scores - log_variance / 2)


@dataclass(frozen=True)
class EconomicYear:
    """`short_rate` is that at the year's end, and `cash_return` what it earned over the year."""

    short_rate: np.ndarray
    cash_return: np.ndarray
    inflation: np.ndarray
    returns: dict[str, np.ndarray]
    states: np.ndarray


def economic_years(
    economy: EconomySettings, stress: Stress, paths: int, streams: Streams
) -> Iterator[EconomicYear]:
    """The years from the first on, without end."""
    rate_stream, inflation_stream = streams("rates"), streams("inflation")
    return_stream, cycle_stream = streams("returns"), streams("cycle")
    rate = np.full(paths, economy.interest.start + stress.short_rate)
    states = np.full(paths, STATES.index(economy.cycle.start))
    shocks = {"equities": stress.equities, "property": stress.property}
    rho = economy.property_correlation
    while True:
        risk_free = 1 / bond_prices(rate, 1, economy.interest)[1] - 1
        mean_rate = np.zeros(paths)
        for _ in range(STEPS):
            before, rate = rate, next_rate(rate, 1 / STEPS, economy.interest, rate_stream)
            mean_rate += (before + rate) / (2 * STEPS)
        first, second = return_stream.standard_normal((2, paths))
        scores = {"equities": first, "property": rho * first + (1 - rho**2) ** 0.5 * second}
        returns = {}
        for name, asset in economy.risky_assets().items():
            expected = 1 + risk_free + asset.beta * economy.market_premium  # eq. 1.5
            noise = lognormal_factor(scores[name], np.expm1(asset.volatility**2))
            returns[name] = expected * noise * (1 + shocks.get(name, 0.0)) - 1
        shocks = {}  # they strike in the first year only
        states = next_state(states, economy.cycle, cycle_stream)
        if stress.market:
            states = np.full(paths, STATES.index(stress.market))
        noise = inflation_stream.standard_normal(paths)
        inflation = inflation_at(mean_rate, economy.inflation, noise) + stress.inflation
        yield EconomicYear(rate, np.expm1(mean_rate), inflation, returns, states)
