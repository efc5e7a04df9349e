"""Estimate the calibrated model's prior on the design half of the real books.

    SCRFLOW_REAL_DATA=folder python benchmarks/fit_prior.py > resources/calibrated_prior.yaml.new

It also compares rules for `growth: trend`, on standard error.
"""

import os
import sys
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from scipy import optimize, stats

from scrflow.models.margins.calibrated.line_fit import LineFit, fit_lines
from scrflow.models.margins.calibrated.model import size_effects
from scrflow.models.margins.calibrated.prior import Chances, Prior
from scrflow.studies.common.exposure import trend_growth
from scrflow.validation.real_books import (
    Forecast,
    forecasts_of,
    quarterly_books,
    schedule_p_books,
)

HEADER = """\
# The calibrated model's prior: docs/methods/calibrated.md has its equations.
# Written by benchmarks/fit_prior.py from the design half of the real books: US Schedule P (Casualty
# Actuarial Society) for `annual`; Colombia (Superintendencia Financiera), Costa Rica (SUGESE) and
# EIOPA's countries for `quarterly`. The options of each parameter are assumed, and their chances
# estimated. `year_spread` was settled on those books and on the simulated markets.
"""
OPTIONS = {
    "level_step": [0, 0.15, 0.3, 0.6, 1.2, 2.5, 5],
    "cycle": [0, 0.6, 1.5],
    "cycle_years": [5, 7, 10],
    "persistent": [0, 0.7, 1.5, 4],
    "persistence": [0.35, 0.65, 0.9],
    "reversal": [0, 0.35, 0.7],
    "seasons": [0, 0.5, 1.2, 3],
    "season_drift": [0, 0.2, 0.5],
    "size_exponent": [0, 0.5, 1],
    "degrees": [2, 4, 10, 50],
}
DEGREES, VOLATILITY_SHARES = [3, 4, 6, 10, 20, 100], [0, 0.5, 0.85]
# Assumed, and given half of the weight: losses surprise upwards more often than downwards, which
# the bulk of a history shows less than its worst years do.
SKEWS = {0.8: 0.05, 1.0: 0.25, 1.25: 0.3, 1.55: 0.25, 2.0: 0.15}
YEAR_SPREADS = {1: 0.3, 4: 0.15}
# Few rounds and an even share keep every option open for books unlike these.
ROUNDS, EVEN_SHARE = 5, 0.1
# Smaller lines are too many, and too wild, to speak for a book.
SMALLEST_SHARE = 0.02


def even(options: list[float]) -> Chances:
    return dict.fromkeys(options, 1 / len(options))


def smoothed(options: Chances, chances: np.ndarray) -> Chances:
    mixed = (1 - EVEN_SHARE) * chances + EVEN_SHARE / len(options)
    return dict(zip(options, mixed.round(3).tolist(), strict=True))


def fitted_lines(forecast: Forecast, prior: Prior) -> dict[str, tuple[LineFit, float]]:
    """Each line that counts, with the root of its share of the premium as its weight."""
    shares = forecast.volumes / forecast.volumes.sum()
    counted = [each for each in forecast.past.histories() if shares[each.line] >= SMALLEST_SHARE]
    fits = fit_lines(counted, counted[0].per_year, prior)
    return {fit.history.line: (fit, shares[fit.history.line] ** 0.5) for fit in fits}


def improve(prior: Prior, books: list[Forecast]) -> Prior:
    """A round of expectation-maximisation: each prior becomes the lines' mean posterior."""
    lines = [line for book in books for line in fitted_lines(book, prior).values()]
    fits, weights = [fit for fit, _ in lines], np.array([weight for _, weight in lines])
    weights /= weights.sum()
    of_models, models = weights @ [fit.posterior.weights for fit in fits], fits[0].posterior.models
    dynamics = {
        name: smoothed(options, np.equal.outer(list(options), getattr(models, name)) @ of_models)
        for name, options in prior.dynamics.items()
    }
    tails = np.array(
        [weight * fit.tails.weights(prior) for fit, weight in zip(fits, weights, strict=True)]
    )
    logs = np.log([fit.annual_deviation * fit.tails.scales for fit in fits])
    of_scales = tails.sum(axis=(1, 2, 3))
    mean = float((of_scales * logs).sum())
    spread = float((of_scales * (logs - mean) ** 2).sum() ** 0.5)
    return replace(
        prior,
        dynamics=dynamics,
        degrees=smoothed(prior.degrees, tails.sum(axis=(0, 2, 3, 4))),
        skews=smoothed(prior.skews, tails.sum(axis=(0, 1, 3, 4))),
        volatility_shares=smoothed(prior.volatility_shares, tails.sum(axis=(0, 1, 2, 4))),
        log_deviation=(round(mean, 2), round(spread, 2)),
    )


