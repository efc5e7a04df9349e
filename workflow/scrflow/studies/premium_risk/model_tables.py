"""The fitted models as long tables."""

from collections.abc import Sequence
from dataclasses import asdict, astuple

from scrflow.models.copulas.results import VineCheck
from scrflow.models.margins.calibrated.model import CalibratedModel
from scrflow.models.margins.hybrid.results import NetworkChoice, Performance
from scrflow.models.margins.projection import Projection
from scrflow.models.margins.sarima.results import Diagnostics, SarimaFit, SarimaModel
from scrflow.studies.common.results import Tagged
from scrflow.studies.common.tables import FAN_LEVELS, Row
from scrflow.studies.premium_risk.backtest import (
    FORECAST_COLUMNS,
    forecast_rows,
    held_out_forecasts,
)
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.methods import TRANSFORMS

ERRORS = [f"{part}_{e}" for part in ("training", "holdout") for e in ("mae", "mape", "mse", "rmse")]
JUDGED = [f"{model}_{x}" for model in ("sarima", "hybrid") for x in (*ERRORS, "shapiro_wilk_p")]
MODEL = "entity line transform p d q P D Q constant loglik aic bic aicc"
TESTS = "ljung_box_p shapiro_wilk_p breusch_pagan_p"
COLUMNS = {
    "sarima": f"{MODEL} periods sigma lambda {TESTS}",
    "sarima_coefficients": "entity line transform name estimate std_error z p_value",
    "sarima_candidates": f"{MODEL} {TESTS} holdout_rmse origin outcome",
    "stationarity": "entity line transform series adf_statistic adf_p kpss_statistic kpss_p "
    "ocsb_statistic ocsb_critical",
    "correlograms": "entity line transform series lag acf pacf band",
    "networks": f"entity line transform p P k best kept reason {' '.join(JUDGED)}",
    "calibrated": "entity line differenced seasonal effective_members sigma "
    "degrees_of_freedom skew",
    "residuals": "entity method line period residual",
    "forecasts": f"entity method line period {' '.join(FAN_LEVELS)}",
    "vine": "entity method tree line other_line given family rotation parameters df tau periods "
    "data_weight",
    "kendall": "entity method line other_line residuals simulated mc_error",
    "backtest_forecasts": FORECAST_COLUMNS,
}


def model_rows(models: LineModels, checks: Sequence[VineCheck]) -> Tagged:
    for model in models.sarima:
        yield from _sarima_rows(model)
    for choice in models.networks:
        yield from _network_rows(choice)
    for calibrated in models.calibrated:
        yield from _calibrated_rows(calibrated)
    for check in checks:
        yield from _dependence_rows(check)
        for margin in models.margins(check.entity, check.method):
            yield from _margin_rows(check.entity, check.method, margin)
        for pair in models.pairs(check.entity, check.method) if check.method in TRANSFORMS else ():
            for row in forecast_rows(check.entity, check.method, held_out_forecasts(*pair)):
                yield "backtest_forecasts", row


def _criteria(fit: SarimaFit | None) -> Row:
    return {name: getattr(fit, name, None) for name in ("loglik", "aic", "bic", "aicc")}


def _sarima_rows(model: SarimaModel) -> Tagged:
    keys = {"entity": model.series.entity, "line": model.series.line, "transform": model.transform}
    fit, power = model.final, model.boxcox.power if model.boxcox else None
    fitted = {"periods": fit.periods, "sigma": fit.variance**0.5, "lambda": power}
    yield "sarima", keys | asdict(fit.order) | _criteria(fit) | fitted | asdict(model.diagnostics)
    for coefficient in fit.coefficients:
        yield "sarima_coefficients", keys | asdict(coefficient)
    for candidate in model.candidates:
        tests = asdict(candidate.diagnostics or Diagnostics(None, None, None))
        story = {key: getattr(candidate, key) for key in ("holdout_rmse", "origin", "outcome")}
        yield (
            "sarima_candidates",
            keys | asdict(candidate.order) | _criteria(candidate.fit) | tests | story,
        )
    for view, tests_of_view in model.stationarity.items():
        yield "stationarity", keys | {"series": view} | asdict(tests_of_view)
    for view, correlogram in model.correlograms.items():
        for lag, (acf, pacf) in enumerate(zip(correlogram.acf, correlogram.pacf, strict=True), 1):
            values = {"lag": lag, "acf": acf, "pacf": pacf, "band": correlogram.band}
            yield "correlograms", keys | {"series": view} | values


def _judged(performance: Performance) -> tuple[float | None, ...]:
    return (
        *astuple(performance.training),
        *astuple(performance.holdout),
        performance.shapiro_wilk_p,
    )


def _network_rows(choice: NetworkChoice) -> Tagged:
    keys = {"entity": choice.entity, "line": choice.line, "transform": choice.transform}
    if not choice.trials:
        yield "networks", keys | {"best": True, "kept": False, "reason": choice.reason}
    for trial in choice.trials:
        best = trial == choice.best
        outcome = {
            "best": best,
            "kept": best and choice.network is not None,
            "reason": choice.reason if best else None,
        }
        judged = dict(zip(JUDGED, _judged(trial.sarima) + _judged(trial.hybrid), strict=True))
        yield "networks", keys | asdict(trial.shape) | outcome | judged


def _calibrated_rows(model: CalibratedModel) -> Tagged:
    for line in model.lines:
        yield "calibrated", {"entity": model.entity, "line": line.line} | line.summary
        yield from (
            ("backtest_forecasts", r)
            for r in forecast_rows(model.entity, "calibrated", line.backtest)
        )


def _margin_rows(entity: str, method: str, margin: Projection) -> Tagged:
    keys = {"entity": entity, "method": method, "line": margin.line}
    quantiles = {name: margin.quantiles(level) for name, level in FAN_LEVELS.items()}
    for step in range(len(margin.centre)):
        period = {"period": str(margin.origin + (step + 1))}
        yield "forecasts", keys | period | {name: q[step] for name, q in quantiles.items()}
    for step, residual in enumerate(margin.residuals, start=1 - len(margin.residuals)):
        yield "residuals", keys | {"period": str(margin.origin + step), "residual": residual}


def _dependence_rows(check: VineCheck) -> Tagged:
    keys, vine = (check.entity, check.method), check.vine
    for edge in vine.edges:
        place = (edge.tree, *edge.lines, "; ".join(edge.given))
        copula = (
            edge.family,
            edge.rotation,
            " ".join(map(repr, edge.parameters)),
            edge.degrees_of_freedom,
            edge.tau,
        )
        values = (*keys, *place, *copula, vine.periods, vine.data_weight)
        yield "vine", dict(zip(COLUMNS["vine"].split(), values, strict=True))
    for pair in check.taus:
        taus = (*keys, *pair.lines, pair.observed, pair.simulated, pair.mc_error)
        yield "kendall", dict(zip(COLUMNS["kendall"].split(), taus, strict=True))
