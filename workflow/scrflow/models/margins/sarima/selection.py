"""Hasgül's Algorithm 1 for one line: test, fit the candidates, choose one and refit it."""

from dataclasses import replace

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.core.phrases import phrase, reason_of
from scrflow.models.margins.options import SarimaOptions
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

# A seasonal difference takes one year, and leaves too little of fewer than this.
MIN_SEASONAL_YEARS = 3
# As in R's auto.arima: a root nearer to the unit circle than this makes forecasts unstable.
SMALLEST_ROOT = 1.01
CRITERIA = {"aicc": "AICc", "aic": "AIC", "bic": "BIC"}


def select_sarima(
    series: Series, horizon: int, options: SarimaOptions, backtest: bool = False
) -> SarimaModel:
    """`backtest` adds the refits that a back-test needs."""
    periods, season = series.training_periods(options.holdout), series.per_year
    transformed = options.transform == "boxcox"
    name = f"{series.name} (Box-Cox)" if transformed else series.name
    place = {"entity": series.entity, "line": series.line, "name": name}
    notices: list[Notice] = []
    boxcox = _choose_boxcox(series, periods, options.ceiling, notices) if transformed else None
    values = boxcox.apply(series.ratios) if boxcox else np.array(series.ratios)
    training, steps = values[:periods], max(horizon, len(values) - periods)

    for order in filter(None, [*options.named, options.fixed]):
        if season == 1 and (order.P or order.D or order.Q):
            raise ScrflowError(
                phrase(
                    "{name}: the model {order} is seasonal but the data is annual. Set its last "
                    "three orders to 0.",
                    name=name,
                    order=order.name,
                )
            )
    if options.fixed:
        proposed = {options.fixed: "fixed"}
    else:
        proposed = _propose(training, season, place, notices)
    proposed |= {order: "named" for order in options.named if order not in proposed}
    candidates = [
        _fit_candidate(training, series, boxcox, order, origin, steps)
        for order, origin in proposed.items()
    ]
    candidates = _rule_out(candidates)

    for candidate, fit in _ranked(candidates, options):
        try:
            final = fit_sarima(values, fit.order, season, steps) if options.refit else fit
        except FitError as error:
            candidates[candidates.index(candidate)] = replace(
                candidate, outcome=phrase("refit {failure}", failure=error)
            )
            notices.append(
                warning(
                    "sarima_refit_failed",
                    "{name}: on all periods {order} {failure}; the next best model is used.",
                    order=fit.order.name,
                    failure=error,
                    **place,
                )
            )
            continue
        notices += _lost_to_convergence(candidates, fit.order, place)
        views = _views(training, season)
        correlated = views | {"residuals": np.array(final.residuals)}
        model = SarimaModel(
            series=series,
            transform=options.transform,
            boxcox=boxcox,
            stationarity={view: stationarity_tests(x, season) for view, x in views.items()},
            correlograms={view: correlogram(x, season) for view, x in correlated.items()},
            candidates=[_conclude(other, candidate, options) for other in candidates],
            training=fit,
            final=final,
            diagnostics=_diagnose(final, season),
            notices=notices,
        )
        return _with_refits(model) if backtest else model
    mend = phrase("Check its figures, or leave it out.")
    if options.fixed:
        mend = phrase("Change or remove its fixed orders.")
    raise ScrflowError(
        phrase(
            "{name}: the model {order} {failure}. {mend}",
            name=name,
            order=candidates[0].order.name,
            failure=candidates[0].outcome,
            mend=mend,
        )
    )


def _with_refits(model: SarimaModel) -> SarimaModel:
    """Adds the chosen orders on other lengths of the series, as far as they can be fitted."""
    values, chosen = model.modelled, model.training

    def refit(periods: int) -> SarimaFit | None:
        season, steps = model.series.per_year, len(chosen.forecast)
        try:
            return fit_sarima(values[:periods], chosen.order, season, steps)
        except FitError:
            return None

    later = [refit(periods) for periods in range(chosen.periods + 1, len(values))]
    held_out = len(values) - chosen.periods
    inner = refit(max(chosen.periods - held_out, 0))
    return replace(model, rolling=[chosen, *filter(None, later)], inner=inner)


