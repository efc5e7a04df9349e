"""Search for a network on a line's SARIMA residuals, and keep or drop it by Hasgül's rule."""

from dataclasses import replace
from itertools import product, starmap

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import warning
from scrflow.core.phrases import phrase
from scrflow.core.streams import random_stream
from scrflow.models.margins.hybrid.nnar import Network, Shape, fit_network
from scrflow.models.margins.hybrid.results import NetworkChoice, Performance, Trial
from scrflow.models.margins.options import NetworkOptions
from scrflow.models.margins.sarima.boxcox import to_ratios
from scrflow.models.margins.sarima.normality import looks_normal, shapiro_wilk_p
from scrflow.models.margins.sarima.results import Accuracy, SarimaFit, SarimaModel
from scrflow.models.margins.series import Series

# Assumed: a network on fewer would learn them by heart.
MIN_TRAINING_ROWS = 10


def select_network(model: SarimaModel, options: NetworkOptions) -> NetworkChoice:
    """For a back-test the choice is made a second time, within the training periods: the first was
    judged on the very periods that the back-test forecasts."""
    choice = _select(model, options)
    earlier: Trial | Network | None = None
    if model.rolling and choice.best and options.fixed and len(options.iterations) == 1:
        earlier = choice.best
    elif model.rolling and model.inner:
        inner = model.as_of(model.training)
        if not options.fixed or _can_train(Shape(*options.fixed), inner):
            earlier = _select(inner, options).network
    rolling = [
        _train(earlier.shape, earlier.iterations, fit, model.series, options) if earlier else None
        for fit in model.rolling
    ]
    reseeded = [
        _select(model, replace(options, seed=options.seed + step)).network
        for step in range(1, options.seeds)
    ]
    return replace(choice, rolling=rolling, reseeded=reseeded)


def _train(
    shape: Shape, iterations: int, fit: SarimaFit, series: Series, options: NetworkOptions
) -> Network:
    stream = random_stream(options.seed, "network", series.line, str(shape))
    residuals = np.array(fit.residuals)
    return fit_network(residuals, shape, series.per_year, options.starts, stream, iterations)


def _select(model: SarimaModel, options: NetworkOptions) -> NetworkChoice:
    series, fixed = model.series, Shape(*options.fixed) if options.fixed else None
    identity = (series.entity, series.line, model.transform)
    if not options.enabled:
        return NetworkChoice(*identity, [], None, "switched off in the study", None, [])
    if fixed and not _can_train(fixed, model):
        raise ScrflowError(
            phrase(
                "{name}: {fixed} needs more weights or lags than the {count} training residuals "
                "allow, or seasonal lags that annual data does not have. Choose a smaller network, "
                "or remove the setting.",
                name=series.name,
                fixed=fixed,
                count=len(model.training.residuals),
            )
        )
    grid = product(range(1, options.max_lags + 1), (0, 1), range(1, options.max_hidden + 1))
    searched = [shape for shape in starmap(Shape, grid) if _can_train(shape, model)]
    shapes = [fixed] if fixed else searched
    if not shapes:
        notice = warning(
            "too_short_for_network",
            "{name} is too short for a network; the hybrids use SARIMA alone.",
            entity=series.entity,
            line=series.line,
            name=series.name,
        )
        return NetworkChoice(*identity, [], None, "too few residuals", None, [notice])

    trials = [
        _try(_train(shape, iterations, model.training, series, options), model)
        for shape, iterations in product(shapes, sorted(set(options.iterations)))
    ]
    boxcox_rule = model.transform == "boxcox"
    best = min(
        trials,
        key=lambda trial: (
            not verdict(trial, boxcox_rule)[0],
            not looks_normal(trial.hybrid.shapiro_wilk_p),
            not trial.hybrid.holdout.beats(trial.sarima.holdout),
            trial.hybrid.holdout.rmse,
        ),
    )
    keep, reason = (True, "fixed in the study") if fixed else verdict(best, boxcox_rule)
    network = _train(best.shape, best.iterations, model.final, series, options) if keep else None
    return NetworkChoice(*identity, trials, best, reason, network, [])


def verdict(trial: Trial, boxcox_rule: bool) -> tuple[bool, str]:
    """Whether to keep the network, and why: Hasgül's sections 5.3 and, with Box-Cox, 5.5."""
    better_ahead = trial.hybrid.holdout.beats(trial.sarima.holdout)
    if boxcox_rule:
        keep = better_ahead and trial.hybrid.training.beats(trial.sarima.training)
        return keep, f"{'' if keep else 'not '}better on both training and held-out periods"
    normal = looks_normal(trial.hybrid.shapiro_wilk_p)
    if normal != looks_normal(trial.sarima.shapiro_wilk_p):
        return normal, f"makes the residuals {'normal' if normal else 'non-normal'}"
    return better_ahead, f"{'' if better_ahead else 'not '}better on all held-out errors"


def _can_train(shape: Shape, model: SarimaModel) -> bool:
    season = model.series.per_year
    rows = len(model.training.residuals) - shape.lags(season)[-1]
    seasons_exist = season > 1 or shape.P == 0
    return seasons_exist and rows >= MIN_TRAINING_ROWS and shape.weights(season) < rows


def _try(network: Network, model: SarimaModel) -> Trial:
    fit, ratios = model.training, np.array(model.series.ratios)
    residuals, held = np.array(fit.residuals), len(ratios) - fit.periods
    explained = network.fitted(residuals)
    rows = slice(fit.periods - len(explained), fit.periods)
    fitted = model.modelled[rows] - residuals[-len(explained) :]
    forecast = np.array(fit.forecast[:held])

    def performance(within: np.ndarray, ahead: np.ndarray, left: np.ndarray) -> Performance:
        return Performance(
            training=Accuracy.of(ratios[rows], to_ratios(within, model.boxcox)),
            holdout=Accuracy.of(ratios[fit.periods :], to_ratios(ahead, model.boxcox)),
            shapiro_wilk_p=shapiro_wilk_p(left),
        )

    return Trial(
        network.shape,
        sarima=performance(fitted, forecast, residuals),
        hybrid=performance(
            fitted + explained,
            forecast + network.forecast(residuals, held),
            residuals[-len(explained) :] - explained,
        ),
        iterations=network.iterations,
    )
