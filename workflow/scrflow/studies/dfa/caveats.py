"""What a reader must know before trusting a dfa study's figures."""

from collections.abc import Iterable, Iterator

from scrflow.core.notices import Notice, note, warning
from scrflow.core.phrases import phrase
from scrflow.models.standard_formula.catastrophe.exposures import (
    HEALTH_SCENARIOS,
    PERILS,
    PREMIUM_REGIONS,
)
from scrflow.models.standard_formula.catastrophe.tables import zones_of
from scrflow.studies.common.perils import peril_in
from scrflow.studies.dfa.basis import Basis
from scrflow.studies.dfa.catastrophes import events_above
from scrflow.studies.dfa.model import DfaModel
from scrflow.studies.dfa.projection import Figures, formula_risk_margin
from scrflow.studies.dfa.settings import SimulationSettings

# The kinds of the warnings that make the report call the SCR partial.
PARTIAL_SCR = ("no_catastrophe_charge", "partial_scr")
# The first projected year of Dahamani's thesis, whose interest rates are the defaults.
THESIS_YEAR = 2016
# The catastrophe scenarios that a segment's business is exposed to (Art. 120-135, 160-163). Any
# natural peril stands for all, and marine stands for aviation too: few insurers have each.
SCENARIOS_OF_SEGMENTS = {
    "motor_liability": ["man_made_motor"],
    "other_motor": ["natural"],
    "marine_aviation_transport": ["man_made_marine"],
    "fire": ["natural", "man_made_fire"],
    "general_liability": ["man_made_liability"],
    "credit_suretyship": ["man_made_credit"],
    "miscellaneous": ["other_catastrophe"],
    "np_casualty": ["man_made_liability"],
    "np_marine": ["man_made_marine"],
    "np_property": ["np_property_catastrophe"],
    "medical_expense": ["mass_accident", "pandemic"],
    "income_protection": ["mass_accident", "pandemic"],
    "workers_compensation": ["accident_concentration"],
    "np_health": ["mass_accident", "pandemic"],
}
# The formula's scenarios are those of one year in 200.
SCENARIO_FREQUENCY = 0.005
# Assumed: two estimates of one amount that differ by more than this factor suggest a mistake.
FAR_APART = 2


def has_partial_scr(notices: Iterable[Notice]) -> bool:
    return any(notice.kind in PARTIAL_SCR for notice in notices)


def opening_caveats(plan: SimulationSettings, figures: Figures) -> Iterator[Notice]:
    """`figures` are those of the study's own strategy."""
    funds = plan.balance_sheet.own_funds
    scr, mcr = figures["scr_scr"][0, 0], figures["scr_mcr"][0, 0]
    if funds < mcr:
        yield warning(
            "opens_below_mcr",
            "{entity} opens below its MCR: own funds of {funds:,.6g} against {mcr:,.6g}.",
            entity=plan.entity,
            funds=funds,
            mcr=mcr,
        )
    if funds < scr:
        yield warning(
            "opens_below_scr",
            "{entity} opens below its SCR: own funds of {funds:,.6g} against {scr:,.6g}. The "
            "projection raises no capital, and counts breaches only from the end of {year}.",
            entity=plan.entity,
            funds=funds,
            scr=scr,
            year=plan.first_year,
        )


def assumption_caveats(basis: Basis, model: DfaModel) -> Iterator[Notice]:
    yield from _missing_charges(basis)
    yield from _constant_charge(basis.plan)
    yield from _default_economy(basis.plan, model)
    yield from _borrowed_uncertainty(basis)
    yield from _without_zones(basis)
    yield from _mild_catastrophes(basis)
    yield from _risk_margin(basis)


def _missing_charges(basis: Basis) -> Iterator[Notice]:
    plan = basis.plan
    known = {each.loss.scenario for each in basis.scenario_losses}
    if any(line.exposures is not None for line in plan.lines.values()):
        known.add("natural")
    has_non_life = plan.catastrophe_charge is not None or bool(known.difference(HEALTH_SCENARIOS))
    exposed = {name for line in basis.lines for name in SCENARIOS_OF_SEGMENTS.get(line.segment, ())}
    missing = exposed - known
    if not has_non_life and (plan.catastrophes or missing.difference(HEALTH_SCENARIOS)):
        yield warning(
            "no_catastrophe_charge",
            "The SCR is partial: it has no catastrophe charge, so it is too low and gives "
            "catastrophe cover no credit. Give the lines `exposures` and `scenario_losses`, or "
            "set `catastrophe_charge`.",
            modules=[phrase("catastrophe risk")],
            entity=plan.entity,
        )
    if plan.catastrophe_charge is not None or not has_non_life:
        missing.intersection_update(HEALTH_SCENARIOS)
    if missing:
        yield warning(
            "partial_scr",
            "The SCR is partial. Catastrophe scenarios not assessed: {scenarios:20}. Give the "
            "lines `scenario_losses` (0 for none), and `exposures` for natural perils (`[]` for "
            "none).",
            entity=plan.entity,
            scenarios=[f"`{key}`" for key in sorted(missing)],
            modules=[phrase("some catastrophe scenarios")],
        )
    if plan.large_exposures is None:
        yield warning(
            "partial_scr",
            "The SCR is partial: it has no concentration charge. List `large_exposures`, or write "
            "`large_exposures: {{}}` if there are none.",
            modules=[phrase("concentration risk")],
            entity=plan.entity,
        )


