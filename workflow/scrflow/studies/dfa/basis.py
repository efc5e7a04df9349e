"""What all strategies and scenarios of a study share: the plan, joined to the fitted model."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, warning
from scrflow.core.periods import Period
from scrflow.core.schema import validated
from scrflow.models.copulas.elliptical import unit_loadings
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.lines import (
    WITHIN_SEGMENT,
    assign_segments,
    choose_calibration,
    line_correlation,
)
from scrflow.studies.dfa.economy import bond_prices
from scrflow.studies.dfa.model import DfaModel
from scrflow.studies.dfa.reserving import opening_payments, present_value
from scrflow.studies.dfa.settings import Plan
from scrflow.studies.dfa.settings_parts import EconomySettings
from scrflow.studies.dfa.underwriting import LineBasis

FEWEST_CLAIMS = 30
PLAUSIBLE_LOSS_RATIOS = (0.1, 2.0)


@dataclass(frozen=True)
class Basis:
    """`lines` are in the order of their names, so that their order in the study changes nothing."""

    plan: Plan
    lines: list[LineBasis]
    loadings: np.ndarray  # of the copula between the lines
    calibration: Calibration


def prepare(plan: Plan, model: DfaModel, calibration: Any, notices: list[Notice]) -> Basis:
    economy = validated(
        EconomySettings, plan.economy.model_dump() | model.economy, "As calibrated on `history`"
    )
    plan, names = plan.model_copy(update={"economy": economy}), sorted(plan.lines)
    stated = {name: line.segment for name, line in plan.lines.items() if line.segment}
    segments, unknown = assign_segments(names, stated)
    chosen, said = choose_calibration(calibration, Period(plan.first_year - 1, 1, 1))
    if not (chosen.figures.market and chosen.figures.minimum):
        raise ScrflowError(
            f"The calibration {chosen.name} covers underwriting only. Choose another."
        )
    for name, stress in plan.scenarios.items():
        if economy.interest.start + stress.short_rate < 0:
            raise ScrflowError(
                f"`scenarios.{name}.short_rate` takes the rate below zero, which this model does "
                f"not allow. The lowest is {-economy.interest.start:.6g}."
            )
    notices += [*unknown, said]
    lines = [_line_basis(plan, model, name, segments[name], notices) for name in names]
    correlation = (
        plan.correlation.among(names)
        if plan.correlation
        else line_correlation(list(segments.values()), chosen, WITHIN_SEGMENT)
    )
    return Basis(plan, lines, unit_loadings(correlation), chosen)


def chain_ladder_reserve(plan: Plan, payments: np.ndarray) -> float:
    interest = plan.economy.interest
    prices = bond_prices(np.array([interest.start]), len(payments), interest)
    return float(present_value(payments, prices)[0])


def _line_basis(
    plan: Plan, model: DfaModel, name: str, segment: str, notices: list[Notice]
) -> LineBasis:
    line, history = plan.lines[name], model.histories[name]
    estimate = chain_ladder_reserve(plan, opening_payments(history))
    if history.own and abs(estimate - line.reserve) > 0.01 * line.reserve:
        notices.append(
            warning(
                f"{name}: the chain ladder gives a discounted reserve of {estimate:,.6g}, and "
                f"`reserve` is {line.reserve:,.6g}. The difference goes into the first year's "
                "result; the opening ratio has the booked own funds over the chain ladder's SCR."
            )
        )
    claims = line.policies * line.frequency
    if claims < FEWEST_CLAIMS:
        notices.append(
            warning(
                f"{name} expects {claims:.3g} claims a year, too few for its lognormal count. "
                "Model them as a peril."
            )
        )
    ratio = claims * line.severity / line.premium
    if not PLAUSIBLE_LOSS_RATIOS[0] <= ratio <= PLAUSIBLE_LOSS_RATIOS[1]:
        notices.append(
            warning(
                f"{name} has an expected loss ratio of {ratio:.1%}. Is `severity` in the unit "
                "of `premium`?"
            )
        )
    return LineBasis(
        name,
        line,
        segment,
        history,
        open_scale=1.0 if history.own or not estimate else line.reserve / estimate,
        reserve_cv=history.reserve_cv if line.reserve_cv is None else line.reserve_cv,
        payment_noise=history.payment_noise if line.payment_noise is None else line.payment_noise,
    )
