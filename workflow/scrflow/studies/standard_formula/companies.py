"""From a standard_formula study's tables and settings to its companies."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.data.parsing.header_units import require_one_unit, study_unit
from scrflow.data.parsing.records import Columns, TableRow, money_units, read_rows
from scrflow.data.parsing.triangles import read_triangles
from scrflow.models.standard_formula.company import (
    BOND_KINDS,
    HOLDING_KINDS,
    TYPE_1_KINDS,
    AdverseDevelopmentCover,
    Business,
    CashFlow,
    Company,
    Credit,
    Curve,
    Operations,
)
from scrflow.studies.standard_formula.input_tables import (
    CASH_FLOWS,
    COUNTERPARTIES,
    EXPERIENCE,
    HOLDINGS,
    VOLUMES,
    YIELD_CURVE,
    cash_flow_of,
    counterparty_of,
    curves_of,
    holding_of,
    volume_of,
)
from scrflow.studies.standard_formula.own_experience import Estimate, estimates_from

ONLY_ENTITY = "Company"
# Real in a few currencies; elsewhere a percentage that lacks its sign.
HIGH_RATE = 0.15
TABLES = {
    "holdings": HOLDINGS,
    "cash_flows": CASH_FLOWS,
    "counterparties": COUNTERPARTIES,
    "experience": EXPERIENCE,
}


@dataclass(frozen=True)
class Entry:
    """A company, with the study's figures for it and its undertaking-specific estimates."""

    entity: str
    company: Company
    figures: Mapping[str, Any]
    estimates: list[Estimate]


def read_companies(settings: Mapping[str, Any], notices: list[Notice]) -> list[Entry]:
    data, currency = settings["data"], settings["currency"]

    units = study_unit(settings["unit"], currency)

    def read(table: Mapping[str, Any] | None, columns: Columns) -> list[TableRow]:
        found = read_rows(table, columns, notices) if table else []
        for row in found:
            if row.position == 0:
                units.extend(money_units(row.table, columns))
        require_one_unit(units)
        notices.extend(_high_rates(found))
        return found

    volumes = read(data, VOLUMES)
    entities = sorted(
        {row.text("entity") if "entity" in row.table.columns else ONLY_ENTITY for row in volumes}
    )
    rows = {"volumes": _by_entity(volumes, entities)}
    rows |= {
        name: _by_entity(read(data[name], columns), entities) for name, columns in TABLES.items()
    }
    curves = curves_of(read(data["yield_curve"], YIELD_CURVE), currency)
    triangles = read_triangles(data["triangles"], notices) if data["triangles"] else []
    owners = [_entity(t.entity, entities, f"The triangle '{t.name}'") for t in triangles]
    figures = _figures_by_entity(settings, entities)
    entries = []
    for entity in sorted(
        {_entity(name, entities, "`entities`") for name in settings["entities"] or entities}
    ):
        own = {name: by_entity[entity] for name, by_entity in rows.items()}
        holdings, counterparties = _spelt_alike(
            [holding_of(row, currency, curves) for row in own["holdings"]],
            [counterparty_of(row, currency) for row in own["counterparties"]],
        )
        notices += _without_coupons(own["holdings"])
        company = Company(
            volumes=_volumes(own["volumes"]),
            non_proportional=settings["non_proportional_factor"],
            holdings=holdings or None,
            liabilities=_liabilities(own["cash_flows"], currency, curves),
            curves=curves,
            counterparties=counterparties or None,
        )
        company = _with_figures(company, figures[entity])
        _check(entity, company, figures[entity], notices)
        own_triangles = [t for t, owner in zip(triangles, owners, strict=True) if owner == entity]
        present = {volume.segment for volume in company.volumes}
        estimates = estimates_from(
            entity,
            own["experience"],
            own_triangles,
            present,
            settings["experience_basis"] == "gross",
        )
        entries.append(Entry(entity, company, figures[entity], estimates))
    return entries


def _in_order(items: list[Any]) -> list[Any]:
    """Sorted, so that the order of rows changes no digit."""
    return sorted(items, key=repr)


def _spelt_alike(*tables: list[Any]) -> list[list[Any]]:
    """One spelling of a name in all tables, or its exposures would diversify against each other."""
    spellings: dict[str, str] = {}
    return [
        [
            replace(item, name=spellings.setdefault(fold(item.name) or item.name, item.name))
            for item in _in_order(items)
        ]
        for items in tables
    ]


def _high_rates(rows: Sequence[TableRow]) -> list[Notice]:
    high = [
        (row, name, value)
        for row in rows
        for name in ("rate", "coupon")
        if (value := row.numbers.get(name) or 0.0) > HIGH_RATE
    ]
    if not high:
        return []
    row, name, value = high[0]
    more = f" So are {len(high) - 1} more." if len(high) > 1 else ""
    return [
        warning(
            f"{row.place}: the {name} of {value:.1%} is above {HIGH_RATE:.0%}.{more} If less is "
            "meant, correct it: a figure without a % sign is a fraction."
        )
    ]