def prior_of(forecasts: list[Forecast], per_year: int) -> Prior:
    """From each company's last history, so that none counts twice."""
    books = list({(each.past.market, each.past.company): each for each in forecasts}.values())
    dynamics = {name: even(options) for name, options in OPTIONS.items()}
    if per_year == 1:
        dynamics |= {"seasons": even([0]), "season_drift": even([0])}
    shapes = even(DEGREES), even(list(SKEWS)), even(VOLATILITY_SHARES)
    prior = Prior(dynamics, *shapes, (-2.3, 1.0), YEAR_SPREADS[per_year], 0, 0, 0, 0)
    for _ in range(ROUNDS):
        prior = improve(prior, books)
    skews = {skew: round((chance + SKEWS[skew]) / 2, 3) for skew, chance in prior.skews.items()}
    return replace(prior, skews=skews)


def market_figures(forecasts: list[Forecast], priors: dict[int, Prior]) -> dict[str, float]:
    """By the likelihood of the lines' loss ratios a year later, under a Student t."""
    rows = []
    for forecast in forecasts:
        prior = priors[forecast.past.per_year]
        for line, (fit, weight) in fitted_lines(forecast, prior).items():
            scales = fit.tails.weights(prior).sum(axis=(0, 1, 2)) @ np.log(fit.tails.scales)
            change = np.log(forecast.volumes[line] / fit.history.annual_size)
            deviation, mean = fit.annual_deviation * np.exp(scales), fit.posterior.forecasts.mean()
            rows.append(
                (mean, deviation, change, fit.history.last_growth, forecast.ratios[line], weight)
            )
    means, deviations, changes, growths, outcomes, weights = np.array(rows).T
    names = ("mean_ratio", "ratio_spread", "loss_lag", "shrinking_exponent")

    def loss(values: np.ndarray) -> float:
        prior = replace(priors[1], **dict(zip(names, values, strict=False)))
        effects = [size_effects(*pair, prior) for pair in zip(changes, growths, strict=True)]
        levels, spreads = np.array(effects).T
        pull = deviations**2 / (deviations**2 + prior.ratio_spread**2)
        centres = (means + pull * (prior.mean_ratio - means)) * levels
        scale, degrees = np.exp(values[-2:])
        return -weights @ stats.t.logpdf(outcomes, degrees, centres, scale * deviations * spreads)

    found = optimize.minimize(loss, [0.6, 0.5, 0, 0, 0, 1], method="Powell").x
    return dict(zip(names, found.round(2).tolist(), strict=False))


def compare_growth_rules(forecasts: list[Forecast]) -> pd.DataFrame:
    """The mean absolute error of next year's log premium, with lines weighed by it."""
    rows = []
    for forecast in forecasts:
        for history in forecast.past.histories():
            volume = forecast.volumes[history.line]
            actual = np.log(volume / sum(history.premiums[-history.per_year :]))
            last = np.clip(history.last_growth, -1, 1)
            rules = {"none": 0, "half": np.log1p(trend_growth(history)), "whole": last}
            if len(history.premiums) > history.per_year:
                before = history.until(history.end + -history.per_year).last_growth
                rules["lasting"] = (last + max(min(last, before), 0)) / 2
            share = volume / forecast.volumes.sum()
            errors = {rule: share * abs(actual - guess) for rule, guess in rules.items()}
            rows.append({"market": forecast.past.market, "share": share} | errors)
    totals = pd.DataFrame(rows).groupby("market").sum()
    return totals.drop(columns="share").div(totals["share"], axis=0).round(3)


def main() -> None:
    books = [*schedule_p_books(), *quarterly_books(Path(os.environ["SCRFLOW_REAL_DATA"]))]
    forecasts = [each for book in books if book.half == "design" for each in forecasts_of(book)]
    priors = {
        per_year: prior_of([each for each in forecasts if each.past.per_year == per_year], per_year)
        for per_year in (1, 4)
    }
    figures: dict[str, dict] = {"all": market_figures(forecasts, priors)}
    for name, prior in (("annual", priors[1]), ("quarterly", priors[4])):
        figures[name] = {key: v for key, v in asdict(prior).items() if key not in figures["all"]}
    print(
        HEADER + yaml.safe_dump(figures, default_flow_style=None, sort_keys=False, width=120),
        end="",
    )
    print(compare_growth_rules(forecasts).to_string(), file=sys.stderr)


if __name__ == "__main__":
    main()
