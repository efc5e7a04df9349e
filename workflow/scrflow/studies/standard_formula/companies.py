"""From a standard_formula study's tables and settings to its companies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, warning
from scrflow.data.parsing.header_units import require_one_unit, study_unit
from scrflow.data.parsing.records import Columns, TableRow, money_units, read_rows
from scrflow.data.parsing.row_values import high_rates
from scrflow.data.parsing.table import settle_passed_over
from scrflow.data.parsing.triangle import Triangle
from scrflow.data.parsing.triangles import read_triangles
from scrflow.data.settings import TableFile
from scrflow.models.standard_formula.company import (
    BOND_KINDS,
    COUNTERPARTY_KINDS,
    HOLDING_KINDS,
    REINSURANCE_KINDS,
    AdverseDevelopmentCover,
    Business,
    CashFlow,
    Company,
    Counterparty,
    Curve,
    DeferredTaxes,
    Holding,
    LapseGroup,
    Operations,
    Volume,
)
from scrflow.models.standard_formula.interest import spot_rate
from scrflow.models.standard_formula.own_estimates import Estimate
from scrflow.studies.standard_formula.catastrophe_inputs import catastrophe_of
from scrflow.studies.standard_formula.curves import curves_of
from scrflow.studies.standard_formula.exposure_table import EXPOSURES, exposures_of
from scrflow.studies.standard_formula.input_tables import (
    CASH_FLOWS,
    COUNTERPARTIES,
    EXPERIENCE,
    HOLDINGS,
    VOLUMES,
    cash_flow_of,
    counterparty_of,
    holding_of,
    volume_of,
)
from scrflow.studies.standard_formula.kinds import kind_notices, kind_of
from scrflow.studies.standard_formula.maturity_dates import convert_maturity_dates
from scrflow.studies.standard_formula.own_experience import estimates_from
from scrflow.studies.standard_formula.position_notices import position_notices
from scrflow.studies.standard_formula.settings import (
    AssessmentSettings,
    CompanyFigures,
    GrossBusiness,
)

ONLY_ENTITY = "Company"
Named = TypeVar("Named", Holding, Counterparty)


@dataclass(frozen=True)
class CompanyInputs:
    """A company, with the study's figures for it and its undertaking-specific estimates."""

    entity: str
    company: Company
    figures: CompanyFigures
    estimates: list[Estimate]


def read_companies(settings: AssessmentSettings, notices: list[Notice]) -> list[CompanyInputs]:
    """Each list of a company is sorted, so that the order of rows in a file changes no digit."""
    data, currency = settings.data, settings.currency
    units = study_unit(settings.unit, currency)

    dates = partial(convert_maturity_dates, valuation_date=settings.valuation_date)

    def read(table: TableFile | None, columns: Columns) -> list[TableRow]:
        rows = read_rows(table, replace(columns, prepare=dates), notices) if table else []
        for row in rows:
            if row.position == 0:
                units.extend(money_units(row.table, columns))
        require_one_unit(units)
        return rows

    rows = read(data if data.path else None, VOLUMES)
    all_exposures = read(data.exposures, EXPOSURES)
    entities = _entities(rows, all_exposures, settings)
    exposure_rows = _by_entity(all_exposures, entities)
    volume_rows = _by_entity(rows, entities)
    all_holdings = read(data.holdings, HOLDINGS)
    all_flows = read(data.cash_flows, CASH_FLOWS)
    all_counterparties = read(data.counterparties, COUNTERPARTIES)
    notices += high_rates(all_holdings, "coupon")
    holding_rows = _by_entity(all_holdings, entities)
    cash_flow_rows = _by_entity(all_flows, entities)
    counterparty_rows = _by_entity(all_counterparties, entities)
    experience_rows = _by_entity(read(data.experience, EXPERIENCE), entities)
    curves, basic_curve = curves_of(settings, [*all_holdings, *all_flows], notices)
    triangles = _triangles(settings, entities, notices)
    settle_passed_over(notices)
    figures = _figures_by_entity(settings, entities)
    chosen = {_entity(name, entities, "`entities`") for name in settings.entities or entities}
    companies = []
    for entity in sorted(chosen):
        holdings = [holding_of(row, currency, curves) for row in holding_rows[entity]]
        counterparties = [counterparty_of(row, currency) for row in counterparty_rows[entity]]
        notices += _without_coupons(entity, holding_rows[entity])
        notices += kind_notices(holding_rows[entity], HOLDING_KINDS)
        notices += kind_notices(counterparty_rows[entity], COUNTERPARTY_KINDS)
        spellings: dict[str, str] = {}
        company = Company(
            volumes=_volumes(volume_rows[entity]),
            non_proportional=settings.non_proportional_factor,
            holdings=_spelt_alike(holdings, spellings) or None,
            liabilities=_liabilities(cash_flow_rows[entity], currency, curves),
            curves=curves,
            basic_curve=basic_curve,
            counterparties=_spelt_alike(counterparties, spellings) or None,
        )
        company = with_figures(company, figures[entity])
        exposures = exposures_of(exposure_rows[entity], entity, notices)
        catastrophe = catastrophe_of(
            entity, figures[entity], exposures, company.counterparties, settings.euro
        )
        company = replace(company, catastrophe=catastrophe)
        if settings.cash_flow_basis == "gross":
            company = replace(company, liabilities=_net_of_recoverables(entity, company))
        _refuse_contradictions(entity, company)
        notices += position_notices(entity, company, figures[entity], settings)
        gross = settings.experience_basis == "gross"
        estimates = estimates_from(
            entity, experience_rows[entity], triangles[entity], company.segments, gross, notices
        )
        companies.append(CompanyInputs(entity, company, figures[entity], estimates))
    return companies


