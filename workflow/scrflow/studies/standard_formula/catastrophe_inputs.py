"""From a company's keys to the inputs of its catastrophe scenarios."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.naming import fold
from scrflow.models.standard_formula.catastrophe.exposures import (
    OTHER_REGIONS,
    SCENARIOS,
    Building,
    Catastrophe,
    CreditBook,
    Exposure,
    Fleet,
    Homes,
    Layer,
    LiabilityBook,
    MedicalCover,
    Pandemic,
    SingleRisk,
    Treaty,
)
from scrflow.models.standard_formula.catastrophe.reinsurance import covers, single_event
from scrflow.models.standard_formula.catastrophe.scenarios import assessed_scenarios
from scrflow.models.standard_formula.charges import descendants
from scrflow.models.standard_formula.company import REINSURANCE_KINDS, Counterparty
from scrflow.studies.standard_formula.catastrophe_settings import (
    Benefits,
    CatastropheParts,
    HealthCatastrophe,
    ManMadeSettings,
    NonProportionalProperty,
    RiskSettings,
    TreatySettings,
)
from scrflow.studies.standard_formula.locations import (
    Location,
    annex_iii_regions,
    geography,
    location_of,
)
from scrflow.studies.standard_formula.settings import CompanyFigures

# Lets shares such as 0.1, 0.2 and 0.7 add up to no more than 1.
ROUNDING = 1e-9


def catastrophe_of(
    entity: str,
    figures: CompanyFigures,
    exposures: Sequence[Exposure],
    counterparties: Sequence[Counterparty] | None,
    euro: float | None,
) -> Catastrophe | None:
    treaties = [_treaty(entity, each, counterparties) for each in figures.reinsurance]
    _refuse_double_cover(entity, treaties)
    found = Catastrophe(natural=exposures or None, treaties=treaties, euro=euro)
    if isinstance(parts := figures.catastrophe, CatastropheParts):
        if isinstance(parts.np_property, NonProportionalProperty):
            found = replace(found, np_property=_by_region(entity, parts.np_property.premium))
        if isinstance(parts.man_made, ManMadeSettings):
            found = _with_man_made(found, parts.man_made)
        if isinstance(parts.other, dict):
            found = replace(found, other={str(n): p for n, p in sorted(parts.other.items())})
    if isinstance(figures.health_catastrophe, HealthCatastrophe):
        found = _with_health(entity, found, figures.health_catastrophe)
    return found if treaties or assessed_scenarios(found) else None


def _by_region(entity: str, premium: float | Mapping[str, float]) -> dict[str, float]:
    if not isinstance(premium, Mapping):
        return {"all": premium}
    premiums: dict[str, float] = defaultdict(float)
    for name, amount in sorted(premium.items()):
        if fold(name) not in annex_iii_regions():
            raise ScrflowError(
                f"{entity}: `catastrophe.np_property.premium` has the unknown region '{name}'. "
                "Give a region of Annex III, by its name or as 1 to 18."
            )
        premiums[annex_iii_regions()[fold(name)]] += amount
    return dict(premiums)


def _risks(given: Sequence[RiskSettings] | None) -> list[SingleRisk] | None:
    return None if given is None else [SingleRisk(each.gross, each.net) for each in given]


def _with_man_made(found: Catastrophe, given: ManMadeSettings) -> Catastrophe:
    if given.motor is not None:
        found = replace(found, motor=[Fleet(each.vehicles, each.limit) for each in given.motor])
    if given.liability is not None:
        books = {str(n): LiabilityBook(x.premium, x.limit) for n, x in given.liability.items()}
        found = replace(found, liability=dict(sorted(books.items())))
    credit, homes = given.credit, given.homes
    return replace(
        found,
        vessels=_risks(given.vessels),
        platforms=_risks(given.platforms),
        aircraft=_risks(given.aircraft),
        fire=_risks(given.fire),
        homes=Homes(homes.mean_sum_insured, homes.market_share) if homes else None,
        credit=CreditBook(credit.premium, _risks(credit.exposures) or ()) if credit else None,
    )


def _benefits_by_country(given: Mapping[str, Benefits]) -> dict[str, dict[str, float]]:
    """Annex XVI counts Monaco and Andorra with France, San Marino and the Vatican with Italy."""
    totals: dict[str, dict[str, float]] = {}
    for name, benefits in sorted(given.items()):
        location = location_of(name)
        is_listed = location and not location.region.isdigit()
        is_liechtenstein = location and location.zone and location.region == "CH"
        country = location.region if location and is_listed and not is_liechtenstein else name
        earlier = totals.get(country, {})
        totals[country] = {injury: earlier.get(injury, 0.0) + each for injury, each in benefits}
    return totals


def _refuse_repeated_country(entity: str, names: Iterable[str]) -> None:
    """Two buildings of one country would diversify, where the formula takes one."""
    seen: dict[Location | str, str] = {}
    for name in names:
        if (earlier := seen.setdefault(location_of(name) or fold(name), name)) != name:
            raise ScrflowError(
                f"{entity}: `accident_concentration` has one country as both '{earlier}' and "
                f"'{name}'. Keep the building with the most people."
            )


def _with_health(entity: str, found: Catastrophe, given: HealthCatastrophe) -> Catastrophe:
    if given.mass_accident is not None:
        found = replace(found, mass_accident=_benefits_by_country(given.mass_accident))
    if given.accident_concentration is not None:
        _refuse_repeated_country(entity, given.accident_concentration)
        buildings = {
            country: Building(each.people, each.model_dump(exclude={"people"}))
            for country, each in given.accident_concentration.items()
        }
        found = replace(found, accident_concentration=buildings)
    if given.pandemic:
        medical = {
            country: MedicalCover(each.people, each.model_dump(exclude={"people"}))
            for country, each in given.pandemic.medical.items()
        }
        found = replace(found, pandemic=Pandemic(given.pandemic.income_protection, medical))
    return found


def _treaty(
    entity: str, given: TreatySettings, counterparties: Sequence[Counterparty] | None
) -> Treaty:
    named = {each for name in given.covers for each in (name, *descendants(name))}
    scenarios = [name for name in SCENARIOS if name in named or "all" in named]
    layers = []
    if given.retention is not None:
        terms = given.reinstatements, given.reinstatement_premium, given.share
        layers.append(Layer(given.retention, given.limit, *terms))
    regions = [_treaty_region(entity, name) for name in given.regions] if given.regions else None
    reinsurer = _reinsurer(entity, given.reinsurer, counterparties) if given.reinsurer else ""
    return Treaty(given.ceded_share, layers, scenarios, regions, reinsurer)


def _treaty_region(entity: str, name: str) -> str:
    if fold(name) == OTHER_REGIONS:
        return OTHER_REGIONS
    location = location_of(name)
    if location is None or location.zone or location.region not in geography()["regions"]:
        raise ScrflowError(
            f"{entity}: `reinsurance` cannot have '{name}' among its `regions`. Give a code of the "
            "annexes, such as ES, or `other`: the regions 5 to 18 have one joint loss."
        )
    return location.region


def _reinsurer(entity: str, name: str, counterparties: Sequence[Counterparty] | None) -> str:
    if counterparties is None:
        return name
    names = {
        fold(each.name): each.name for each in counterparties if each.kind in REINSURANCE_KINDS
    }
    if fold(name) not in names:
        raise ScrflowError(
            f"{entity}: `reinsurance` names the reinsurer '{name}', which `data.counterparties` "
            "lacks. Add it there with its rating, and 0 as `value` if it owes nothing. "
            f"{suggestion(name, list(names.values())) if names else ''}".strip()
        )
    return names[fold(name)]


def _refuse_double_cover(entity: str, treaties: Sequence[Treaty]) -> None:
    """No part of a loss can be recovered twice."""
    regions = {"", *(region for treaty in treaties for region in treaty.regions or ())}
    for scenario, region in product(SCENARIOS, sorted(regions)):
        loss = single_event(scenario, region, 0.0)
        covering = [treaty for treaty in treaties if covers(treaty, loss)]
        if (ceded := sum(treaty.ceded_share for treaty in covering)) > 1 + ROUNDING:
            raise ScrflowError(
                f"{entity}: the quota shares under `reinsurance` cede {ceded:.0%} of {loss.place}. "
                "Give each as a share of the gross loss."
            )
        layers = [layer for treaty in covering for layer in treaty.layers]
        for start in (layer.retention for layer in layers):
            if sum(layer.share for layer in layers if _spans(layer, float(start))) > 1 + ROUNDING:
                raise ScrflowError(
                    f"{entity}: the layers under `reinsurance` overlap above {start:,.15g} for "
                    f"{loss.place}. Start each where the one below ends, or give each reinsurer's "
                    "`share` of the layer."
                )


def _spans(layer: Layer, amount: float) -> bool:
    below_top = layer.limit is None or amount < (layer.retention + layer.limit) * (1 - ROUNDING)
    return bool(layer.retention <= amount and below_top)
