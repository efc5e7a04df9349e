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
LEAST_VOLATILITY = 1e-5


def bond_prices(rate: np.ndarray, longest: int, model: Interest) -> np.ndarray:
    """Of zero-coupon bonds (maturity from 0, path): eq. 1.2, with the 2θ that A lacks in print."""
    years = np.arange(longest + 1.0)
    a, mu, sigma = model.reversion, model.mean, model.volatility
    if sigma < LEAST_VOLATILITY:
        b = -np.expm1(-a * years) / a
        log_a = mu * (b - years)
    else:
        theta = np.sqrt(a**2 + 2 * sigma**2)
        grown = -np.expm1(-theta * years)
        below = (a + theta) * grown + 2 * theta * (1 - grown)
        b = 2 * grown / below
        log_a = 2 * a * mu / sigma**2 * (np.log(2 * theta / below) + (a - theta) * years / 2)
    return np.exp(log_a[:, None] - b[:, None] * rate)


def next_rate(
    rate: np.ndarray, step: float, model: Interest, stream: np.random.Generator
) -> np.ndarray:
    """The exact transition: a scaled non-central χ²."""
    kept = np.exp(-model.reversion * step)
    if model.volatility < LEAST_VOLATILITY:
        return model.mean + kept * (rate - model.mean)
    scale = model.volatility**2 * (1 - kept) / (4 * model.reversion)
    degrees, centre = 4 * model.reversion * model.mean / model.volatility**2, kept * rate / scale
    if degrees <= 1:
        return scale * stream.noncentral_chisquare(degrees, centre)
    # In this form the random numbers do not depend on the rate.
    shifted = stream.standard_normal(len(rate)) + np.sqrt(centre)
    return scale * (shifted**2 + stream.chisquare(degrees - 1, len(rate)))


def next_state(states: np.ndarray, cycle: Cycle, stream: np.random.Generator) -> np.ndarray:
    bounds = np.cumsum(cycle.transitions, axis=1)[states, :-1]
    return (stream.random((len(states), 1)) >= bounds).sum(axis=1)


def inflation_at(
    driver: np.ndarray | float, model: Inflation | ClaimsInflation, noise: np.ndarray | float
) -> np.ndarray:
    """Eq. 1.4. Prices cannot fall by more than half in a year."""
    return np.maximum(model.intercept + model.slope * driver + model.volatility * noise, -0.5)


def lognormal_factor(scores: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
    """With mean 1 and this variance."""
    spread = np.log1p(variance)
    return np.exp(np.sqrt(spread) * scores - spread / 2)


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
    rates, prices, markets, cycle = map(streams, ("rates", "inflation", "returns", "cycle"))
    rate = np.full(paths, economy.interest.start + stress.short_rate)
    states = np.full(paths, STATES.index(economy.cycle.start))
    crashes = {"equities": stress.equities, "property": stress.property}
    while True:
        risk_free, integral = 1 / bond_prices(rate, 1, economy.interest)[1] - 1, np.zeros(paths)
        for _ in range(STEPS):
            before, rate = rate, next_rate(rate, 1 / STEPS, economy.interest, rates)
            integral += (before + rate) / (2 * STEPS)
        first, second = markets.standard_normal((2, paths))
        together, returns = economy.property_correlation, {}
        scores = {
            "equities": first,
            "property": together * first + (1 - together**2) ** 0.5 * second,
        }
        for kind, score in scores.items():
            asset = getattr(economy, kind)
            expected = 1 + risk_free + asset.beta * economy.market_premium  # eq. 1.5
            noise = lognormal_factor(score, np.expm1(asset.volatility**2))
            returns[kind] = expected * noise * (1 + crashes.pop(kind, 0.0)) - 1
        states = next_state(states, economy.cycle, cycle)
        if stress.market:
            states = np.full(paths, STATES.index(stress.market))
        inflation = inflation_at(integral, economy.inflation, prices.standard_normal(paths))
        yield EconomicYear(rate, np.expm1(integral), inflation + stress.inflation, returns, states)
