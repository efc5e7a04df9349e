"""Each line's forecast as a mixture, from its own fit, the book's other lines and the prior."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.special import ndtri

from scrflow.models.margins.calibrated.averaging import median, resample
from scrflow.models.margins.calibrated.line_fit import LineFit
from scrflow.models.margins.calibrated.mixture import LargeLoss, Mixture
from scrflow.models.margins.calibrated.prior import Prior
from scrflow.models.margins.series import MIN_PERIODS
from scrflow.models.margins.shared_uniforms import MARKED_EVENT, PAST_YEAR

# How many equally likely shock distributions stand for the posterior.
KEPT_DISTRIBUTIONS = 256
# The rest was settled on the design half of the real books and on the simulated markets.
# Another line's evidence on the shape of shocks counts for this share of a line's own.
POOLING = 0.35
# A large loss recurs once in the years of the history plus these, with this deviation of its log.
QUIET_YEARS, LARGE_LOSS_SPREAD = 10, 0.5
# No line's annual loss ratio is surer than this.
SMALLEST_DEVIATION = 0.01
# The weight of the market's mean ratio in a line of one period. It fades out by MIN_PERIODS.
YOUNG_LINE_WEIGHT = 0.5
# A line's say in what the book shares grows with its share of premium up to this.
FULL_SAY = 0.1


def say_of(premiums: Sequence[float]) -> np.ndarray:
    """So that a negligible line has a negligible effect on the others."""
    return np.minimum(np.divide(premiums, np.sum(premiums)) / FULL_SAY, 1)


def mixtures(fits: Sequence[LineFit], horizon: int, prior: Prior) -> Iterator[dict[str, Mixture]]:
    """For each line its `forecast`, and the steps `model` and `parameter` that lead to it."""
    say = POOLING * say_of([fit.history.annual_size for fit in fits])
    evidence = np.array([fit.tails.of_shapes for fit in fits]) * say[:, None, None]
    years = max(len(fit.marked) / fit.history.per_year for fit in fits)
    chances = _event_intervals(fits)
    for fit, of_this_line in zip(fits, evidence, strict=True):
        weights = fit.tails.weights(prior, evidence.sum(axis=0) - of_this_line)
        kept = resample(weights.ravel(), KEPT_DISTRIBUTIONS)
        degree, skew, volatility, scale = np.unravel_index(kept, weights.shape)
        steady = fit.unit * fit.tails.scales[scale]
        scales = steady * fit.tails.volatilities[volatility]
        deviation = fit.annual_deviation * median(scales) / fit.unit
        forecasts = _towards_market(fit, deviation, prior)[:, :horizon]
        order = np.argsort(forecasts.sum(axis=1), kind="stable")
        loadings = fit.posterior.loadings[order, :horizon, :horizon]
        known = Mixture(forecasts[order], loadings, np.zeros(1), np.ones(1), np.array([fit.unit]))
        uncertain = _with_shocks(known, np.zeros_like(steady), np.ones_like(steady), steady)

        scales *= _year_factors(prior.year_spread) * np.hypot(1, SMALLEST_DEVIATION / deviation)
        degrees, skews = np.array(list(prior.degrees)), np.array(list(prior.skews))
        full = _with_shocks(known, degrees[degree], skews[skew], scales)
        large = [*_large_losses(fit, years, horizon), *_marked_events(fit, chances, horizon, prior)]
        yield {
            "model": known,
            "parameter": uncertain,
            "forecast": replace(full, large_losses=large),
        }


def _towards_market(fit: LineFit, deviation: float, prior: Prior) -> np.ndarray:
    """The forecasts, with a wild or young line's level drawn towards the market's."""
    forecasts = fit.posterior.forecasts
    weight = deviation**2 / (deviation**2 + prior.ratio_spread**2)
    youth = max(1 - np.count_nonzero(~fit.marked) / MIN_PERIODS, 0)
    weight += (1 - weight) * YOUNG_LINE_WEIGHT * youth if (~fit.marked).any() else 1 - weight
    return forecasts + weight * (prior.mean_ratio - forecasts.mean())


@cache
def _year_factors(spread: float) -> np.ndarray:
    """Lognormal with mean 1, and unrelated to the order of the distributions that they scale."""
    golden_steps = (0.5 + np.arange(KEPT_DISTRIBUTIONS) * (5**0.5 - 1) / 2) % 1
    levels = (golden_steps.argsort().argsort() + 0.5) / KEPT_DISTRIBUTIONS
    return np.exp(spread * ndtri(levels) - spread**2 / 2)


def _with_shocks(
    mixture: Mixture, degrees: np.ndarray, skews: np.ndarray, scales: np.ndarray
) -> Mixture:
    """Sorted, so that a high uniform means a stormy year in every line."""
    order = np.argsort(scales, kind="stable")
    return replace(mixture, degrees=degrees[order], skews=skews[order], scales=scales[order])


def _large_losses(fit: LineFit, years: float, horizon: int) -> Iterator[LargeLoss]:
    """Each past year has the same interval in all lines, so what struck together does again."""
    per_year, chance = fit.history.per_year, 1 / (years + QUIET_YEARS)
    for period in np.flatnonzero(fit.excesses).tolist():
        years_ago, periods_before = divmod(len(fit.excesses) - 1 - period, per_year)
        high, excess = 1 - years_ago * chance, float(fit.excesses[period])
        for step in range(per_year - 1 - periods_before, horizon, per_year):
            yield LargeLoss(PAST_YEAR + step, high - chance, high, step, excess, LARGE_LOSS_SPREAD)


def _event_intervals(fits: Sequence[LineFit]) -> dict[str, tuple[float, float]]:
    """For each event with a return period, its own part of the shared uniform."""
    returns = {e.name: e.return_period for fit in fits for e in fit.history.events}
    intervals, high = {}, 1.0
    for name, years in sorted(returns.items()):
        if years:
            intervals[name], high = (high - 1 / years, high), high - 1 / years
    return intervals


def _marked_events(
    fit: LineFit, intervals: Mapping[str, tuple[float, float]], horizon: int, prior: Prior
) -> Iterator[LargeLoss]:
    """An event recurs in its season, with all that it cost beyond what was expected."""
    history, surprises = fit.history, fit.posterior.surprises
    if fit.marked.all():
        # The filter has seen no level, and the forecast is the market's.
        surprises = (history.losses - prior.mean_ratio * np.array(history.premiums)) / history.sizes
    for event in history.events:
        for period in event.periods:
            step = (period.ordinal - history.end.ordinal - 1) % history.per_year
            if (
                event.name in intervals
                and history.start <= period <= history.end
                and step < horizon
            ):
                excess = surprises[period.ordinal - history.start.ordinal]
                yield LargeLoss(MARKED_EVENT, *intervals[event.name], step, float(excess), 0.0)
