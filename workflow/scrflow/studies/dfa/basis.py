"""What all strategies and scenarios of a study share: the plan, joined to the fitted model."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, warning
from scrflow.core.periods import Period
from scrflow.core.schema import validated
from scrflow.models.copulas.elliptical import unit_loadings
from scrflow.models.reserving.development import present_value
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.lines import (
    WITHIN_SEGMENT,
    assign_segments,
    choose_calibration,
    line_correlation,
)
from scrflow.studies.dfa.catastrophe_charge import SharedLoss, opening_losses
from scrflow.studies.dfa.economy import bond_prices
from scrflow.studies.dfa.line_settings import BusinessLine
from scrflow.studies.dfa.model import DfaModel
from scrflow.studies.dfa.past_years import mack_model
from scrflow.studies.dfa.settings import Plan, SimulationSettings
from scrflow.studies.dfa.settings_parts import EconomySettings
from scrflow.studies.dfa.underwriting import LineBasis

# Assumed: from this many claims a year, a lognormal can stand for their number.
MIN_CLAIMS = 30
# Assumed: a loss ratio outside these suggests amounts in different units.
PLAUSIBLE_LOSS_RATIOS = (0.1, 2.0)


@dataclass(frozen=True)
class Basis:
    """`lines` are in the order of their names, so that their order in the study changes nothing."""

    plan: SimulationSettings
    lines: list[LineBasis]
    loadings: np.ndarray  # of the copula between the lines
    calibration: Calibration
    scenario_losses: list[SharedLoss]  # of the formula's catastrophes


def prepare(plan: SimulationSettings, model: DfaModel, notices: list[Notice]) -> Basis:
    keys = plan.economy.model_dump() | model.economy
    economy = validated(EconomySettings, keys, "As calibrated on `history`")
    plan, names = plan.model_copy(update={"economy": economy}), sorted(plan.lines)
    stated = {name: line.segment for name, line in plan.lines.items() if line.segment}
    segments, segment_notices = assign_segments(names, stated)
    last_year = Period(plan.first_year - 1, 1, 1)
    chosen, calibration_note = choose_calibration(plan.calibration, last_year)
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
    notices += [*segment_notices, calibration_note]
    lines = [_line_basis(plan, model, name, segments[name], notices) for name in names]
    if plan.correlation:
        correlation = plan.correlation.among(names)
    else:
        correlation = line_correlation(list(segments.values()), chosen, WITHIN_SEGMENT)
    return Basis(
        plan, lines, unit_loadings(correlation), chosen, opening_losses(plan.lines, chosen)
    )


def opening_value(plan: Plan, payments: np.ndarray) -> float:
    """Payments (years ahead from 1, one path), discounted on the opening curve."""
    interest = plan.economy.interest
    prices = bond_prices(np.array([interest.start]), len(payments), interest)
    return float(present_value(payments, prices)[0])


def _line_basis(
    plan: Plan, model: DfaModel, name: str, segment: str, notices: list[Notice]
) -> LineBasis:
    line, history = plan.lines[name], model.histories[name]
    estimate = opening_value(plan, history.future_payments())
    if history.own and abs(estimate - line.reserve) > 0.01 * line.reserve:
        notices.append(
            warning(
                "booked_reserve_differs",
                "{line}: the chain ladder gives a discounted reserve of {estimate:,.6g}, and "
                "`reserve` is {booked:,.6g}. The difference goes into the first year's "
                "result; the opening ratio has the booked own funds over the chain ladder's SCR.",
                entity=plan.entity,
                line=name,
                estimate=estimate,
                booked=line.reserve,
            )
        )
    notices += _doubts_about_claims(plan.entity, name, line)
    reserve_cv = history.reserve_cv if line.reserve_cv is None else line.reserve_cv
    return LineBasis(
        name,
        line,
        segment,
        history,
        reserve_scale=1.0 if history.own or not estimate else line.reserve / estimate,
        reserve_cv=reserve_cv,
        payment_noise=history.payment_noise if line.payment_noise is None else line.payment_noise,
        mack=mack_model(history, reserve_cv),
    )


def _doubts_about_claims(entity: str, name: str, line: BusinessLine) -> Iterator[Notice]:
    claims = line.claim_count
    if claims is not None and claims < MIN_CLAIMS:
        yield warning(
            "too_few_claims",
            "{line} expects {claims:.3g} claims a year, too few for its lognormal count. "
            "Model them as a peril.",
            entity=entity,
            line=name,
            claims=claims,
        )
    ratio = line.expected_claims / line.premium
    if PLAUSIBLE_LOSS_RATIOS[0] <= ratio <= PLAUSIBLE_LOSS_RATIOS[1]:
        return
    if claims is None:
        yield warning(
            "implausible_expected_loss_ratio",
            "{line} has an expected loss ratio of {ratio:.1%}. Write 65% as `loss_ratio: 0.65`.",
            entity=entity,
            line=name,
            ratio=ratio,
        )
    else:
        yield warning(
            "implausible_expected_loss_ratio",
            "{line} has an expected loss ratio of {ratio:.1%}. Is `severity` in the unit of "
            "`premium`?",
            entity=entity,
            line=name,
            ratio=ratio,
        )
