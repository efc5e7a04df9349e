"""A premium_risk study from its panel to its tables, in one process. The rules take these steps."""

import math
from dataclasses import replace
from functools import partial

import pandas as pd
from pydantic import JsonValue

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import file_key
from scrflow.core.notices import Notice, each_entity_apart
from scrflow.core.periods import FREQUENCY_NAMES
from scrflow.core.phrases import reason_of
from scrflow.core.storage import as_document
from scrflow.models.margins.calibrated.backtest import fit_and_backtest_book
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.generic import fit_and_backtest
from scrflow.models.margins.history import before_holdout
from scrflow.models.margins.hybrid.selection import select_network
from scrflow.models.margins.registry import margin_model
from scrflow.models.margins.sarima.selection import select_sarima
from scrflow.models.standard_formula.lines import assign_segments, choose_calibration
from scrflow.report.formats import amount
from scrflow.studies.common.dependence import method_vine
from scrflow.studies.common.labels import VOLUME_BASES
from scrflow.studies.common.results import StudyResults, rows_of_each
from scrflow.studies.premium_risk.capital import (
    CAPITAL_TABLES,
    Simulations,
    capital_rows,
    refusal_notices,
)
from scrflow.studies.premium_risk.formula import standard_sigmas
from scrflow.studies.premium_risk.loss_ratios import Book, compute_loss_ratios
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.methods import HYBRIDS, TRANSFORMS
from scrflow.studies.premium_risk.model_tables import EntityModels, tabulate_models
from scrflow.studies.premium_risk.network_seeds import simulate_other_seeds
from scrflow.studies.premium_risk.robustness import assess_robustness
from scrflow.studies.premium_risk.settings import PremiumRiskStudy
from scrflow.studies.premium_risk.simulation import simulate_bridge, simulate_losses


def run(study: PremiumRiskStudy, panel: pd.DataFrame) -> StudyResults:
    ratios, notices = compute_loss_ratios(panel, study.for_loss_ratios()), list[Notice]()
    done = each_entity_apart(ratios.books, lambda name: _model(study, ratios.books[name]), notices)
    simulated = {entity: simulations for entity, (_, simulations) in done.items()}
    rows = rows_of_each(simulated, partial(capital_rows, formula=study.formula), notices)
    fitted = [models for models, _ in done.values()]
    stored = {path: model for each in fitted for path, model in _documents(each).items()}
    capital = StudyResults.of(rows, CAPITAL_TABLES, notices)
    return ratios.results + capital + tabulate_models(fitted) + StudyResults({}, [], stored)


def _model(study: PremiumRiskStudy, book: Book) -> tuple[EntityModels, Simulations]:
    """Only the first method must take the entity. The others may refuse it."""
    lines, exposure = LineModels(), book.exposure
    vines, books, samples, refusals = {}, [], {}, {}
    for method in study.chosen_methods:
        try:
            lines = with_method(lines, method, study, book)
            segments = study.vine_segments(method)
            level = study.independence_test_of(method)
            vine = method_vine(lines.margins(method), method, exposure.entity, segments, level)
            samples[method], simulated = simulate_losses(
                partial(lines.margins, method),
                vine,
                exposure,
                method,
                draws=study.draws,
                seed=study.seed,
                shock=study.shock,
                scenarios=study.scenarios,
                mix=study.mix_of(method),
            )
            samples[method] |= simulate_other_seeds(
                lines, vine, exposure, method, study.draws, study.seed
            )
        except ScrflowError as error:
            if method == study.chosen_methods[0]:
                raise
            refusals[method] = reason_of(error)
        else:
            vines[method] = vine
            books.append(simulated)
    bridge, robustness = {}, None
    if "calibrated" in vines:
        seen = before_holdout(book.histories, study.unseen)
        robustness = assess_robustness(seen, exposure, study.stated_segments(), study.seed)
        if "sarima" in vines:
            (calibrated,) = lines.calibrated
            bridge = simulate_bridge(calibrated, vines["sarima"], exposure, study.draws, study.seed)
    models = EntityModels(lines.used_by(vines), list(vines.values()), books)
    return models, Simulations(exposure, books, samples, bridge, robustness, refusals)


