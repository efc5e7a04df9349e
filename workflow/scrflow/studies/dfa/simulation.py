"""Project a study under each of its scenarios and strategies, and sum up the paths."""

import math
from collections.abc import Iterator

import numpy as np

from scrflow.core.notices import Notice, warning
from scrflow.core.phrases import phrase
from scrflow.core.tables import Row
from scrflow.models.reserving.prediction_errors import merz_wuthrich_error
from scrflow.models.risk.measures import LossSample, standard_error
from scrflow.models.risk.sobol import MIN_REPLICATES
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.tables import FAN_LEVELS, CapitalRow, Fan
from scrflow.studies.dfa.basis import Basis, opening_value, prepare
from scrflow.studies.dfa.caveats import assumption_caveats, opening_caveats
from scrflow.studies.dfa.first_year import simulate_falls
from scrflow.studies.dfa.model import DfaModel
from scrflow.studies.dfa.projection import DERIVED, Figures, project
from scrflow.studies.dfa.settings import ECONOMY_BLOCKS, Plan, SimulationSettings
from scrflow.studies.dfa.settings_parts import Stress
from scrflow.studies.dfa.statements import STATEMENTS, THRESHOLDS, item_name
from scrflow.studies.dfa.strategies import rank_strategies, strategy_row
from scrflow.studies.dfa.tables import (
    BreachRow,
    ParameterRow,
    ProjectionRow,
    ReserveRow,
    StrategyRow,
)

Model = DfaModel
ROW_TYPES = (CapitalRow, ProjectionRow, BreachRow, StrategyRow, ReserveRow, ParameterRow)
# The sizes at which `scrflow check` simulates.
SMALLEST = {"draws": 64}


def simulate(model: DfaModel, settings: SimulationSettings) -> StudyResults:
    """Scenarios stress the base strategy; the grid's strategies run without a stress."""
    notices: list[Notice] = []
    basis = prepare(settings, model, notices)
    notices += assumption_caveats(basis, model)
    # Any other number of paths would change the random numbers of a study that is run again.
    paths = math.ceil(settings.draws / MIN_REPLICATES) * MIN_REPLICATES
    runs = [("base", scenario) for scenario in ("base", *settings.scenarios)]
    runs += [(strategy, "base") for strategy in settings.strategies if strategy != "base"]
    rows = list(_assumption_rows(basis, model))
    falls = simulate_falls(basis, {"base": Stress(), **settings.scenarios}, settings.draws)
    compared, borrowing = [], []
    for strategy, scenario in runs:
        stress = settings.scenarios.get(scenario, Stress())
        figures = project(basis, settings.strategies[strategy], stress, paths, settings.seed)
        if strategy == "base":
            rows += _projection_rows(settings, scenario, figures)
            rows += _breach_rows(settings, scenario, figures)
            rows += _capital_rows(settings, scenario, figures, falls[scenario])
        if scenario == "base":
            compared.append(strategy_row(settings, strategy, figures))
        if strategy == scenario == "base":
            notices += opening_caveats(settings, figures)
        overdrawn = figures["cash"].min(axis=0) < -1e-9 * settings.balance_sheet.own_funds
        if overdrawn.any():
            name = scenario if strategy == "base" else strategy
            borrowing.append(phrase("'{name}' ({share:.2%})", name=name, share=overdrawn.mean()))
        del figures  # or two runs would be in memory at once
    rank_strategies(compared)
    if borrowing:
        notices.append(
            warning(
                "company_borrows",
                "On some paths all investments are sold and the company borrows: {runs}.",
                entity=settings.entity,
                runs=borrowing,
            )
        )
    return StudyResults.of([*rows, *compared], ROW_TYPES, notices)


def _projection_rows(plan: Plan, scenario: str, figures: Figures) -> Iterator[ProjectionRow]:
    for statement, items in STATEMENTS.items():
        for item in items:
            if item not in figures and item not in DERIVED:
                continue
            for year, values in enumerate(figures[item], plan.first_year - 1):
                known = values[~np.isnan(values)]
                if len(known) > 1:
                    key = (plan.entity, scenario, statement, item_name(item), year)
                    fan = Fan(*np.quantile(known, list(FAN_LEVELS.values())))
                    yield ProjectionRow(*key, known.mean(), standard_error(known), fan)


def _breach_rows(plan: Plan, scenario: str, figures: Figures) -> Iterator[BreachRow]:
    for threshold in THRESHOLDS:
        ever = np.False_
        for year, now in enumerate(figures[f"above_{threshold}"][1:] < 0, plan.first_year):
            ever = ever | now
            key = (plan.entity, scenario, threshold, year)
            errors = standard_error(now), standard_error(ever)
            yield BreachRow(*key, now.mean(), ever.mean(), *errors)


def _capital_rows(
    plan: Plan, scenario: str, figures: Figures, fall: LossSample
) -> Iterator[CapitalRow]:
    """The opening SCR and MCR, and the tail of the first year's fall in own funds."""
    entity, volume = plan.entity, sum(line.premium for line in plan.lines.values())
    for name in ("scr", "mcr"):
        charge = float(figures[f"scr_{name}"][0, 0])
        yield CapitalRow.of(entity, scenario, "standard_formula", "formula", name, charge, volume)
    for basis in ("own_funds", "unexpected"):
        for measure in ("var", "tvar"):
            estimate = fall.measure(measure, less_mean=basis == "unexpected")
            yield CapitalRow.of(entity, scenario, "dfa", basis, measure, estimate, volume)


def _assumption_rows(basis: Basis, model: DfaModel) -> Iterator[Row]:
    plan = basis.plan
    for line in basis.lines:
        payments = line.reserve_scale * line.history.future_payments()
        key = (plan.entity, line.name, line.segment)
        reserves = (line.settings.reserve, opening_value(plan, payments), payments.sum())
        one_year = merz_wuthrich_error(line.mack) / float(line.mack.reserve) if line.mack else None
        yield ReserveRow(*key, *reserves, line.reserve_cv, line.payment_noise, one_year)
    for block in ECONOMY_BLOCKS:
        for parameter, value in getattr(plan.economy, block):
            source = "default" if parameter in plan.default_economy[block] else "assumed"
            source = "calibrated" if block in model.economy else source
            yield ParameterRow(plan.entity, block, parameter, value, source)
