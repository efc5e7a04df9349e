"""Where a company's inputs and a calibration's rules do not meet, and where we had to choose."""

import datetime
from collections.abc import Iterator

from scrflow.core.notices import Notice, note, warning
from scrflow.core.resources import read_resource
from scrflow.models.standard_formula.assessment import Assessment
from scrflow.models.standard_formula.calibration import Calibration, calibration_in_force
from scrflow.models.standard_formula.catastrophe.scenarios import assessed_scenarios
from scrflow.models.standard_formula.charges import descendants, settled_by
from scrflow.models.standard_formula.company import Company
from scrflow.models.standard_formula.premium_reserve import module_of
from scrflow.studies.standard_formula.completeness import unassessed
from scrflow.studies.standard_formula.labels import CHARGE_NAMES, charge_phrases
from scrflow.studies.standard_formula.settings import CompanyFigures

# The euro curve's first smoothing point, assumed for all currencies.
LAST_LIQUID_YEAR = 20


def date_notices(day: datetime.date, chosen: str) -> Iterator[Notice]:
    """For a calibration that was picked as the one of the day after the valuation date."""
    if (on_the_day := calibration_in_force(day)) != chosen:
        yield warning(
            "calibration_starts_next_day",
            "The calibration {chosen} is used, which applies from the day after the valuation date "
            "{day}. On that date itself the text of {other} applied: set `calibration: {other}` "
            "for a regulatory figure of that date.",
            chosen=chosen,
            day=str(day),
            other=on_the_day,
        )
    elif (amended := read_resource(f"calibrations/{chosen}.yaml").get("amended_from")) and (
        amended <= day
    ):
        yield warning(
            "calibration_amended",
            "The calibration {chosen} lacks the amendments that applied from {amended}, before the "
            "valuation date {day}. Compare it with the next one under `calibration`.",
            chosen=chosen,
            amended=str(amended),
            day=str(day),
        )


def calibration_notices(
    entity: str, company: Company, calibration: Calibration
) -> Iterator[Notice]:
    figures = calibration.figures
    about = {"entity": entity, "calibration": calibration.name}
    reduced = company.segments & set(figures.non_proportional_factor)
    if figures.non_proportional_needs_cover and company.non_proportional is True and reduced:
        yield warning(
            "non_proportional_cover_assumed",
            "{entity} under {calibration}: the factor for non-proportional reinsurance needs such "
            "cover, which is assumed for {segments}. List the covered segments in "
            "`non_proportional_factor`.",
            segments=sorted(reduced),
            **about,
        )
    listed = reduced if isinstance(company.non_proportional, bool) else company.non_proportional
    if not figures.non_proportional_needs_cover and (unlisted := reduced - set(listed)):
        yield note(
            "non_proportional_without_cover",
            "{entity} under {calibration}: the factor for non-proportional reinsurance needs no "
            "such cover, so it also applies to {segments}. `non_proportional_factor: false` turns "
            "it off.",
            segments=sorted(unlisted),
            **about,
        )
    if company.covers and not figures.adverse_development_cover:
        yield note(
            "cover_not_recognised",
            "{entity} under {calibration}: adverse development covers are not recognised.",
            **about,
        )
    dates = [flow.years for flow in company.liabilities]
    dates += [years for holding in company.holdings or () for years, _ in holding.flows]
    extrapolates = figures.market and figures.market.interest.floor
    if extrapolates and company.curves and max(dates, default=0) > LAST_LIQUID_YEAR:
        yield warning(
            "shocks_not_extrapolated",
            "{entity} under {calibration}: the tabled interest shocks are applied past {years} "
            "years, where the regulation extrapolates the shocked curve anew.",
            years=LAST_LIQUID_YEAR,
            **about,
        )
    states = [each.name for each in company.holdings or () if each.kind == "other_government_bond"]
    if states and figures.market and figures.market.concentration.government_step_relief:
        yield note(
            "government_step_relief",
            "{entity} under {calibration}: for concentration, the own-currency bonds of {names} "
            "count one credit quality step better. This rule was seen in one implementation, not "
            "in the law.",
            names=dict.fromkeys(states),
            **about,
        )


def given_notices(entity: str, company: Company, figures: CompanyFigures) -> Iterator[Notice]:
    """Of the charges that are given although the study has the inputs to compute them."""
    computable = {f"{module_of(segment)}_premium_reserve" for segment in company.segments}
    computable |= {f"{module}_lapse" for module in company.lapse_groups}
    computable |= set(assessed_scenarios(company.catastrophe) if company.catastrophe else ())
    computable |= set(descendants("market") if company.holdings else ())
    computable |= set(descendants("default") if company.counterparties else ())
    computable |= {"operational"} if company.operations else set()
    computable |= {"intangibles"} if company.intangibles else set()
    if replacing := sorted(name for name in company.charges if settled_by([name]) & computable):
        yield warning(
            "given_charge_replaces",
            "{entity}: the given figures for {charges:20} replace what the study's tables and "
            "other inputs would give.",
            entity=entity,
            charges=charge_phrases(replacing),
        )
    if company.charges.get("interest") and figures.interest_scenario is None:
        yield warning(
            "interest_scenario_assumed",
            "{entity}: the given interest charge is taken as that of a fall in rates, which has "
            "the higher correlations. Set `interest_scenario` to `up` or `down`.",
            entity=entity,
        )


def partial_notices(
    entity: str, assessment: Assessment, calibration: Calibration
) -> Iterator[Notice]:
    missing = unassessed(assessment)
    modules = [CHARGE_NAMES.untranslated(key) for key in missing]
    if missing and calibration.figures.market:
        yield warning(
            "partial_scr",
            "{entity}: the SCR is partial. Not assessed (no input): {charges:20}.",
            entity=entity,
            charges=charge_phrases(missing),
            modules=modules,
        )
    elif missing:
        yield warning(
            "partial_scr",
            "{entity} under {calibration}: the SCR is partial. Not assessed (it has premium and "
            "reserve risk only): {charges:20}.",
            entity=entity,
            calibration=calibration.name,
            charges=charge_phrases(missing),
            modules=modules,
        )
