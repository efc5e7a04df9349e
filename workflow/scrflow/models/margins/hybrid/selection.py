"""Search for a network on a line's SARIMA residuals, and keep or drop it by Hasgül's rule."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import warning
from scrflow.core.streams import random_stream
from scrflow.models.margins.hybrid.nnar import Network, Shape, fit_network
from scrflow.models.margins.hybrid.results import NetworkChoice, Performance, Trial
from scrflow.models.margins.sarima.boxcox import to_ratios
from scrflow.models.margins.sarima.normality import looks_normal, shapiro_wilk_p
from scrflow.models.margins.sarima.results import Accuracy, SarimaFit, SarimaModel
from scrflow.models.margins.series import Series

MIN_TRAINING_ROWS = 10


def select_network(model: SarimaModel, **options: Any) -> NetworkChoice:
    """`options` are those of `_select`. For a back-test the choice is made a second time, within
    the training periods: the first was judged on the very periods that the back-test forecasts."""
    choice, earlier = _select(model, **options), None
    if model.rolling and choice.best and options.get("fixed"):
        earlier = choice.best.shape
    elif model.rolling and model.inner:
        kept = _select(model.as_of(model.training), **options).network
        earlier = kept.shape if kept else None
    rolling = [
        _train(earlier, fit, model.series, options["seed"], options["starts"]) if earlier else None
        for fit in model.rolling
    ]
    return replace(choice, rolling=rolling)


def _train(shape: Shape, fit: SarimaFit, series: Series, seed: int, starts: int) -> Network:
    stream = random_stream(seed, "network", series.line, str(shape))
    return fit_network(np.array(fit.residuals), shape, series.per_year, starts, stream)


def _select(
    model: SarimaModel,
    *,
    seed: int,
    starts: int,
    max_lags: int,
    max_hidden: int,
    fixed: Sequence[int] | None = None,
    enabled: bool = True,
) -> NetworkChoice:
    """A `fixed` shape is kept whatever the rule says; `enabled=False` fits none."""
    series = model.series
    identity = (series.entity, series.line, model.transform)
    if not enabled:
        return NetworkChoice(*identity, [], None, "switched off in the study", None, [])

    train = partial(_train, series=series, seed=seed, starts=starts)
    if fixed and not _can_train(Shape(*fixed), model):
        raise ScrflowError(
            f"{series.name}: {Shape(*fixed)} needs more weights or lags than the "
            f"{len(model.training.residuals)} training residuals allow, or seasonal lags that "
            "annual data does not have. Choose a smaller network, or remove the setting."
        )
    grid = product(range(1, max_lags + 1), (0, 1), range(1, max_hidden + 1))
    shapes = [Shape(*fixed)] if fixed else [s for n in grid if _can_train(s := Shape(*n), model)]
    if not shapes:
        notice = warning(f"{series.name} is too short for a network; the hybrids use SARIMA alone.")
        return NetworkChoice(*identity, [], None, "too few residuals", None, [notice])

    trials = [_try(train(shape, model.training), model) for shape in shapes]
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
    network = train(best.shape, model.final) if keep else None
    return NetworkChoice(*identity, trials, best, reason, network, [])


def verdict(trial: Trial, boxcox_rule: bool) -> tuple[bool, str]:
    """Whether to keep the network, and why: sections 5.3 and, with Box-Cox, 5.5 of the thesis."""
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
    )
