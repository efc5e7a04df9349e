"""The move of premium risk: the base VaR on the unexpected basis, by the first method."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from scrflow.core.errors import ScrflowError
from scrflow.models.margins.registry import find_margin
from scrflow.models.risk.measures import Estimate
from scrflow.studies.common.dependence import method_vine
from scrflow.studies.common.move import Comparison, Route, stored_figures
from scrflow.studies.common.move_route import (
    Data,
    Volumes,
    events_within,
    for_lines,
    panel_source,
    refitting_route,
)
from scrflow.studies.common.stored_result import Keys, StoredResult, study_of
from scrflow.studies.premium_risk.loss_ratios import Book, compute_loss_ratios
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.methods import STAGED_METHODS
from scrflow.studies.premium_risk.scenarios import standard_scenarios
from scrflow.studies.premium_risk.settings import PremiumRiskStudy
from scrflow.studies.premium_risk.simulation import simulate_cases
from scrflow.studies.premium_risk.steps import with_method

AMOUNTS = ("earned_premium", "incurred_losses", "expenses")


def headlines(result: StoredResult) -> dict[str, Estimate]:
    method = _first_method(result.keys)
    return stored_figures(result.table("capital"), method=method, basis="unexpected", measure="var")


def route(comparison: Comparison) -> Route:
    before, after = comparison.before, comparison.after
    if not _is_installed(_first_method(before.keys)):
        # What today's method makes of the earlier data then falls to the step `other`.
        keys = before.keys | {"methods": after.keys["methods"]}
        before = replace(before, provenance={**before.provenance, "settings": keys})
        comparison = replace(comparison, before=before)
    sources = {"panel": panel_source(comparison, AMOUNTS)}
    return refitting_route(comparison, sources, _headline, _volumes)


def _first_method(keys: Keys) -> str:
    methods = keys.get("methods") or STAGED_METHODS
    return next((method for method in STAGED_METHODS if method in methods), methods[0])


def _is_installed(method: str) -> bool:
    with suppress(ScrflowError):
        return bool(find_margin(method))
    return False


def _book(keys: Keys, data: Data) -> tuple[PremiumRiskStudy, Book]:
    panel = data["panel"]
    headline_only: Keys = {"methods": [_first_method(keys)], "scenarios": {}, "mix": None}
    study = study_of(for_lines(keys, set(panel["line"])) | headline_only, PremiumRiskStudy)
    settings = study.for_loss_ratios()
    (book,) = compute_loss_ratios(panel, settings.model_copy(update={"events": {}})).books.values()
    if events := events_within(study.events, book.histories):
        marked = settings.model_copy(update={"events": events})
        (book,) = compute_loss_ratios(panel, marked).books.values()
    return study, book


def _volumes(keys: Keys, data: Data) -> Volumes:
    return _book(keys, data)[1].exposure.volumes


def _headline(keys: Keys, data: Data, volumes: Volumes) -> Estimate:
    study, book = _book(keys, data)
    (method,) = study.chosen_methods
    sized = {line: volumes.get(line, own) for line, own in book.exposure.volumes.items()}
    exposure = replace(book.exposure, volumes=sized)
    models = with_method(LineModels(), method, study, book, backtest=False)
    segments, level = study.vine_segments(method), study.independence_test_of(method)
    vine = method_vine(models.margins(method), method, exposure.entity, segments, level)
    cases = {"base": standard_scenarios(exposure, study.shock)["base"]}
    margins_for = partial(models.margins, method)
    samples, _ = simulate_cases(margins_for, vine, exposure, method, cases, study.draws, study.seed)
    return samples["base/unexpected"].measure("var", less_mean=True)