def _entities(
    volumes: Sequence[TableRow], exposures: Sequence[TableRow], settings: AssessmentSettings
) -> list[str]:
    """Those of the volumes; without volumes, those of the exposures and of `companies`."""
    if volumes:
        return sorted(
            {
                row.text("entity") if "entity" in row.table.columns else ONLY_ENTITY
                for row in volumes
            }
        )
    named = {row.text("entity") for row in exposures if "entity" in row.table.columns}
    spellings = {fold(name): name for name in (*sorted(named), *settings.companies)}
    return sorted(spellings.values()) or [ONLY_ENTITY]


def _triangles(
    settings: AssessmentSettings, entities: Sequence[str], notices: list[Notice]
) -> dict[str, list[Triangle]]:
    file = settings.data.triangles
    found = read_triangles(file, notices, figures=["paid"]) if file else []
    # Volumes that name no company are those of the triangles' one.
    is_alone = list(entities) == [ONLY_ENTITY] and len({each.entity for each in found}) == 1
    triangles: dict[str, list[Triangle]] = {entity: [] for entity in entities}
    for each in found:
        triangles[_entity("" if is_alone else each.entity, entities, each.place(0, 0))].append(each)
    return triangles


def _spelt_alike(items: list[Named], spellings: dict[str, str]) -> list[Named]:
    """One spelling of a name in all tables, or its exposures would diversify against each other."""
    return [
        replace(item, name=spellings.setdefault(fold(item.name) or item.name, item.name))
        for item in sorted(items, key=repr)
    ]


def _without_coupons(entity: str, rows: Sequence[TableRow]) -> Iterator[Notice]:
    bare = [r for r in rows if r.optional("coupon") is None and r.optional("duration") is None]
    if bonds := [row for row in bare if kind_of(row, HOLDING_KINDS) in BOND_KINDS]:
        yield warning(
            "zero_coupon_assumed",
            "{place}: with neither `coupon` nor `duration`, these are taken as zero-coupon bonds: "
            "{names}. Write 0 as the coupon if they are.",
            entity=entity,
            place=bonds[0].place,
            names=dict.fromkeys(row.text("name") for row in bonds),
        )


def _liabilities(
    rows: Sequence[TableRow], reporting: str | None, curves: dict[str, Curve]
) -> list[CashFlow]:
    flows = sorted((cash_flow_of(row, reporting, curves) for row in rows), key=repr)
    if (total := sum(row.number("value", None) for row in rows)) < 0:
        min(rows, key=lambda row: row.number("value", None)).refuse(
            "value",
            f"the liabilities' cash flows add up to {total:,.15g}. Write payments as positive "
            "amounts, and only net receipts as negative ones.",
        )
    return flows


