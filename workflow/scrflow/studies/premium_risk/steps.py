"""A premium_risk study from its panel to its tables, in one process. The rules take these steps."""

from functools import partial

import pandas as pd
from pydantic import JsonValue

from scrflow.core.naming import file_key
from scrflow.core.notices import Notice, each_entity_apart
from scrflow.core.periods import FREQUENCY_NAMES
from scrflow.core.storage import as_document
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.generic import fit_and_backtest
from scrflow.models.margins.hybrid.selection import select_network
from scrflow.models.margins.registry import margin_model
from scrflow.models.margins.sarima.selection import select_sarima
from scrflow.models.standard_formula.lines import assign_segments, choose_calibration
from scrflow.report.formats import amount
from scrflow.studies.common.results import StudyResults, rows_of_each
from scrflow.studies.premium_risk.capital import CAPITAL_TABLES, Simulations, capital_rows
from scrflow.studies.premium_risk.dependence import method_vine
from scrflow.studies.premium_risk.formula import standard_sigmas
from scrflow.studies.premium_risk.loss_ratios import Book, LossRatios, compute_loss_ratios
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.methods import HYBRIDS, TRANSFORMS
from scrflow.studies.premium_risk.model_tables import EntityModels, tabulate_models
from scrflow.studies.premium_risk.settings import PremiumRiskStudy
from scrflow.studies.premium_risk.simulation import simulate_bridge, simulate_losses


def run(study: PremiumRiskStudy, panel: pd.DataFrame) -> StudyResults:
    ratios, notices = _loss_ratios(study, panel), list[Notice]()
    done = each_entity_apart(ratios.books, lambda name: _model(study, ratios.books[name]), notices)
    simulated = {entity: simulations for entity, (_, simulations) in done.items()}
    rows = rows_of_each(simulated, partial(capital_rows, formula=study.formula), notices)
    fitted = [models for models, _ in done.values()]
    stored = {path: model for each in fitted for path, model in _documents(each).items()}
    capital = StudyResults.of(rows, CAPITAL_TABLES, notices)
    return ratios.results + capital + tabulate_models(fitted) + StudyResults({}, [], stored)


def _loss_ratios(study: PremiumRiskStudy, panel: pd.DataFrame) -> LossRatios:
    volumes, named = study.stated_volumes(), study.named_lines
    return compute_loss_ratios(panel, study.expense_share, volumes, study.unseen, named)


def _model(study: PremiumRiskStudy, book: Book) -> tuple[EntityModels, Simulations]:
    lines, exposure = _fit_lines(study, book), book.exposure
    vines, books, samples = {}, [], {}
    for method in study.chosen_methods:
        margins = lines.margins(method)
        vines[method] = method_vine(margins, method, exposure.entity, study.vine_segments(method))
        samples[method], simulated = simulate_losses(
            margins,
            vines[method],
            exposure,
            method,
            draws=study.draws,
            seed=study.seed,
            shock=study.shock,
            scenarios=study.scenarios,
            mix=study.mix_of(method),
        )
        books.append(simulated)
    bridge = {}
    if study.has_bridge:
        (calibrated,) = lines.calibrated
        bridge = simulate_bridge(calibrated, vines["sarima"], exposure, study.draws, study.seed)
    models = EntityModels(lines, list(vines.values()), books)
    return models, Simulations(exposure, books, samples, bridge)


def _fit_lines(study: PremiumRiskStudy, book: Book) -> LineModels:
    models, per_year = LineModels(), book.exposure.last_period.per_year
    seen = [series.projected_from(study.unseen) for series in book.series]
    if "calibrated" in study.methods:
        models.calibrated.append(fit_calibrated(seen, per_year))
    for transform in study.transforms:
        for series in book.series:
            options = study.sarima_options(series.line, transform)
            models.sarima.append(select_sarima(series, per_year, options, backtest=True))
    with_network = {TRANSFORMS[method] for method in HYBRIDS if method in study.methods}
    for model in models.sarima:
        if model.transform in with_network:
            network_options = study.network_options(model.series.line, model.transform)
            models.networks.append(select_network(model, network_options))
    for method, code in study.margin_checksums.items():
        for series in seen:
            models.others.append(fit_and_backtest(method, series, book.premiums[series.line], code))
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
    ratios, formula = _loss_ratios(study, panel), study.formula
    notices = ratios.results.notices

    def describe(entity: str) -> list[str]:
        exposure = ratios.books[entity].exposure
        segments, unknown_segments = assign_segments(exposure.lines, formula.segments)
        calibration, calibration_note = choose_calibration(
            formula.calibration, exposure.last_period
        )
        standard_sigmas(list(segments.values()), calibration, formula.non_proportional_factor)
        notices.extend([*unknown_segments, calibration_note])
        return [f"{entity}, {FREQUENCY_NAMES[exposure.last_period.per_year]}:"] + [
            f"  {each.line} ({segments[each.line]}): {each.start} to {each.end}, mean loss ratio "
            f"{sum(each.ratios) / len(each.ratios):.1%}, volume "
            f"{amount(exposure.volumes[each.line])}"
            for each in ratios.books[entity].series
        ]

    usable = each_entity_apart(ratios.books, describe, notices)
    return [line for lines in usable.values() for line in lines], notices
