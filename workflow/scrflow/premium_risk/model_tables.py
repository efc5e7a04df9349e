"""The fitted models as long tables."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import chain

import pandas as pd

from scrflow.capital.rows import Row
from scrflow.dependence.results import Vine, VineCheck
from scrflow.premium_risk.margins import method_margins
from scrflow.premium_risk.methods import HYBRIDS, TRANSFORMS
from scrflow.timeseries.hybrid import NetworkChoice, Performance
from scrflow.timeseries.margin import Margin
from scrflow.timeseries.results import Diagnostics, SarimaFit, SarimaModel

FAN_LEVELS = {"p005": 0.005, "p05": 0.05, "p25": 0.25, "p50": 0.5, "p75": 0.75, "p95": 0.95}
FAN_LEVELS["p995"] = 0.995
# Tables that can be empty still need their columns.
VINE_COLUMNS = "entity method tree line other_line given family rotation parameters df tau periods"
KENDALL_COLUMNS = "entity method line other_line residuals simulated mc_error"
ERRORS = [f"{part}_{e}" for part in ("training", "holdout") for e in ("mae", "mape", "mse", "rmse")]
JUDGED = [f"{model}_{x}" for model in ("sarima", "hybrid") for x in (*ERRORS, "shapiro_wilk_p")]
COLUMNS = {
    "vine": VINE_COLUMNS.split(),
    "kendall": KENDALL_COLUMNS.split(),
    "networks": [
        *["entity", "line", "transform", "p", "P", "k", "best", "kept", "reason"],
        *JUDGED,
    ],
    "sarima_coefficients": [
        "entity",
        "line",
        "transform",
        "name",
        "estimate",
        "std_error",
        "z",
        "p_value",
    ],
}
Tagged = Iterator[tuple[str, Row]]


@dataclass(frozen=True)
class FittedModels:
    """All of a study's models."""

    sarima: list[SarimaModel]
    networks: list[NetworkChoice]
    vines: list[tuple[Vine, VineCheck]]

    def margins(self, entity: str, method: str) -> list[Margin]:
        wanted = (entity, TRANSFORMS[method])
        models = [each for each in self.sarima if (each.series.entity, each.transform) == wanted]
        networks = [each for each in self.networks if (each.entity, each.transform) == wanted]
        return method_margins(models, networks if method in HYBRIDS else [])


def tabulate_models(fitted: FittedModels) -> dict[str, pd.DataFrame]:
    sources = [*map(_sarima_rows, fitted.sarima), *map(_network_rows, fitted.networks)]
    for vine, check in fitted.vines:
        sources.append(_dependence_rows(vine, check))
        margins = fitted.margins(check.entity, check.method)
        sources += [_margin_rows(check.entity, check.method, margin) for margin in margins]
    rows: dict[str, list[Row]] = defaultdict(list, {name: [] for name in COLUMNS})
    for name, row in chain(*sources):
        rows[name].append(row)
    # As objects, so that whole numbers stay whole beside empty cells.
    return {
        name: pd.DataFrame(own, columns=COLUMNS.get(name), dtype=object)
        for name, own in rows.items()
    }


def _criteria(fit: SarimaFit | None) -> Row:
    return {name: getattr(fit, name, None) for name in ("loglik", "aic", "bic", "aicc")}


def _sarima_rows(model: SarimaModel) -> Tagged:
    """Each row with the name of its table."""
    keys = {"entity": model.series.entity, "line": model.series.line, "transform": model.transform}
    fit = model.final
    fitted = {
        "periods": fit.periods,
        "sigma": fit.variance**0.5,
        "lambda": model.boxcox.power if model.boxcox else None,
    }
    yield "sarima", keys | asdict(fit.order) | _criteria(fit) | fitted | asdict(model.diagnostics)
    for coefficient in fit.coefficients:
        yield "sarima_coefficients", keys | asdict(coefficient)
    for candidate in model.candidates:
        tests = asdict(candidate.diagnostics or Diagnostics(None, None, None))
        story = {key: getattr(candidate, key) for key in ("holdout_rmse", "origin", "outcome")}
        row = keys | asdict(candidate.order) | _criteria(candidate.fit) | tests | story
        yield "sarima_candidates", row
    for view, tests_of_view in model.stationarity.items():
        yield "stationarity", keys | {"series": view} | asdict(tests_of_view)
    for view, correlogram in model.correlograms.items():
        for lag, (acf, pacf) in enumerate(zip(correlogram.acf, correlogram.pacf, strict=True), 1):
            values = {"lag": lag, "acf": acf, "pacf": pacf, "band": correlogram.band}
            yield "correlograms", keys | {"series": view} | values


def _judged(name: str, performance: Performance) -> Row:
    errors = {
        f"{name}_{part}_{error}": value
        for part in ("training", "holdout")
        for error, value in asdict(getattr(performance, part)).items()
    }
    return errors | {f"{name}_shapiro_wilk_p": performance.shapiro_wilk_p}


def _network_rows(choice: NetworkChoice) -> Tagged:
    keys = {"entity": choice.entity, "line": choice.line, "transform": choice.transform}
    if not choice.trials:
        yield "networks", keys | {"best": True, "kept": False, "reason": choice.reason}
    for trial in choice.trials:
        best = trial == choice.best
        outcome = {"best": best, "kept": best and choice.network is not None}
        outcome_text = {"reason": choice.reason if best else None}
        judged = _judged("sarima", trial.sarima) | _judged("hybrid", trial.hybrid)
        yield "networks", keys | asdict(trial.shape) | outcome | outcome_text | judged


def _margin_rows(entity: str, method: str, margin: Margin) -> Tagged:
    keys = {"entity": entity, "method": method, "line": margin.line}
    quantiles = {name: margin.quantiles(level) for name, level in FAN_LEVELS.items()}
    for step in range(len(margin.forecast)):
        period = {"period": str(margin.origin + (step + 1))}
        yield "forecasts", keys | period | {name: q[step] for name, q in quantiles.items()}
    for step, residual in enumerate(margin.residuals, start=1 - len(margin.residuals)):
        yield "residuals", keys | {"period": str(margin.origin + step), "residual": residual}


def _dependence_rows(vine: Vine, check: VineCheck) -> Tagged:
    entity, method = check.entity, check.method
    for edge in vine.edges:
        parameters = " ".join(map(repr, edge.parameters))
        place = (edge.tree, *edge.lines, "; ".join(edge.given))
        copula = (edge.family, edge.rotation, parameters, edge.degrees_of_freedom, edge.tau)
        values = (entity, method, *place, *copula, vine.periods)
        yield "vine", dict(zip(COLUMNS["vine"], values, strict=True))
    for pair in check.taus:
        taus = (entity, method, *pair.lines, pair.observed, pair.simulated, pair.mc_error)
        yield "kendall", dict(zip(COLUMNS["kendall"], taus, strict=True))
