"""A company's risk margin and eligible own funds, from its assessment and the study's keys."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.models.standard_formula.allocation import allocate
from scrflow.models.standard_formula.assessment import Assessment, assess
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.company import Company, Curve
from scrflow.models.standard_formula.interest import spot_rate
from scrflow.models.standard_formula.own_funds import Tiers, eligible_funds
from scrflow.models.standard_formula.risk_margin import reference_undertaking, risk_margin, run_off
from scrflow.models.standard_formula.trace import Amount, Relabelled, Untraced, plain, total
from scrflow.studies.standard_formula.balance_settings import RiskMarginSettings, TierSettings
from scrflow.studies.standard_formula.completeness import unassessed
from scrflow.studies.standard_formula.labels import charge_phrases
from scrflow.studies.standard_formula.settings import CompanyFigures

# What the reference undertaking lacks by design.
NOT_TAKEN_OVER = ("market", "intangibles", "adjustment")
# Given charges from which the reference undertaking cannot take what it would not bear.
HOLD_TOO_MUCH = {
    *("non_life", "non_life_premium_reserve", "health", "health_premium_reserve"),
    *("default", "default_type_1"),
}


@dataclass(frozen=True)
class RiskMargin:
    """`scrs` and `rates` are by year, and `shares` are the segments' parts of the `amount`."""

    amount: Amount
    scrs: list[float]
    rates: list[float]
    shares: dict[str, float]


@dataclass(frozen=True)
class BalanceSheet:
    """`available` is by tier; `eligible` by requirement (`scr`, `mcr`), then by tier or `total`."""

    risk_margin: RiskMargin | None = None
    available: dict[str, float] = field(default_factory=dict)
    eligible: dict[str, dict[str, float]] = field(default_factory=dict)


@dataclass(frozen=True)
class Assessed:
    """One company under one calibration."""

    entity: str
    company: Company
    figures: CompanyFigures
    calibration: Calibration
    assessment: Assessment


def balance_sheet(assessed: Assessed, trace: Untraced, notices: list[Notice]) -> BalanceSheet:
    figures, law = assessed.figures, assessed.calibration.figures
    margin = None
    if figures.risk_margin:
        margin = _risk_margin(assessed, figures.risk_margin, trace, notices)
    if not isinstance(funds := figures.own_funds, TierSettings) or law.tiers is None:
        return BalanceSheet(margin)
    stated = funds.model_dump(exclude={"before_risk_margin"})
    tiers = {name: trace(f"own funds: {name}", amount) for name, amount in stated.items()}
    if funds.before_risk_margin and margin:
        after = tiers["unrestricted"] - margin.amount
        tiers["unrestricted"] = trace(
            "own funds: unrestricted, less the risk margin", after, "Art. 37"
        )
    charges = assessed.assessment.charges
    eligible = eligible_funds(Tiers(**tiers), charges["scr"], charges.get("mcr"), law.tiers, trace)
    return BalanceSheet(
        margin,
        {name: float(plain(amount)) for name, amount in tiers.items()},
        {name: {n: float(plain(x)) for n, x in each.items()} for name, each in eligible.items()},
    )


def _risk_margin(
    assessed: Assessed, given: RiskMarginSettings, trace: Untraced, notices: list[Notice]
) -> RiskMargin | None:
    law = assessed.calibration.figures.risk_margin
    if law is None:
        return None
    reference = reference_undertaking(assessed.company, given.unexpired_share)
    if given.scr:
        scrs = [trace(f"risk margin: SCR({year})", scr) for year, scr in enumerate(given.scr)]
    else:
        if given.reference_scr is None:
            first = _reference_scr(assessed, given, reference, trace, notices)
        else:
            first = trace("risk margin: reference SCR", given.reference_scr)
        projected = run_off(first, _best_estimates(assessed, given, trace))
        scrs = [trace(f"risk margin: SCR({t})", x, "Art. 58") for t, x in enumerate(projected)]
    rates = _rates(assessed, given, len(scrs))
    named = [trace(f"risk margin: rate, year {t}", rate) for t, rate in enumerate(rates, start=1)]
    amount = risk_margin(scrs, named, law, trace)
    shares = _segment_shares(reference, assessed.calibration)
    by_segment = {segment: part * float(plain(amount)) for segment, part in shares.items()}
    return RiskMargin(amount, [float(plain(scr)) for scr in scrs], rates, by_segment)


