"""The fitted models and their back-tests as tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from scrflow.core.notices import Notice
from scrflow.core.tables import Row, tabulate
from scrflow.models.copulas.results import Vine
from scrflow.models.margins.hybrid.results import NetworkChoice
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.sarima.results import SarimaFit, SarimaModel
from scrflow.models.margins.thesis import with_fresh_shocks
from scrflow.studies.common.exposure import SimulatedBook
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.tables import FAN_LEVELS, Fan
from scrflow.studies.premium_risk.backtest import (
    forecast_rows,
    held_out_forecasts,
    summarise_backtest,
)
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.methods import TRANSFORMS
from scrflow.studies.premium_risk.model_notices import (
    backtest_notices,
    ceiling_notices,
    diagnostic_notices,
    overfitting_notices,
)
from scrflow.studies.premium_risk.tables import (
    CalibratedRow,
    CandidateRow,
    CoefficientRow,
    CorrelogramRow,
    Criteria,
    EdgeRow,
    Errors,
    ForecastRow,
    KendallRow,
    NetworkRow,
    PastForecastRow,
    ResidualRow,
    SarimaRow,
    StationarityRow,
)

SARIMA_TABLES = (SarimaRow, CoefficientRow, CandidateRow, StationarityRow, CorrelogramRow)
METHOD_TABLES = (ResidualRow, ForecastRow, EdgeRow, KendallRow, PastForecastRow)


@dataclass(frozen=True)
class EntityModels:
    """`vines` and `books` have one for each method."""

    lines: LineModels
    vines: list[Vine]
    books: list[SimulatedBook]


def tabulate_models(entities: Sequence[EntityModels]) -> StudyResults:
    rows: list[Row] = []
    notices: list[Notice] = []
    for each in entities:
        rows += _line_rows(each.lines)
        notices += [*each.lines.notices, *diagnostic_notices(each.lines.sarima)]
        for vine, book in zip(each.vines, each.books, strict=True):
            margins = each.lines.margins(book.method, book.volumes["base"])
            rows += _dependence_rows(each.lines.entity, vine, book)
            rows += _method_rows(each.lines, book.method, margins)
            widest = with_fresh_shocks(margins)
            notices += [*vine.notices, *ceiling_notices(each.lines.entity, widest)]
    tables = tabulate(rows, [*SARIMA_TABLES, NetworkRow, CalibratedRow, *METHOD_TABLES])
    tables["backtest"] = summarise_backtest(tables["backtest_forecasts"])
    notices += [*backtest_notices(tables), *overfitting_notices(tables)]
    return StudyResults(tables, notices)


def _line_rows(models: LineModels) -> Iterator[Row]:
    for model in models.sarima:
        yield from _sarima_rows(model)
    for choice in models.networks:
        yield from _network_rows(choice)
    for calibrated in models.calibrated:
        for line in calibrated.lines:
            yield CalibratedRow(calibrated.entity, line.line, line.summary)
            yield from forecast_rows(calibrated.entity, "calibrated", line.backtest)


def _criteria(fit: SarimaFit | None) -> Criteria | None:
    return Criteria(fit.loglik, fit.aic, fit.bic, fit.aicc) if fit else None


def _sarima_rows(model: SarimaModel) -> Iterator[Row]:
    keys, fit = (model.series.entity, model.series.line, model.transform), model.final
    sigma, power = fit.variance**0.5, model.boxcox.power if model.boxcox else None
    yield SarimaRow(*keys, fit.order, _criteria(fit), fit.periods, sigma, power, model.diagnostics)
    for coefficient in fit.coefficients:
        yield CoefficientRow(*keys, coefficient)
    for each in model.candidates:
        outcome = (each.holdout_rmse, each.origin, each.outcome)
        yield CandidateRow(*keys, each.order, _criteria(each.fit), each.diagnostics, *outcome)
    for view, tests in model.stationarity.items():
        yield StationarityRow(*keys, view, tests)
    for view, correlogram in model.correlograms.items():
        for lag, (acf, pacf) in enumerate(zip(correlogram.acf, correlogram.pacf, strict=True), 1):
            yield CorrelogramRow(*keys, view, lag, acf, pacf, correlogram.band)


def _network_rows(choice: NetworkChoice) -> Iterator[NetworkRow]:
    keys = (choice.entity, choice.line, choice.transform)
    if not choice.trials:
        yield NetworkRow(*keys, None, True, False, choice.reason, None, None)
    for trial in choice.trials:
        best = trial == choice.best
        kept, reason = best and choice.network is not None, choice.reason if best else None
        sarima, hybrid = Errors(**vars(trial.sarima)), Errors(**vars(trial.hybrid))
        yield NetworkRow(*keys, trial.shape, best, kept, reason, sarima, hybrid, trial.iterations)


def _method_rows(models: LineModels, method: str, margins: Sequence[Margin]) -> Iterator[Row]:
    entity = models.entity
    for margin in margins:
        fans = zip(*(margin.quantiles(level) for level in FAN_LEVELS.values()), strict=True)
        for step, fan in enumerate(fans, start=1):
            yield ForecastRow(entity, method, margin.line, str(margin.origin + step), Fan(*fan))
        for step, residual in enumerate(margin.residuals, start=1 - len(margin.residuals)):
            if not np.isnan(residual):
                yield ResidualRow(entity, method, margin.line, str(margin.origin + step), residual)
    if method in TRANSFORMS:
        for model, choice in models.stages(method):
            yield from forecast_rows(entity, method, held_out_forecasts(method, model, choice))
    for stored in models.others:
        if stored.method == method:
            yield from forecast_rows(entity, method, stored.backtest)


def _dependence_rows(entity: str, vine: Vine, book: SimulatedBook) -> Iterator[Row]:
    for edge in vine.edges:
        place = (entity, book.method, edge.tree, *edge.lines, "; ".join(edge.given))
        parameters = " ".join(map(repr, edge.parameters))
        copula = (edge.family, edge.rotation, parameters, edge.degrees_of_freedom, edge.tau)
        yield EdgeRow(*place, *copula, vine.periods, vine.data_weight)
    for tau in book.kendall:
        yield KendallRow(entity, book.method, *tau.lines, tau.observed, tau.simulated, tau.mc_error)