def _net_of_recoverables(entity: str, company: Company) -> list[CashFlow]:
    """Each currency's recoverables are taken to fall due as its gross payments do."""
    kept = {}
    for currency in {flow.currency for flow in company.liabilities}:
        flows = [flow for flow in company.liabilities if flow.currency == currency]
        curve = company.curves[currency]
        gross = sum(
            flow.amount / (1 + spot_rate(curve, flow.years)) ** flow.years for flow in flows
        )
        recoverables = sum(
            each.value
            for each in company.counterparties or ()
            if each.kind in REINSURANCE_KINDS and each.currency == currency
        )
        if recoverables and recoverables > gross:
            raise ScrflowError(
                f"{entity}: the recoverables in {currency or 'the reporting currency'} exceed the "
                "value of the gross cash flows in it. Give net cash flows, with "
                "`cash_flow_basis: net`."
            )
        kept[currency] = 1 - recoverables / gross if recoverables else 1.0
    return [replace(flow, amount=kept[flow.currency] * flow.amount) for flow in company.liabilities]


def _entity(name: str, entities: Sequence[str], place: str) -> str:
    if len(entities) == 1 and not name:
        return entities[0]
    matches = [name] if name in entities else [e for e in entities if fold(e) == fold(name)]
    if len(matches) != 1:
        problem = f"the entity '{name}' has no volumes" if name else "the entity is missing"
        raise ScrflowError(f"{place}: {problem}. {suggestion(name, entities)}")
    return matches[0]


def _by_entity(rows: Sequence[TableRow], entities: Sequence[str]) -> dict[str, list[TableRow]]:
    split: dict[str, list[TableRow]] = {entity: [] for entity in entities}
    known: dict[str, str] = {}
    for row in rows:
        if (name := row.text("entity", "")) not in known:
            known[name] = _entity(name, entities, row.place)
        split[known[name]].append(row)
    return split


def _volumes(rows: Sequence[TableRow]) -> list[Volume]:
    seen: dict[tuple[str, str], TableRow] = {}
    volumes = [volume_of(row) for row in rows]
    for row, volume in zip(rows, volumes, strict=True):
        # Two lines of one segment add up; the same line twice is a slip.
        earlier = seen.setdefault((fold(row.text("segment")), volume.region), row)
        if earlier is not row:
            row.refuse("segment", f"duplicate of {earlier.place}. Remove one, or add them up.")
    return sorted(volumes, key=repr)


def _figures_by_entity(
    settings: AssessmentSettings, entities: Sequence[str]
) -> dict[str, CompanyFigures]:
    if settings.company.model_dump(exclude_defaults=True) and len(entities) > 1:
        raise ScrflowError(
            f"`company` holds one company's figures, and the volumes have {listing(entities)}. "
            "Use `companies: {name: figures}`."
        )
    figures = dict.fromkeys(entities, settings.company)
    for name, given in settings.companies.items():
        figures[_entity(name, entities, "`companies`")] = given
    return figures


def _business(given: GrossBusiness | None) -> Business:
    return (
        Business(given.premium, given.previous_premium, given.provisions) if given else Business()
    )


def with_figures(company: Company, figures: CompanyFigures) -> Company:
    lapses = {"non_life": figures.lapse, "health": figures.health_lapse}
    lapse_groups = {
        module: [LapseGroup(**dict(group)) for group in groups]
        for module, groups in lapses.items()
        if isinstance(groups, list)
    }
    taxes, covered = figures.deferred_taxes, figures.non_proportional_factor
    operations = None
    if given := figures.operations:
        life, unit_linked = _business(given.life), _business(given.unit_linked)
        operations = Operations(_business(given), life, unit_linked, given.unit_linked_expenses)
    covers = figures.adverse_development
    return replace(
        company,
        charges=dict(figures.given_charges()),
        rates_up=figures.interest_scenario == "up",
        lapse_groups=lapse_groups,
        deferred_taxes=DeferredTaxes(taxes.rate, taxes.cap) if taxes else None,
        non_proportional=company.non_proportional if covered is None else covered,
        covers={name: AdverseDevelopmentCover(**dict(cover)) for name, cover in covers.items()},
        symmetric_adjustment=figures.symmetric_adjustment or 0.0,
        intangibles=figures.intangibles,
        operations=operations,
        life_linear_mcr=figures.life_linear_mcr,
    )


def _refuse_contradictions(entity: str, company: Company) -> None:
    if absent := set(company.covers) - company.segments:
        raise ScrflowError(
            f"{entity}: `adverse_development` names {min(absent)}, which has no volume."
        )
    held = {fold(each.name) for each in company.holdings or () if each.kind == "cash"}
    owed = {fold(each.name) for each in company.counterparties or () if each.kind == "cash"}
    if twice := held & owed:
        raise ScrflowError(
            f"{entity}: cash at '{min(twice)}' is among both the holdings and the counterparties, "
            "and would count twice. Keep it in one table."
        )