def _reference_scr(
    assessed: Assessed,
    given: RiskMarginSettings,
    reference: Company,
    trace: Untraced,
    notices: list[Notice],
) -> Amount:
    entity = assessed.entity
    if whole := {"scr", "bscr"} & set(reference.charges):
        raise ScrflowError(
            f"{entity}: the risk margin needs an SCR without market risk, which the given "
            f"`{min(whole)}` does not show. Give `risk_margin.reference_scr`."
        )
    steps = Relabelled(trace, prefix="reference undertaking: ")
    assessment = assess(reference, assessed.calibration, steps)
    if missing := [name for name in unassessed(assessment) if name not in NOT_TAKEN_OVER]:
        notice = warning(
            "partial_risk_margin",
            "{entity}: the risk margin is partial, since its SCR lacks {modules:20}.",
            entity=entity,
            modules=charge_phrases(missing),
        )
        notices.append(notice)
    if kept := sorted(HOLD_TOO_MUCH & set(reference.charges)):
        notice = warning(
            "risk_margin_of_given_charges",
            "{entity}: the risk margin's SCR has the given {charges} in full, with any new "
            "business and banks, whatever `unexpired_share` says. Give `risk_margin.reference_scr` "
            "to leave those out.",
            entity=entity,
            charges=charge_phrases(kept),
        )
        notices.append(notice)
    notice = note(
        "reference_undertaking",
        "{entity}: the risk margin's SCR has {share:.0%} of next year's premium "
        "(`unexpired_share`), the whole catastrophe and lapse charges, and no market risk. It "
        "runs off with the net best estimate (Art. 58).",
        entity=entity,
        share=given.unexpired_share,
    )
    notices.append(notice)
    return assessment.charges["scr"]


def _discount(curve: Curve, years: float) -> float:
    return float((1 + spot_rate(curve, years)) ** -years)


def _best_estimates(assessed: Assessed, given: RiskMarginSettings, trace: Untraced) -> list[Amount]:
    """The value at each year's end of the payments after it, at today's forward rates."""
    company = assessed.company
    values: Sequence[Amount] = given.best_estimates or [
        total(
            flow.amount
            * _discount(company.curves[flow.currency], flow.years)
            / _discount(company.curves[flow.currency], year)
            for flow in company.liabilities
            if flow.years > year or year == 0
        )
        for year in range(math.ceil(max((flow.years for flow in company.liabilities), default=0)))
    ]
    if not values:
        raise ScrflowError(
            f"{assessed.entity}: the risk margin needs a run-off. Give `data.cash_flows`, or "
            "`risk_margin.best_estimates`."
        )
    if values[0] <= 0 or any(value < 0 for value in values):
        raise ScrflowError(
            f"{assessed.entity}: the SCR cannot run off with a best estimate that starts at zero "
            "or is negative in some year. Give `risk_margin.scr`."
        )
    return [trace(f"risk margin: best estimate({t})", value) for t, value in enumerate(values)]


def _rates(assessed: Assessed, given: RiskMarginSettings, years: int) -> list[float]:
    """Art. 37: the basic rates, which have no volatility adjustment."""
    curve = assessed.company.basic_curve
    if given.rates is None and curve:
        return [float(spot_rate(curve, year)) for year in range(1, years + 1)]
    if given.rates is None or len(given.rates) < years:
        raise ScrflowError(
            f"{assessed.entity}: the risk margin needs spot rates for 1 to {years} years, without "
            "the volatility adjustment. Give them as `risk_margin.rates`, or leave that out and "
            "give a `data.yield_curve` that has them."
        )
    return given.rates[:years]


def _segment_shares(reference: Company, calibration: Calibration) -> dict[str, float]:
    """Art. 37(3), by the segments' Euler shares of premium and reserve risk."""
    assessment = assess(reference, calibration)
    allocated = allocate(assessment, calibration)
    shares = {segment: allocated.get(segment, 0.0) for segment in assessment.segments}
    whole = sum(shares.values())
    return {segment: part / whole for segment, part in shares.items()} if whole else {}