def _choose_boxcox(
    series: Series, periods: int, ceiling: float, notices: list[Notice]
) -> BoxCox | None:
    ratios = np.array(series.ratios)
    if ratios.min() > 0 and periods > 2 * series.per_year:
        power = guerrero_lambda(ratios[:periods], series.per_year)
        return BoxCox(power, ceiling * float(ratios.max()))
    place = {"entity": series.entity, "line": series.line, "name": series.name}
    if ratios.min() <= 0:
        notice = warning(
            "boxcox_needs_positive_ratios",
            "{name} has loss ratios that are not positive, so {method} leaves it untransformed.",
            method="hybrid_boxcox",
            **place,
        )
    else:
        notice = warning(
            "boxcox_needs_more_years",
            "{name} has too few years to estimate λ, so {method} leaves it untransformed.",
            method="hybrid_boxcox",
            **place,
        )
    notices.append(notice)
    return None


def _propose(
    training: np.ndarray, season: int, place: dict[str, str], notices: list[Notice]
) -> dict[Order, str]:
    """Orders with their origins. The first has the differencing that all are compared at."""
    if season > 1 and len(training) < MIN_SEASONAL_YEARS * season:
        season = 1
        notices.append(
            warning(
                "too_short_for_seasons",
                "{name} has fewer than {years} years to fit on, so only models without seasons "
                "were tried.",
                years=MIN_SEASONAL_YEARS,
                **place,
            )
        )
    simplest = simplest_order(training, season)
    found = search_order(training, simplest, season)
    if found is None:
        notices.append(
            note(
                "order_search_failed",
                "{name}: the search failed; only models of one term were tried.",
                **place,
            )
        )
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
        return Candidate(order, origin, reason_of(error))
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
            return phrase("has a root at the unit circle")
        return ""

    return [replace(candidate, outcome=objection(candidate)) for candidate in candidates]


def _is_autocorrelated(candidate: Candidate) -> bool:
    p_value = candidate.diagnostics.ljung_box_p if candidate.diagnostics else None
    return p_value is not None and p_value <= SIGNIFICANCE


def _fails_z_test(candidate: Candidate, options: SarimaOptions) -> bool:
    """Step 7, where the study asks for it. The mean is exempt, since no candidate can drop it."""
    if not options.significant_coefficients or candidate.fit is None:
        return False
    terms = [term for term in candidate.fit.coefficients if term.name != "mean"]
    return any(term.p_value is None or term.p_value > SIGNIFICANCE for term in terms)


def _ranked(
    candidates: list[Candidate], options: SarimaOptions
) -> list[tuple[Candidate, SarimaFit]]:
    """Those that pass Ljung-Box first, then those that pass the z-tests, then by the criterion."""

    def rank(candidate: Candidate) -> tuple[bool, bool, float]:
        criterion = getattr(candidate.fit, options.criterion)
        return _is_autocorrelated(candidate), _fails_z_test(candidate, options), criterion

    eligible = [(each, each.fit) for each in candidates if each.fit and not each.outcome]
    return sorted(eligible, key=lambda pair: rank(pair[0]))


def _lost_to_convergence(
    candidates: list[Candidate], chosen: Order, place: dict[str, str]
) -> list[Notice]:
    """Other candidates that fail are only listed; the search's own choice is declared."""
    return [
        warning(
            "searched_model_failed",
            "{name}: the search's model {order} {failure}; {chosen} is used.",
            order=lost.order.name,
            failure=lost.outcome,
            chosen=chosen.name,
            **place,
        )
        for lost in candidates
        if lost.origin == "search" and lost.fit is None
    ]


def _conclude(candidate: Candidate, chosen: Candidate, options: SarimaOptions) -> Candidate:
    if candidate.outcome:
        return candidate
    if candidate is chosen:
        return replace(candidate, outcome="chosen")
    if _is_autocorrelated(candidate) and not _is_autocorrelated(chosen):
        return replace(candidate, outcome="fails Ljung-Box")
    if _fails_z_test(candidate, options) and not _fails_z_test(chosen, options):
        return replace(candidate, outcome="has a coefficient that is not significant")
    return replace(candidate, outcome=f"higher {CRITERIA[options.criterion]}")


def _views(values: np.ndarray, season: int) -> dict[str, np.ndarray]:
    """The series and its differences, which are tested for stationarity."""
    views = {"levels": values, "difference": np.diff(values)}
    if 1 < season < len(values) - 1:
        views["seasonal difference"] = difference(values, 0, 1, season)
        views["both differences"] = difference(values, 1, 1, season)
    return views