def _without_coupons(rows: Sequence[TableRow]) -> list[Notice]:
    bare = [
        row
        for row in rows
        if row.choice("kind", HOLDING_KINDS) in BOND_KINDS
        and row.optional("coupon") is None
        and row.optional("duration") is None
    ]
    if not bare:
        return []
    names = listing(dict.fromkeys(row.text("name") for row in bare))
    return [
        warning(
            f"{bare[0].place}: with neither `coupon` nor `duration`, these are taken as "
            f"zero-coupon bonds: {names}. Write 0 as the coupon if they are."
        )
    ]


def _liabilities(
    rows: Sequence[TableRow], reporting: str | None, curves: dict[str, Curve]
) -> list[CashFlow]:
    flows = _in_order([cash_flow_of(row, reporting, curves) for row in rows])
    if (total := sum(row.number("value", None) for row in rows)) < 0:
        min(rows, key=lambda row: row.number("value", None)).refuse(
            "value",
            f"the liabilities' cash flows add up to {total:,.8g}. Write payments as positive "
            "amounts, and only net receipts as negative ones.",
        )
    return flows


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
    for row in rows:
        split[_entity(row.text("entity", ""), entities, row.place)].append(row)
    return split


def _volumes(rows: Sequence[TableRow]) -> list[Any]:
    seen: dict[tuple[str, str], TableRow] = {}
    volumes = [volume_of(row) for row in rows]
    for row, volume in zip(rows, volumes, strict=True):
        # Two lines of one segment add up; the same line twice is a slip.
        earlier = seen.setdefault((fold(row.text("segment")), volume.region), row)
        if earlier is not row:
            row.refuse("segment", f"duplicate of {earlier.place}. Remove one, or add them up.")
    return _in_order(volumes)


def _figures_by_entity(settings: Mapping[str, Any], entities: Sequence[str]) -> dict[str, Any]:
    if settings["company"] and len(entities) > 1:
        raise ScrflowError(
            f"`company` holds one company's figures, and the volumes have {listing(entities)}. "
            "Use `companies: {name: figures}`."
        )
    named = {
        _entity(name, entities, "`companies`"): own for name, own in settings["companies"].items()
    }
    return {entity: named.get(entity, settings["company"]) for entity in entities}


def _with_figures(company: Company, figures: Mapping[str, Any]) -> Company:
    charges = {
        n: figures[n]
        for n in ("lapse", "health_lapse", "health_catastrophe", "life")
        if n in figures
    }
    catastrophe = figures.get("catastrophe", {})
    operations = None
    if given := figures.get("operations"):
        businesses = {n: Business(**given.get(n, {})) for n in ("life", "unit_linked")}
        non_life = Business(given["premium"], given["previous_premium"], given["provisions"])
        operations = Operations(
            non_life,
            businesses["life"],
            businesses["unit_linked"],
            given.get("unit_linked_expenses", 0.0),
        )
    return replace(
        company,
        charges=charges
        | (catastrophe if isinstance(catastrophe, dict) else {"catastrophe": catastrophe}),
        covers={
            s: AdverseDevelopmentCover(**c)
            for s, c in figures.get("adverse_development", {}).items()
        },
        symmetric_adjustment=figures.get("symmetric_adjustment", 0.0),
        intangibles=figures.get("intangibles"),
        operations=operations,
        adjustment=figures.get("adjustment"),
        life_linear_mcr=figures.get("life_linear_mcr", 0.0),
    )


def _check(
    entity: str, company: Company, figures: Mapping[str, Any], notices: list[Notice]
) -> None:
    holdings, counterparties = company.holdings or (), company.counterparties or ()
    if absent := set(company.covers) - {volume.segment for volume in company.volumes}:
        raise ScrflowError(
            f"{entity}: `adverse_development` names {min(absent)}, which has no volume."
        )
    banks = Counter(
        name
        for own in (holdings, counterparties)
        for name in {fold(e.name) for e in own if e.kind == "cash"}
    )
    if twice := [name for name, count in banks.items() if count > 1]:
        raise ScrflowError(
            f"{entity}: cash at '{twice[0]}' is among both the holdings and the counterparties, "
            "and would count twice. Keep it in one table."
        )
    said = []
    if company.liabilities and not holdings:
        said.append("the liabilities' cash flows are not used, since there are no holdings")
    if holdings and company.curves and not company.liabilities:
        said.append("interest and currency risk see the assets alone, without `data.cash_flows`")
    if company.counterparties is None and any(holding.kind == "cash" for holding in holdings):
        said.append(
            "default risk covers the cash among the holdings alone, without `data.counterparties`"
        )
    has_equity = any(h.kind not in (*BOND_KINDS, "property", "cash") for h in holdings)
    if has_equity and not {"symmetric_adjustment", "equity_index"} & set(figures):
        said.append("the symmetric adjustment of equity risk is not given, and taken as zero")
    notices += [warning(f"{entity}: {text}.") for text in said]
    rated = [h for h in holdings if h.kind in (*BOND_KINDS[1:], "cash")] + [
        c for c in counterparties if c.kind in TYPE_1_KINDS
    ]
    if unrated := dict.fromkeys(each.name for each in rated if each.credit == Credit()):
        notices.append(note(f"{entity}: taken as unrated: {listing(unrated)}."))