def with_method(
    models: LineModels, method: str, study: PremiumRiskStudy, book: Book, backtest: bool = True
) -> LineModels:
    """Adds the models that the method needs and that no method before it has fitted."""
    if method not in TRANSFORMS:
        if method == "calibrated":
            seen = before_holdout(book.histories, study.unseen)
            if backtest:
                return replace(models, calibrated=[fit_and_backtest_book(seen)])
            return replace(models, calibrated=[fit_calibrated(seen, seen[0].per_year)])
        code = study.margin_checksums[method]
        seen = [before_holdout([history], study.unseen)[0] for history in book.histories]
        fitted = [fit_and_backtest(method, history, code, backtest) for history in seen]
        return replace(models, others=models.others + fitted)
    transform = TRANSFORMS[method]
    if not any(model.transform == transform for model in models.sarima):
        sarima = [
            select_sarima(
                h.series(), h.per_year, study.sarima_options(h.line, transform), backtest=backtest
            )
            for h in book.histories
        ]
        models = replace(models, sarima=models.sarima + sarima)
    if method in HYBRIDS:
        networks = [
            select_network(model, study.network_options(model.series.line, transform))
            for model in models.sarima
            if model.transform == transform
        ]
        models = replace(models, networks=models.networks + networks)
    return models


def _documents(models: EntityModels) -> dict[str, JsonValue]:
    """The models under the paths that the rules give them."""
    lines = models.lines
    files: dict[str, object] = {"calibrated": lines.calibrated[0]} if lines.calibrated else {}
    files |= {f"{file_key(m.series.line)}/sarima-{m.transform}": m for m in lines.sarima}
    files |= {f"{file_key(m.line)}/network-{m.transform}": m for m in lines.networks}
    files |= {f"{file_key(m.line)}/margin-{m.method}": m for m in lines.others}
    files |= {f"vine-{b.method}": v for b, v in zip(models.books, models.vines, strict=True)}
    folder = f"models/{file_key(lines.entity)}"
    return {f"{folder}/{name}.json": as_document(model) for name, model in files.items()}


def check(study: PremiumRiskStudy, panel: pd.DataFrame) -> tuple[list[str], list[Notice]]:
    """What `scrflow check` says it understood, and the notices. Nothing is fitted."""
    for method in study.other_methods:
        margin_model(method)
    ratios, formula = compute_loss_ratios(panel, study.for_loss_ratios()), study.formula
    notices = ratios.results.notices

    def describe(entity: str) -> list[str]:
        exposure = ratios.books[entity].exposure
        if "calibrated" in study.methods:
            before_holdout(ratios.books[entity].histories, study.unseen)
        segments, unknown_segments = assign_segments(exposure.lines, formula.segments, entity)
        calibration, calibration_note = choose_calibration(
            formula.calibration, exposure.last_period
        )
        standard_sigmas(list(segments.values()), calibration, formula.non_proportional_factor)
        refused = refusal_notices(entity, _refusals(study, ratios.books[entity]))
        notices.extend([*refused, *unknown_segments, calibration_note])
        return [f"{entity}, {FREQUENCY_NAMES[exposure.last_period.per_year]}:"] + [
            f"  {each.line} ({segments[each.line]}): {each.start} to {each.end}, loss ratio "
            f"{sum(each.losses) / (sum(each.premiums) or math.nan):.1%}, volume "
            f"{amount(exposure.volumes[each.line])} ({VOLUME_BASES[exposure.bases[each.line]]})"
            for each in ratios.books[entity].histories
        ]

    usable = each_entity_apart(ratios.books, describe, notices)
    return [line for lines in usable.values() for line in lines], notices


def _refusals(study: PremiumRiskStudy, book: Book) -> dict[str, str]:
    """What can be told without a fit: all methods but calibrated need a series of loss ratios."""
    methods = [method for method in study.chosen_methods if method != "calibrated"]
    try:
        for history in book.histories:
            history.series()
    except ScrflowError as error:
        if methods == study.chosen_methods:
            raise
        return dict.fromkeys(methods, reason_of(error))
    return {}
