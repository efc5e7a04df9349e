"""Project a study under each of its scenarios and strategies, and sum up the paths."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from scrflow.core.errors import listing
from scrflow.core.notices import Notice, note, warning
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import Estimate, LossSample, standard_error
from scrflow.models.risk.sobol import MIN_REPLICATES
from scrflow.studies.common.results import StudyResults, Tagged
from scrflow.studies.common.tables import CAPITAL_COLUMNS, FAN_LEVELS, Row, capital_row
from scrflow.studies.dfa.basis import Basis, chain_ladder_reserve, prepare
from scrflow.studies.dfa.model import DfaModel
from scrflow.studies.dfa.projection import Figures, project
from scrflow.studies.dfa.reserving import opening_payments
from scrflow.studies.dfa.settings import Plan
from scrflow.studies.dfa.settings_parts import Stress
from scrflow.studies.dfa.statements import STATEMENTS, THRESHOLDS, item_name

Model = DfaModel
COLUMNS = {
    "capital": CAPITAL_COLUMNS,
    "projection": f"entity scenario statement item year mean mc_error {' '.join(FAN_LEVELS)}",
    "breaches": "entity scenario threshold year probability so_far mc_error so_far_mc_error",
    "strategies": "entity strategy mean_return return_mc_error threshold probability mc_error "
    "solvency_ratio duration_gap frontier",
    "reserves": "entity line segment booked chain_ladder undiscounted reserve_cv payment_noise",
    "parameters": "entity model parameter value source",
}
# The sizes at which `scrflow check` simulates.
SMALLEST = {"draws": 64}


def simulate(model: DfaModel, settings: Mapping[str, Any]) -> StudyResults:
    notices: list[Notice] = []
    basis = prepare(Plan.model_validate(settings["plan"]), model, settings["calibration"], notices)
    # In whole replicates, whose spread gives the errors of quantiles.
    paths = -(-settings["draws"] // MIN_REPLICATES) * MIN_REPLICATES
    tagged = [*_assumption_rows(basis, model), *_rows(basis, paths, settings["seed"], notices)]
    rows = ((name, {"entity": basis.plan.entity} | row) for name, row in tagged)
    if basis.plan.catastrophe_charge is None:
        say = warning if basis.plan.catastrophes else note
        notices.append(
            say("The SCR has no catastrophe charge, so it is too low: set `catastrophe_charge`.")
        )
    return StudyResults.of(rows, COLUMNS, notices)


def _rows(basis: Basis, paths: int, seed: int, notices: list[Notice]) -> Tagged:
    plan, compared, borrowing = basis.plan, [], []
    variants = [(name, own, None) for name, own in list(plan.strategies.items())[1:]]
    stresses = {"base": Stress(), **plan.scenarios}
    for name, strategy, stress in [
        *((n, plan.strategy, s) for n, s in stresses.items()),
        *variants,
    ]:
        figures = project(basis, strategy, stress or Stress(), paths, seed)
        if stress:
            yield from _scenario_rows(plan, name, figures)
        if name == "base" or not stress:
            compared.append(_strategy_row(plan, name, figures))
        if share := np.mean(figures["cash"].min(axis=0) < -1e-9 * plan.balance_sheet.own_funds):
            borrowing.append(f"'{name}' ({share:.2%})")
        del figures
    if borrowing:
        text = (
            f"On some paths all investments are sold and the company borrows: {listing(borrowing)}."
        )
        notices.append(warning(text))
    scores = [(row["mean_return"], -row["probability"]) for row in compared]
    for row, own in zip(compared, scores, strict=True):
        beaten = any(other != own and other[0] >= own[0] and other[1] >= own[1] for other in scores)
        yield "strategies", row | {"frontier": not beaten}


def _scenario_rows(plan: Plan, scenario: str, figures: Figures) -> Tagged:
    keys = {"scenario": scenario}
    for statement, items in STATEMENTS.items():
        for item in (item for item in items if item in figures):
            for year, values in enumerate(figures[item], plan.first_year - 1):
                if len(known := values[~np.isnan(values)]) > 1:
                    place = {"statement": statement, "item": item_name(item), "year": year}
                    quantiles = dict(
                        zip(FAN_LEVELS, np.quantile(known, list(FAN_LEVELS.values())), strict=True)
                    )
                    mean = {"mean": known.mean(), "mc_error": standard_error(known)}
                    yield "projection", keys | place | mean | quantiles
    for threshold in THRESHOLDS:
        below = figures[f"above_{threshold}"][1:] < 0
        for year, (now, ever) in enumerate(
            zip(below, np.logical_or.accumulate(below), strict=True), plan.first_year
        ):
            yield (
                "breaches",
                keys
                | {
                    "threshold": threshold,
                    "year": year,
                    "probability": now.mean(),
                    "so_far": ever.mean(),
                    "mc_error": standard_error(now),
                    "so_far_mc_error": standard_error(ever),
                },
            )
    yield from (("capital", row) for row in _capital_rows(plan, scenario, figures))


def _capital_rows(plan: Plan, scenario: str, figures: Figures) -> Iterator[Row]:
    volume = sum(line.premium for line in plan.lines.values())

    def row(method: str, basis: str, measure: str, figure: float | Estimate) -> Row:
        return capital_row(plan.entity, scenario, method, basis, measure, figure, volume)

    for measure in ("scr", "mcr"):
        yield row("standard_formula", "formula", measure, float(figures[f"scr_{measure}"][0, 0]))
    fall = plan.balance_sheet.own_funds - figures["above_zero"][1]
    sample = LossSample.of([condense(part) for part in np.split(fall, MIN_REPLICATES)])
    for basis in ("own_funds", "unexpected"):
        for measure in ("var", "tvar"):
            yield row(
                "dfa", basis, measure, sample.measure(measure, less_mean=basis == "unexpected")
            )


def _strategy_row(plan: Plan, name: str, figures: Figures) -> Row:
    """The return is the yearly rate that takes own funds to their mean, with dividends, at the
    end."""
    multiple = (
        figures["own_funds"][-1] + figures["dividends"][1:].sum(axis=0)
    ) / plan.balance_sheet.own_funds
    growth = max(multiple.mean(), 0) ** (1 / plan.years)
    breached = figures[f"above_{plan.breach}"][1:].min(axis=0) < 0
    return {
        "strategy": name,
        "mean_return": growth - 1,
        "return_mc_error": growth * standard_error(multiple) / abs(multiple.mean()) / plan.years,
        "threshold": plan.breach,
        "probability": breached.mean(),
        "mc_error": standard_error(breached),
        "solvency_ratio": np.median(figures["solvency_ratio"][-1]),
        "duration_gap": figures["duration_gap"][0, 0],
    }


def _assumption_rows(basis: Basis, model: DfaModel) -> Tagged:
    for own in basis.lines:
        payments = own.open_scale * opening_payments(own.history)
        values = (
            own.name,
            own.segment,
            own.line.reserve,
            chain_ladder_reserve(basis.plan, payments),
        )
        values_of_risk = (payments.sum(), own.reserve_cv, own.payment_noise)
        yield (
            "reserves",
            dict(zip(COLUMNS["reserves"].split()[1:], values + values_of_risk, strict=True)),
        )
    for part in ("interest", "inflation", "equities", "property"):
        settings = getattr(basis.plan.economy, part)
        source = "calibrated" if part in model.economy else "assumed"
        for parameter, value in settings:
            yield (
                "parameters",
                {"model": part, "parameter": parameter, "value": value, "source": source},
            )
