"""Hasgül's Algorithm 1 for one line: test, fit the candidates, choose one and refit it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.models.margins.sarima.boxcox import BoxCox, guerrero_lambda, to_ratios
from scrflow.models.margins.sarima.diagnostics import (
    correlogram,
    residual_tests,
    stationarity_tests,
)
from scrflow.models.margins.sarima.estimation import FitError, difference, fit_sarima
from scrflow.models.margins.sarima.order_search import (
    is_affordable,
    neighbours,
    search_order,
    simplest_order,
)
from scrflow.models.margins.sarima.results import (
    SIGNIFICANCE,
    Accuracy,
    Candidate,
    Diagnostics,
    Order,
    SarimaFit,
    SarimaModel,
)
from scrflow.models.margins.series import Series

MIN_SEASONAL_YEARS = 3
# As in R's auto.arima: a root nearer to the unit circle than this makes forecasts unstable.
SMALLEST_ROOT = 1.01


def select_sarima(
    series: Series,
    *,
    horizon: int,
    holdout: float,
    refit: bool,
    criterion: str,
    transform: str = "none",
    ceiling: float = np.inf,
    fixed: Sequence[Any] | None = None,
    named: Sequence[Sequence[Any]] = (),
    backtest: bool = False,
) -> SarimaModel:
    """`fixed` and each of `named` are the fields of an Order. `backtest` adds the refits it
    needs."""
    fixed_order, named_orders = Order(*fixed) if fixed else None, [Order(*order) for order in named]
    periods = series.training_periods(holdout)
    boxcox = None
    notices: list[Notice] = []
    if transform == "boxcox":
        boxcox, notices = _choose_boxcox(series, periods, ceiling)
    name = f"{series.name}{' (Box-Cox)' if transform == 'boxcox' else ''}"
    values = boxcox.apply(series.ratios) if boxcox else np.array(series.ratios)
    training, season = values[:periods], series.per_year
    steps = max(horizon, len(values) - periods)

    for order in [*named_orders, *([fixed_order] if fixed_order else [])]:
        if season == 1 and (order.P or order.D or order.Q):
            raise ScrflowError(
                f"{name}: the model {order} is seasonal but the data is annual. "
                "Set its last three orders to 0."
            )
    proposed = {fixed_order: "fixed"} if fixed_order else _propose(training, season, name, notices)
    proposed |= {order: "named" for order in named_orders if order not in proposed}
    candidates = [
        _fit_candidate(training, series, boxcox, order, origin, steps)
        for order, origin in proposed.items()
    ]
    candidates = _rule_out(candidates)

    for candidate, fit in _ranked(candidates, criterion):
        try:
            final = fit_sarima(values, fit.order, season, steps) if refit else fit
        except FitError as error:
            candidates[candidates.index(candidate)] = replace(candidate, outcome=f"refit {error}")
            notices.append(
                warning(f"{name}: on all periods {fit.order} {error}; the next best model is used.")
            )
            continue
        notices += _lost_to_convergence(candidates, fit.order, name)
        diagnostics = _diagnose(final, season)
        views = _views(training, season)
        return SarimaModel(
            series=series,
            transform=transform,
            boxcox=boxcox,
            stationarity={view: stationarity_tests(x, season) for view, x in views.items()},
            correlograms={
                view: correlogram(x, season)
                for view, x in (views | {"residuals": np.array(final.residuals)}).items()
            },
            candidates=[_conclude(other, candidate, criterion) for other in candidates],
            training=fit,
            final=final,
            diagnostics=diagnostics,
            notices=notices,
            rolling=[fit, *_refits(values, fit, season, range(periods + 1, len(values)))]
            if backtest
            else [],
            inner=next(
                iter(_refits(values, fit, season, [max(2 * periods - len(values), 0)] * backtest)),
                None,
            ),
        )
    mend = "Change or remove its fixed orders" if fixed else "Check its figures, or leave it out"
    first = candidates[0]
    raise ScrflowError(f"{name}: the model {first.order} {first.outcome}. {mend}.")


def _refits(
    values: np.ndarray, fit: SarimaFit, season: int, lengths: Iterable[int]
) -> list[SarimaFit]:
    """The chosen orders on other lengths of the series, as far as they can be fitted."""
    fits = []
    for length in lengths:
        with suppress(FitError):
            fits.append(fit_sarima(values[:length], fit.order, season, len(fit.forecast)))
    return fits


def _choose_boxcox(
    series: Series, periods: int, ceiling: float
) -> tuple[BoxCox | None, list[Notice]]:
    ratios = np.array(series.ratios)
    if ratios.min() <= 0:
        reason = "has loss ratios that are not positive"
    elif periods <= 2 * series.per_year:
        reason = "has too few years to estimate λ"
    else:
        power = guerrero_lambda(ratios[:periods], series.per_year)
        return BoxCox(power, ceiling * float(ratios.max())), []
    return None, [warning(f"{series.name} {reason}, so hybrid_boxcox leaves it untransformed.")]


def _propose(
    training: np.ndarray, season: int, name: str, notices: list[Notice]
) -> dict[Order, str]:
    """Orders with their origins. The first has the differencing that all are compared at."""
    if season > 1 and len(training) < MIN_SEASONAL_YEARS * season:
        season = 1
        notices.append(
            warning(
                f"{name} has fewer than {MIN_SEASONAL_YEARS} years to fit on, so only models "
                "without seasons were tried."
            )
        )
    simplest = simplest_order(training, season)
    found = search_order(training, simplest, season)
    if found is None:
        notices.append(note(f"{name}: the search failed; only models of one term were tried."))
    proposed = {found: "search"} if found else {}
    proposed |= dict.fromkeys(neighbours(found or simplest, season), "neighbour")
    proposed = {
        order: origin
        for order, origin in proposed.items()
        if is_affordable(order, len(training), season)
    }
    if found and found not in proposed:
        # The search overreached a short series, so start again from below.
        near = neighbours(simplest, season)
        proposed |= {o: "neighbour" for o in near if is_affordable(o, len(training), season)}
    return {simplest: "simplest"} | proposed


def _fit_candidate(
    training: np.ndarray,
    series: Series,
    boxcox: BoxCox | None,
    order: Order,
    origin: str,
    steps: int,
) -> Candidate:
    try:
        fit = fit_sarima(training, order, series.per_year, steps)
    except FitError as error:
        return Candidate(order, origin, str(error))
    held = np.array(series.ratios[len(training) :])
    error_ahead = Accuracy.of(held, to_ratios(fit.forecast[: len(held)], boxcox)).rmse
    return Candidate(order, origin, "", fit, _diagnose(fit, series.per_year), error_ahead)


def _diagnose(fit: SarimaFit, season: int) -> Diagnostics:
    terms = fit.order.coefficients - fit.order.constant
    return residual_tests(np.array(fit.residuals), season, terms)


def _rule_out(candidates: list[Candidate]) -> list[Candidate]:
    first = candidates[0]

    def objection(candidate: Candidate) -> str:
        if candidate.fit is None or candidate.origin == "fixed":
            return candidate.outcome
        if first.origin == "fixed":
            return "orders are fixed"
        if (candidate.order.d, candidate.order.D) != (first.order.d, first.order.D):
            return "differenced otherwise, so criteria do not compare"
        if (candidate.fit.smallest_root or np.inf) < SMALLEST_ROOT:
            return "has a root at the unit circle"
        return ""

    return [replace(candidate, outcome=objection(candidate)) for candidate in candidates]


def _is_autocorrelated(candidate: Candidate) -> bool:
    p_value = candidate.diagnostics.ljung_box_p if candidate.diagnostics else None
    return p_value is not None and p_value <= SIGNIFICANCE


def _ranked(candidates: list[Candidate], criterion: str) -> list[tuple[Candidate, SarimaFit]]:
    """Those that pass Ljung-Box first, and among them the lowest criterion."""
    eligible = [(each, each.fit) for each in candidates if each.fit and not each.outcome]
    return sorted(eligible, key=lambda e: (_is_autocorrelated(e[0]), getattr(e[1], criterion)))


def _lost_to_convergence(candidates: list[Candidate], chosen: Order, name: str) -> list[Notice]:
    """Other candidates that fail are only listed; the search's own choice is declared."""
    return [
        warning(f"{name}: the search's model {lost.order} {lost.outcome}; {chosen} is used.")
        for lost in candidates
        if lost.origin == "search" and lost.fit is None
    ]


def _conclude(candidate: Candidate, chosen: Candidate, criterion: str) -> Candidate:
    if candidate.outcome:
        return candidate
    if candidate is chosen:
        return replace(candidate, outcome="chosen")
    if _is_autocorrelated(candidate) and not _is_autocorrelated(chosen):
        return replace(candidate, outcome="fails Ljung-Box")
    return replace(candidate, outcome=f"higher {criterion.upper().replace('CC', 'Cc')}")


def _views(values: np.ndarray, season: int) -> dict[str, np.ndarray]:
    views = {"levels": values, "difference": np.diff(values)}
    if 1 < season < len(values) - 1:
        views["seasonal difference"] = difference(values, 0, 1, season)
        views["both differences"] = difference(values, 1, 1, season)
    return views