def _constant_charge(plan: SimulationSettings) -> Iterator[Notice]:
    if plan.catastrophe_charge is not None:
        yield warning(
            "constant_catastrophe_charge",
            "`catastrophe_charge` stays the same whatever the growth and the reinsurance, so less "
            "cover and more growth look better than they are. To compare them, replace it by the "
            "lines' `exposures` and `scenario_losses`.",
            entity=plan.entity,
        )


def _default_economy(plan: SimulationSettings, model: DfaModel) -> Iterator[Notice]:
    defaults = plan.default_economy["interest"]
    if defaults and "interest" not in model.economy and plan.first_year != THESIS_YEAR:
        yield warning(
            "default_economy",
            "The economy has the default interest rates of Portugal in 2015, but the projection "
            "starts in {year}. Set {keys} under `economy.interest`, or give a `history`.",
            entity=plan.entity,
            year=plan.first_year,
            keys=[f"`{key}`" for key in defaults],
        )


def _borrowed_uncertainty(basis: Basis) -> Iterator[Notice]:
    for line in basis.lines:
        given = line.settings
        if isinstance(given.pattern, str) and given.reserve_cv is None and given.reserve:
            yield warning(
                "market_reserve_uncertainty",
                "{line}: the reserve's uncertainty of {cv:.1%} is that of the whole US market, "
                "and a company's is usually far higher. Set `reserve_cv`, or give `triangles`.",
                entity=basis.plan.entity,
                line=line.name,
                cv=line.reserve_cv,
            )


def _without_zones(basis: Basis) -> Iterator[Notice]:
    figures = basis.calibration.figures.catastrophe
    places = {
        peril_in(each.peril, each.region)
        for line in basis.lines
        for each in line.settings.exposures or ()
        if figures and each.zone is None and each.region not in PREMIUM_REGIONS
        if len(zones_of(each.peril, each.region, figures).weights) > 1
    }
    if places:
        yield warning(
            "catastrophe_without_zones",
            "Without a `zone`, {places} takes the region's highest weight (Art. 90b), which can "
            "give many times the charge by zone.",
            entity=basis.plan.entity,
            places=sorted(places),
        )


def _mild_catastrophes(basis: Basis) -> Iterator[Notice]:
    """A cover is priced on the simulated events, but gets its credit from the formula's."""
    plan = basis.plan
    covers = [each.excess_of_loss for each in plan.strategies.values() if each.excess_of_loss]
    scenarios = {*PERILS, *(name for cover in covers for name in cover.scenarios)}
    events = [
        float(event.amount)
        for each in basis.scenario_losses
        if each.loss.scenario in scenarios
        for sequence in each.loss.sequences.values()
        for event in sequence
    ]
    largest = max(events, default=0.0)
    frequency = sum(events_above(each, largest / FAR_APART) for each in plan.catastrophes.values())
    if largest and frequency < SCENARIO_FREQUENCY:
        yield warning(
            "mild_catastrophes",
            "The formula's largest event costs {largest:,.6g}, but the simulated `catastrophes` "
            "do not reach half of that once in 200 years. Breaches are then too rare, and an "
            "excess of loss too cheap. Add the peril, or check its figures.",
            entity=plan.entity,
            largest=largest,
        )


def _risk_margin(basis: Basis) -> Iterator[Notice]:
    entity, booked = basis.plan.entity, basis.plan.balance_sheet.risk_margin
    if booked is None:
        yield note(
            "constant_risk_margin",
            "The risk margin stays constant among the other liabilities. Give it as "
            "`balance_sheet.risk_margin` to let it run off and build up with the business.",
            entity=entity,
        )
        return
    computed = formula_risk_margin(basis)
    if not 1 / FAR_APART <= booked / computed <= FAR_APART:
        yield warning(
            "booked_risk_margin_differs",
            "The formula gives a risk margin of {computed:,.6g}, and `risk_margin` is "
            "{booked:,.6g}. The projected margins are scaled to the booked one.",
            entity=entity,
            computed=computed,
            booked=booked,
        )
