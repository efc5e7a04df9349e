"""Whether our fits recover a paper's model from synthetic data that is drawn from it.

This checks our estimators where the paper's data is missing. It confirms nothing of the paper. The
families and orders are taken as known.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter

from scrflow.core.schema import Settings
from scrflow.core.streams import random_stream
from scrflow.models.copulas.named import ASSOCIATIONS, Copula, fit_copula, given_copula
from scrflow.models.copulas.ranks import pseudo_observations
from scrflow.models.margins.distributions.families import Distribution
from scrflow.models.margins.distributions.fitting import fit_distribution
from scrflow.models.margins.sarima.estimation import fit_sarima
from scrflow.models.margins.sarima.results import Order
from scrflow.models.risk.measures import standard_error
from scrflow.studies.dfa.calibration import fit_short_rate
from scrflow.studies.dfa.economy import next_rate
from scrflow.studies.dfa.settings_parts import Interest
from scrflow.studies.net_result.fitting import fit_trend

# The spread of so many independent fits gives the standard error of their mean.
SAMPLES = 16
# Long enough for an estimator's bias in small samples to lie well within that error.
QUARTERS, RATE_YEARS = 1000, 4000
# Least squares has no such bias, so each sample is a batch of series as short as the paper's.
TREND_BATCH = 50


@dataclass(frozen=True)
class Recovered:
    item: str
    truth: float
    estimate: float
    error: float


class Family(Settings):
    family: str
    parameters: list[float]


class PairModel(Settings):
    margins: dict[str, Family]
    copula: Family


class LineModel(Settings):
    order: tuple[int, int, int, int, int, int]
    ar: list[float]
    ma: list[float]
    sma: list[float]
    mean: float
    sd: float


def _repeated(
    name: str, truths: Mapping[str, float], fit: Callable[[np.random.Generator], list[float]]
) -> Iterator[Recovered]:
    """`fit` draws a sample, and gives an estimate for each of `truths`."""
    stream = random_stream(1, "recovery", name)
    estimates = np.array([fit(stream) for _ in range(SAMPLES)])
    for (item, truth), values in zip(truths.items(), estimates.T, strict=True):
        yield Recovered(f"{name}, {item}", truth, float(values.mean()), standard_error(values))


def recover_pair(name: str, model: PairModel, size: int, by_tau: bool) -> Iterator[Recovered]:
    """Two margins by maximum likelihood, and their copula by that or by Kendall's tau."""
    margins = {key: Distribution(m.family, m.parameters) for key, m in model.margins.items()}
    family, copula = model.copula.family, Copula(model.copula.family, model.copula.parameters)

    def fit(stream: np.random.Generator) -> list[float]:
        levels = copula.dependent(stream.random((size, 2)))
        columns, estimates = [], []
        for margin, of_margin in zip(margins.values(), levels.T, strict=True):
            columns.append(margin.quantiles(of_margin))
            estimates += fit_distribution(columns[-1], margin.family).distribution.parameters
        if by_tau:
            tau = ASSOCIATIONS["kendall"](*columns)
            return [*estimates, given_copula(family, None, tau, None, name).parameters[0]]
        ranks = pseudo_observations(np.column_stack(columns))
        return [*estimates, fit_copula(ranks, family).parameter]

    truths = {
        f"{variable} {parameter}": value
        for variable, margin in margins.items()
        for parameter, value in margin.named_parameters().items()
    }
    return _repeated(name, truths | {f"{family} copula": copula.parameters[0]}, fit)


def recover_trend(
    name: str, prediction: float, variation: float, years: int
) -> Iterator[Recovered]:
    """The slope is not published. Any will do, and this one doubles the line over the years."""
    line = prediction * np.linspace(0.5, 1, years + 1)[:-1]

    def fit(stream: np.random.Generator) -> list[float]:
        noise = variation * prediction * stream.standard_normal((TREND_BATCH, years))
        trends = [fit_trend(values) for values in line + noise]
        predicted = float(np.mean([trend.fitted[-1] for trend in trends]))
        return [predicted, float(np.mean([trend.variance for trend in trends])) ** 0.5 / predicted]

    return _repeated(name, {"prediction": prediction, "coefficient of variation": variation}, fit)


def recover_sarima(name: str, model: LineModel) -> Iterator[Recovered]:
    """From one long series, with the fit's own standard errors. No term has an order above 1."""
    terms = {"ar1": model.ar, "ma1": model.ma, "sma1": model.sma}
    truths = {term: values[0] for term, values in terms.items() if values}
    if not truths:
        return
    order = Order(*model.order, constant=model.order[1] + model.order[4] == 0)
    ar = np.array([1, *(-value for value in model.ar)])
    for difference in [[1, -1]] * order.d + [[1, 0, 0, 0, -1]] * order.D:
        ar = np.convolve(ar, difference)
    ma = np.convolve([1, *model.ma], [1, 0, 0, 0, *model.sma])
    shocks = model.sd * random_stream(1, "recovery", name).standard_normal(QUARTERS)
    for term in fit_sarima(model.mean + lfilter(ma, ar, shocks), order, 4, 1).coefficients:
        if term.name in truths:
            error = term.std_error or 0.0
            yield Recovered(f"{name}, {term.name}", truths[term.name], term.estimate, error)


def recover_short_rate(model: Interest) -> Iterator[Recovered]:
    stream, rates = random_stream(1, "recovery", "short rate"), [np.full(SAMPLES, model.start)]
    for _ in range(RATE_YEARS):
        rates.append(next_rate(rates[-1], 1.0, model, stream))
    fits = [fit_short_rate(series, 1.0) for series in np.transpose(rates)]
    for name in ("reversion", "mean", "volatility"):
        values = np.array([fit[name] for fit in fits])
        estimate, error = float(values.mean()), standard_error(values)
        yield Recovered(f"Short rate, {name}", getattr(model, name), estimate, error)
